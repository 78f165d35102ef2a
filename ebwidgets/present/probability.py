"""The probability plot on a family's own paper."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial

import numpy as np

from ..core.basics.arrays import Array, floats
from ..core.basics.errors import EstimationError
from ..core.basics.formats import number
from ..core.data.base import longest_time, records_of
from ..core.models.family import Family
from ..core.models.figures import METHODS
from ..snapshot import Snapshot
from .answer import limit_name
from .chart import Chart, Scale, Series, vertical
from .goal_marks import goal_marks, marked_times
from .limits import lines
from .points import Points, data_points, suspension_ticks


def on_paper(points: Points) -> tuple[Array, Array]:
    """The times and the shares failed, of the points that the paper has a place for."""
    rows = (points.time > 0) & (points.reliability > 1e-9)
    return points.time[rows], 1 - points.reliability[rows]


def share_failed(reliability: Array) -> Array:
    return floats(np.clip(1 - reliability, 1e-16, 1 - 1e-12))


def paper_scale(family: Family | None, low: float, high: float) -> Scale:
    high = min(high * 1.2, 0.999)
    low = max(min(10 ** np.floor(np.log10(low)), high / 10), 1e-15)
    return Scale("Share failed", low, high, "paper", family=family)


def probability_chart(snapshot: Snapshot, options: Mapping[str, str]) -> Chart:
    result = snapshot.drawn()
    records_of(result.data)  # It says why, if these data have no ages.
    points, longest = data_points(result, result.data, mid_step=True), longest_time(result.data)
    failures, positions = on_paper(points)
    caption = "If the model fits, the points scatter about its line."
    if not len(points.time):
        caption = "There are no failures to plot."
    elif len(failures) < len(points.time):
        caption = f"{'A failure at time 0' if points.time[0] == 0 else 'The point at 100%'} is off this scale."
    caption = f"{caption} {points.caption}".strip()
    first = min(failures[0] / 1.5 if len(failures) else np.inf, longest / 10, snapshot.mission_time)
    reach = [first, longest * 1.5, snapshot.mission_time, *marked_times(snapshot)]
    x = Scale.around(f"Time ({snapshot.time_unit})", [reach], "log")
    times = np.geomspace(x.low, x.high, 25)
    middle = share_failed(result.reliability(times))
    worst, best = map(share_failed, result.limits("reliability", snapshot.level, snapshot.side("reliability"), times))
    low = min(positions.min(initial=1), max(middle[0], worst[0] / 100))
    marks = goal_marks(snapshot, times, share_failed)
    shares = np.concatenate([positions, worst[-1:], *(mark.y for mark in marks if mark.style == "diamonds")])
    y = paper_scale(snapshot.model.paper(result.data), min(low, shares.min()), shares.max())
    limits = [worst, best] if snapshot.two_sided else [worst]
    series = [
        Series("", times, best if snapshot.two_sided else middle, top=worst),
        Series(f"{METHODS[snapshot.method].label} fit", times, middle),
        *lines(limit_name(snapshot, snapshot.method, "failure_rate"), times, limits, "blue", "dashed"),
        Series(points.label, failures, positions, "orange", "points"),
        *marks,
        *suspension_ticks(result.data, y.value_at(y.ends[0] + 0.02 * (y.ends[1] - y.ends[0]))),
    ]
    series += [] if snapshot.shown == "reliable_life" else [vertical("Mission time", snapshot.mission_time, y)]
    return Chart(x, y, series, f"{_parameters(snapshot)} {caption}".strip(), exact=partial(_share_failed_at, snapshot))


def _share_failed_at(snapshot: Snapshot, time: float) -> dict[str, str]:
    """The limits are rounded outward."""
    result = snapshot.estimate()
    worst, best = (
        100 * (1 - x) for x in result.limits("reliability", snapshot.level, snapshot.side("reliability"), time)
    )
    ends = snapshot.ends(number(best, 3, "down"), number(worst, 3, "up"), "failure_rate")
    return {
        "Share failed": f"{number(100 * (1 - result.reliability(time)))}%",
        limit_name(snapshot, snapshot.method, "failure_rate"): " to ".join(f"{end}%" for end in ends),
    }


def _parameters(snapshot: Snapshot) -> str:
    """Of the fitted line, with its B10 life."""
    said = []
    names = ("shape", "scale") if "shape" in snapshot.figures else ("mtbf",)
    for each in map(snapshot.about, (*names, "reliable_life")):
        with suppress(EstimationError):
            value = each.figure.format(snapshot.estimate().value(each.shown, each.at))
            name = each.figure.name(each.time_unit, each.at)
            said.append(f"{name.lower() if each.shown in ('shape', 'scale') else name} {each.with_unit(value)}")
    return f"Estimates: {', '.join(said)}." if said else ""
