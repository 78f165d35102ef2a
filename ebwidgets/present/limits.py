"""Charts of limits: over time, and against the level."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import cycle

import numpy as np

from ..core.basics.arrays import Array, floats, thinned
from ..core.basics.errors import EstimationError
from ..core.basics.formats import brief, given, percent, sentence_case
from ..core.basics.jobs import Job
from ..core.data.accelerated import StressedData
from ..core.data.base import longest_time
from ..core.data.memory import remembered
from ..core.decisions.sensitivity import shape_variants
from ..core.estimate import Estimate, fit_of, memo_of
from ..core.models.figures import FIGURES, METHODS
from ..core.models.registry import model_of
from ..core.priors.conjugate import with_settings
from ..review.joining import with_jeffreys
from ..review.notes import oldest_age
from ..snapshot import Snapshot, usual_mission
from .answer import limit_name
from .chart import LINE_STYLES, PALETTE, Chart, Scale, Series, Style, stairs, vertical
from .goal_marks import GOAL_COLOUR, goal_marks, marked_times
from .points import as_series, data_points, suspension_ticks

_LEVELS = floats([0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.88, 0.9, 0.92, 0.94, 0.95, 0.96, 0.97, 0.98, 0.99])
_MOST_STEPS = 60


def _test_times(result: Estimate, most: int) -> Array | None:
    steps = fit_of(result).steps
    return None if steps is None else thinned(steps, most)


def _variants(snapshot: Snapshot, compare: str) -> Iterator[tuple[str, Snapshot]]:
    if compare == "shapes":
        for label, shape in shape_variants(snapshot.prior).items():
            prior = with_settings(snapshot.prior, **{model_of(snapshot.prior).strength: shape})
            yield label, snapshot.under(prior)
    elif compare == "methods":
        yield from ((METHODS[m].label, replace(snapshot, method=m)) for m in ("e-bayes", "hierarchical", "bayes"))
    elif compare == "levels":
        yield from ((percent(level), replace(snapshot, level=level)) for level in (0.6, 0.7, 0.8, 0.9, 0.95, 0.99))
    elif compare == "times":
        times = _test_times(snapshot.estimate(), 9)
        for time in (snapshot.mission_time * floats([0.25, 0.5, 1, 2, 4]) if times is None else times).tolist():
            yield f"{given(time)} {snapshot.time_unit}", replace(snapshot.about("reliability"), mission_time=time)


def lines(label: str, x: Array, ys: list[Array], colour: str, style: Style) -> list[Series]:
    """Several lines under one entry of the legend."""
    return [Series(label if i == 0 else "", x, y, colour, style) for i, y in enumerate(ys)]


def data_alone(snapshot: Snapshot, x: Array, limits: Callable[[str], list[Array]]) -> list[Series]:
    """The classical limits beside a Bayesian method's, where they exist. `limits` takes the method."""
    if snapshot.method != "mle":
        with suppress(EstimationError):
            return lines("Data alone", x, limits("mle"), "orange", "dash_dotted")
    return []


def pairs(x: Array, curves: Mapping[str, list[Array]]) -> list[Series]:
    """An estimate and its limits in one colour for each label, and a key to the two line styles."""
    series = []
    for (label, (estimate, *limits)), colour in zip(curves.items(), cycle(PALETTE), strict=False):
        series += [Series(label, x, estimate, colour), *lines("", x, limits, colour, "dashed")]
    return [*series, Series("Estimate", x[:0], x[:0], "grey"), Series("Limit", x[:0], x[:0], "grey", "dashed")]


def _look(index: int) -> tuple[str, Style]:
    return PALETTE[index % 5], LINE_STYLES[index % 4]


class OverTime:
    def __init__(self, snapshot: Snapshot) -> None:
        result, label = snapshot.estimate(), f"Time ({snapshot.time_unit})"
        steps = _test_times(result, _MOST_STEPS)
        if steps is not None:
            self.scale, self.times, self.stepped = Scale(label, 0, steps[-1]), steps, True
        else:
            longest = max(longest_time(result.data), 2 * usual_mission(result.data), snapshot.mission_time)
            self.scale, self.stepped = Scale.around(label, [0, longest, *marked_times(snapshot)], count=8), False
            self.times = np.linspace(0, self.scale.high, 29)
        self.x = stairs(np.append(0, self.times), self.times)[0] if self.stepped else self.times

    def _drawn(self, values: Array) -> Array:
        return np.repeat(values, 2) if self.stepped else values

    def chart(self, snapshot: Snapshot, series: list[Series], ticks: int = 5) -> Chart:
        """Some curves, with the data and where they end, the requirement and the mission time."""
        data = snapshot.checked_data()
        points = data_points(snapshot.drawn(), data)
        series = [*series, *as_series(points), *goal_marks(snapshot, self.x)]
        lowest = min(np.nanmin(one.y, initial=1) for one in series if not one.is_guide)
        # Under the lowest curve there is room for the suspensions.
        y = Scale.around("Reliability", [1, max(lowest - 0.04 * (1 - lowest), 0)], count=ticks)
        series += suspension_ticks(data, y.low + 0.02 * (y.high - y.low))
        if (oldest := oldest_age(snapshot)) < self.scale.high and not self.stepped:
            series.append(vertical("End of the data", oldest, y)._replace(colour="orange"))
        if snapshot.shown == "reliable_life":
            return Chart(self.scale, y, series, points.caption)
        mission = vertical("Mission time", snapshot.mission_time, y)
        return Chart(self.scale, y, [*series, mission], points.caption, handle=snapshot.mission_time)

    def estimate(self, snapshot: Snapshot) -> Array:
        result = snapshot.drawn()
        return self._drawn(memo_of(result).get(self.times.tobytes(), partial(result.reliability, self.times)))

    def limits(self, snapshot: Snapshot, method: str | None = None) -> list[Array]:
        level, side = snapshot.level, snapshot.side("reliability")

        def worked_out() -> tuple[Array, Array]:
            lower, upper = snapshot.drawn(method).limits("reliability", level, side, self.times)
            return lower, upper

        if method == "mle":  # A change of a or b cannot move it.
            model = with_jeffreys(snapshot.prior)
            lower, upper = remembered(snapshot.checked_data(), (model, level, side, self.times.tobytes()), worked_out)
        else:
            lower, upper = memo_of(snapshot.drawn(method)).get((level, side, self.times.tobytes()), worked_out)
        return snapshot.ends(self._drawn(lower), self._drawn(upper), "reliability")


