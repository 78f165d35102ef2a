"""The probability plot on a family's own paper."""

from collections.abc import Mapping

import numpy as np

from ..core.basics.arrays import Array, floats
from ..core.data.base import longest_time, records_of
from ..core.models.figures import METHODS
from ..snapshot import Snapshot
from .answer import limit_name
from .chart import Chart, Scale, Series, vertical
from .limits import lines
from .points import data_points


def probability_chart(snapshot: Snapshot, options: Mapping[str, str]) -> Chart:
    result = snapshot.drawn()
    records_of(result.data)  # It says why, if these data have no ages.
    points, longest = data_points(result, mid_step=True), longest_time(result.data)
    on_paper = (points.time > 0) & (points.reliability > 1e-9)
    failures, positions = points.time[on_paper], 1 - points.reliability[on_paper]
    caption = "If the model fits, the points scatter about its line."
    if not len(points.time):
        caption = "There are no failures to plot."
    elif not on_paper.all():
        caption = f"{'A failure at time 0' if points.time[0] == 0 else 'The point at 100%'} is off this scale."
    caption = f"{caption} {points.caption}".strip()
    first = min(failures[0] / 1.5 if len(failures) else np.inf, longest / 10, snapshot.mission_time)
    x = Scale.around(f"Time ({snapshot.time_unit})", [first, longest * 1.5, snapshot.mission_time], "log")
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
        Series(points.label, failures, positions, "orange", "points"),
        vertical("Mission time", snapshot.mission_time, y),
    ]
    return Chart(x, y, series, caption)
