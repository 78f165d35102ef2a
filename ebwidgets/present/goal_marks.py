"""The requirement and the stated life, as marks on a chart of reliability against time."""

from collections.abc import Callable

import numpy as np

from ..core.basics.arrays import Array, floats
from ..review.requirement import target_of
from ..snapshot import Snapshot
from .chart import Series

GOAL_COLOUR = "green"


def marked_times(snapshot: Snapshot) -> list[float]:
    """Those that the axis must take in."""
    target = target_of(snapshot)
    times = [target.mtbf if target.mtbf and snapshot.model.has_reference_time else target.at] if target else []
    if snapshot.shown == "reliable_life":
        times += [snapshot.limit()]
    return [time for time in times if 0 < time < np.inf]


def goal_marks(snapshot: Snapshot, times: Array, height: Callable[[Array], Array] = floats) -> list[Series]:
    """`height` takes a reliability to the chart's own axis."""
    target, series = target_of(snapshot), []
    if snapshot.shown == "reliable_life":
        level, life = height(floats([snapshot.life_reliability])), snapshot.limit()
        name = f"{snapshot.figure.name(snapshot.time_unit, snapshot.at)} ≥ {snapshot.limit_in_words(life)}"
        series.append(Series("", times[[0, -1]], np.repeat(level, 2), "grey", "dotted", is_guide=True))
        series.append(Series(name, floats([life]), level, "blue", "diamonds"))
    if target and target.reliability:
        series.append(
            Series("Required", floats([target.at]), height(floats([target.reliability])), GOAL_COLOUR, "diamonds")
        )
    elif target and target.mtbf and snapshot.model.has_reference_time:
        ends = height(floats([1 - 1e-15, 1e-9]))
        series.append(Series("Required mean life", np.full(2, target.mtbf), ends, GOAL_COLOUR, "dashed", is_guide=True))
    elif target and target.mtbf:
        series.append(Series("Required", times, height(np.exp(-times / target.mtbf)), GOAL_COLOUR, "dashed"))
    return series