def over_time(snapshot: Snapshot, options: Mapping[str, str]) -> Job[Chart]:
    curves, series = OverTime(snapshot), []
    x, variants = curves.x, list(_variants(snapshot, options.get("compare", "")))
    compared = {}
    for index, (label, variant) in enumerate(variants):
        yield index / len(variants)
        if options["compare"] == "levels":
            series += lines(f"{label} limit", x, curves.limits(variant), *_look(index))
        else:
            compared[label] = [curves.estimate(variant), *curves.limits(variant)]
    series = pairs(x, compared) if compared else series
    if not variants:
        limits = curves.limits(snapshot)
        series = [
            Series("", x, limits[0], top=limits[1] if snapshot.two_sided else np.ones(len(x))),
            Series(f"{METHODS[snapshot.method].label} estimate", x, curves.estimate(snapshot)),
            *lines(limit_name(snapshot, snapshot.method, "reliability"), x, limits, "blue", "dashed"),
            *data_alone(snapshot, x, lambda method: curves.limits(snapshot, method)),
        ]
    chart = replace(curves.chart(snapshot, series), exact=None if variants else partial(reliability_at, snapshot))
    if isinstance(snapshot.data, StressedData) and (oldest := oldest_age(snapshot)) > chart.x.high:
        return replace(chart, caption=f"The data reach {brief(oldest)} {snapshot.time_unit} in use, past this plot.")
    return chart


def reliability_at(snapshot: Snapshot, time: float) -> dict[str, str]:
    """The estimate and the limits, rounded outward, with the classical ones beside a Bayesian method's."""
    figure, side, said = FIGURES["reliability"], snapshot.side("reliability"), {}
    for method in dict.fromkeys((snapshot.method, "mle")):
        with suppress(EstimationError):
            lower, upper = snapshot.estimate(method).limits("reliability", snapshot.level, side, time)
            ends = snapshot.ends(figure.format(lower, 3, "down"), figure.format(upper, 3, "up"), "reliability")
            if method == snapshot.method:
                said["Reliability"] = figure.format(snapshot.estimate().reliability(time))
            said[limit_name(snapshot, method, "reliability")] = " to ".join(ends)
    return said


def by_level(snapshot: Snapshot, options: Mapping[str, str]) -> Job[Chart]:
    levels, compare = np.union1d(_LEVELS, [snapshot.level]), options.get("compare", "")

    def limits(of: Snapshot, method: str | None = None) -> list[Array]:
        return [x * of.figure.factor for x in of.ends(*of.drawn(method).limits(of.shown, levels, of.side(), of.at))]

    series, variants = [], list(_variants(snapshot, compare))
    for index, (label, variant) in enumerate(variants):
        yield index / len(variants)
        series += lines(label, levels, limits(variant), *_look(index))
    if not variants:
        name = limit_name(snapshot, snapshot.method).partition(" ")[2]
        series = [
            Series(
                f"{METHODS[snapshot.method].label} estimate",
                levels,
                np.full(len(levels), snapshot.statement().estimate * snapshot.figure.factor),
            ),
            *lines(sentence_case(name), levels, limits(snapshot), "blue", "dashed"),
            *data_alone(snapshot, levels, lambda method: limits(snapshot, method)),
        ]
    if snapshot.required is not None and compare != "times":
        required = np.full(2, snapshot.required * snapshot.figure.factor)
        series.append(Series("Required", levels[[0, -1]], required, GOAL_COLOUR, "dashed"))
    label = "Reliability" if compare == "times" else snapshot.heading
    y = Scale.around(
        label, [one.y for one in series], "log" if snapshot.figure.unit and compare != "times" else "linear", 5
    )
    x = Scale.around("Level", [levels], "percent")
    return Chart(x, y, [*series, vertical("Chosen level", snapshot.level, y)])
