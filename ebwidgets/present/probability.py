"""The probability plot on a family's own paper."""

from collections.abc import Mapping

import numpy as np

from ..core.basics.arrays import Array, floats
from ..core.data.base import records_of
from ..core.models.figures import METHODS
from ..snapshot import Snapshot
from .answer import limit_name
from .chart import Chart, Scale, Series, vertical
from .limits import lines

_MOST_POINTS = 200


def plotting_positions(time: Array, failed: Array, count: Array) -> tuple[Array, Array]:
    """Benard's median ranks from Johnson's ranks, which allow for suspensions. Tied failures take their last rank."""
    times, group = np.unique(time, return_inverse=True)
    units, failures = np.bincount(group, count), np.bincount(group, count * failed)
    at_risk, total = np.cumsum(units[::-1])[::-1], units.sum()
    ranks = -(total + 1) * np.expm1(np.cumsum(np.log1p(-failures / (at_risk + 1))))
    return times[failures > 0], ((ranks - 0.3) / (total + 0.4))[failures > 0]


def probability_chart(snapshot: Snapshot, options: Mapping[str, str]) -> Chart:
    result = snapshot.drawn()
    records = records_of(result.data)
    time, failed, count = records.time, records.failed, records.count
    failures, positions = plotting_positions(time, failed, count)
    caption = (
        "There are no failures to plot."
        if not len(failures)
        else "If the model fits, the points scatter about its line."
    )
    if len(failures) and failures[0] == 0:
        caption, failures, positions = "A failure at time 0 is off this scale.", failures[1:], positions[1:]
    every = np.unique(np.geomspace(1, len(failures) or 1, 2 * _MOST_POINTS).round().astype(int) - 1)[: len(failures)]
    first = min(failures[0] / 1.5 if len(failures) else np.inf, time.max() / 10, snapshot.mission_time)
    x = Scale.around(f"Time ({snapshot.time_unit})", [first, time.max() * 1.5, snapshot.mission_time], "log")
    times = np.geomspace(x.low, x.high, 25)

    def share(reliability: Array) -> Array:
        return floats(np.clip(1 - reliability, 1e-16, 1 - 1e-12))

    middle = share(result.reliability(times))
    worst, best = map(share, result.limits("reliability", snapshot.level, snapshot.side("reliability"), times))
    low = min(positions.min(initial=1), max(middle[0], worst[0] / 100))
    high = min(max(positions.max(initial=0), worst[-1]) * 1.2, 0.999)
    low = max(min(10 ** np.floor(np.log10(low)), high / 10), 1e-15)
    y = Scale("Share failed", low, high, "paper", family=snapshot.model.paper(result.data))
    limits = [worst, best] if snapshot.two_sided else [worst]
    series = [
        Series("", times, best if snapshot.two_sided else middle, top=worst),
        Series(f"{METHODS[snapshot.method].label} fit", times, middle),
        *lines(limit_name(snapshot, snapshot.method, "failure_rate"), times, limits, "blue", "dashed"),
        Series("Failures", failures[every], positions[every], "orange", "points"),
        vertical("Mission time", snapshot.mission_time, y),
    ]
    return Chart(x, y, series, caption)
