"""Charts of an accelerated model: life against stress, and a probability plot with a line for each stress."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from ..core.basics.arrays import Array, floats, thinned
from ..core.basics.errors import EstimationError
from ..core.basics.formats import brief
from ..core.basics.jobs import Job
from ..core.data.accelerated import AcceleratedTest, StressedData, aged, rows_at, scale_of, stressed_records
from ..core.data.base import Data, has_records, longest_time, records_of
from ..core.data.steps import StepStressTest
from ..core.estimate import Estimate, at_stress, estimate
from ..core.models.accelerated.known_coefficient import speed_at
from ..core.models.accelerated.model import stressed
from ..core.models.accelerated.prior import Stresses
from ..core.models.family import Family
from ..core.models.registry import MODELS
from ..snapshot import Snapshot
from .acceleration import stresses_of
from .answer import limit_name
from .chart import Chart, Scale, Series, vertical
from .goal_marks import GOAL_COLOUR, goal_marks, marked_times
from .limits import lines
from .points import data_points
from .probability import on_paper, paper_scale, share_failed

_MOST_POINTS = 200
_COLOURS = ("green", "gold", "purple", "orange", "grey")
"""From the lowest stress up. Blue is that of use."""
_FEWEST_FOR_A_SHAPE = 3


def _known_stresses(snapshot: Snapshot) -> tuple[StressedData, Stresses]:
    data, stresses = stressed(snapshot.checked_data()), stresses_of(snapshot)
    assert stresses is not None
    return data, stresses


def _lives(result: Estimate, data: StressedData, stresses: Stresses) -> tuple[Array, Array, Array]:
    """Each record's stress, time and status. After steps, the time is what the last stress alone would have taken."""
    if isinstance(data, AcceleratedTest) and not has_records(data.test):
        return np.zeros(0), np.zeros(0), np.zeros(0, bool)
    records, rows = stressed_records(data)
    if not isinstance(data, StepStressTest):
        return data.stress[rows], records.time, records.failed
    speeds = speed_at(stresses, result.coefficient, data.stress)
    return data.stress[rows], records_of(aged(data, speeds)).time / speeds[rows], records.failed


def life_chart(snapshot: Snapshot, options: Mapping[str, str]) -> Job[Chart]:
    (data, stresses), result = _known_stresses(snapshot), snapshot.drawn()
    scale, reliability = stresses.scale, snapshot.life_reliability
    ends = scale.x([min(stresses.use, stresses.lowest), max(stresses.use, data.stress.max())])
    margin = (np.ptp(ends) or abs(ends[0]) / 10 or 1.0) / 16
    at = scale.stress_at(np.union1d(np.linspace(ends[0] - margin, ends[1] + margin, 11), scale.x(stresses.use)))
    rows = []
    for index, stress in enumerate(at.tolist()):
        yield index / len(at)
        there = at_stress(result, stress)
        limits = there.limits("reliable_life", snapshot.level, snapshot.side("reliable_life"), reliability)
        rows.append([*there.reliable_life([0.5, reliability]), *limits])
    median, life, lower, upper = np.transpose(rows)
    stress, time, failed = _lives(result, data, stresses)
    failures, survivors = (thinned(np.flatnonzero(which), _MOST_POINTS) for which in (failed, ~failed))
    name = snapshot.figures["reliable_life"].name(snapshot.time_unit, reliability)
    has_estimate = np.isfinite(life).all()
    series = [
        Series("", at, lower, top=upper if snapshot.two_sided else life),
        Series("Median life", at, median, "green"),
        Series(name, at, life),
        *lines(
            limit_name(snapshot, snapshot.method, "mtbf") + ("" if has_estimate else f" on the {name}"),
            at,
            snapshot.ends(lower, upper, "mtbf"),
            "blue",
            "dashed",
        ),
        Series("Failed", stress[failures], time[failures], "orange", "points"),
        Series("Still working", stress[survivors], time[survivors], "grey", "points"),
    ]
    if snapshot.shown == "reliable_life" and snapshot.required:
        series.append(Series("Required", floats([stresses.use]), floats([snapshot.required]), GOAL_COLOUR, "diamonds"))
    series = [one for one in series if len(one.x) and np.isfinite(one.y if one.top is None else one.top).any()]
    y = Scale.around(
        f"Life ({snapshot.time_unit})", [margin * one.y for one in series for margin in (0.9, 1)], "log", 5
    )
    x = Scale(scale.label, at[0], at[-1], count=7, law=scale)
    return Chart(x, y, [*series, vertical("Use stress", stresses.use, y)], _life_caption(data))


def _life_caption(data: StressedData) -> str:
    law = f"On these axes the {scale_of(data).name} law is a straight line."
    if isinstance(data, StepStressTest):
        return f"{law} Each unit is drawn at its last stress, with the time that this alone would have taken."
    is_inspected = (
        isinstance(data, AcceleratedTest) and has_records(data.test) and records_of(data.test).inspected.any()
    )
    return f"{law} A failure between inspections is drawn where it was found." if is_inspected else law


def _alone(test: Data, family: Family) -> Estimate | None:
    """The classical fit of one stress, with a shape of its own."""
    if test.total_failures >= _FEWEST_FOR_A_SHAPE:
        with suppress(EstimationError):
            return estimate(test, MODELS[family.name].default_prior(), "mle")
    return None


def _on_shapes(shapes: Mapping[str, Estimate]) -> str:
    if len(shapes) < 2:
        return "The model gives every stress one shape. Too few stresses have failures enough to check that."
    lower, upper = np.transpose([tuple(fit.limits("shape", 0.9)) for fit in shapes.values()])
    listed = ", ".join(f"{brief(fit.shape, 2)} at {stress}" for stress, fit in shapes.items())
    if lower.max() <= upper.min():
        return f"Fitted alone, the shapes are {listed}. Their 90% limits overlap, so they may well share one."
    return f"Fitted alone, the shapes are {listed}. Their 90% limits do not overlap: the failure mode may change."


def probability_chart(snapshot: Snapshot, options: Mapping[str, str]) -> Job[Chart]:
    (data, stresses), result, family = _known_stresses(snapshot), snapshot.drawn(), snapshot.model.paper(snapshot.data)
    assert isinstance(data, AcceleratedTest) and family is not None
    levels = thinned(np.unique(data.stress), len(_COLOURS)).tolist()
    tests = {stress: rows_at(data, stress) for stress in levels}
    points = {
        stress: on_paper(data_points(at_stress(result, stress), test, mid_step=True)) for stress, test in tests.items()
    }
    failures, positions = (np.concatenate(each) for each in zip(*points.values(), strict=True))
    first = min(failures.min(initial=np.inf) / 1.5, longest_time(data) / 10, snapshot.mission_time)
    reach = [first, longest_time(data) * 1.5, snapshot.mission_time * 1.2, *marked_times(snapshot)]
    x = Scale.around(f"Time ({snapshot.time_unit})", [reach], "log")
    times, series, shapes = np.geomspace(x.low, x.high, 7), list[Series](), {}
    for index, (stress, colour) in enumerate(zip(levels, _COLOURS, strict=False)):
        yield index / (len(levels) + 1)
        label, alone = stresses.scale.with_unit(stress), _alone(tests[stress], family)
        if stress != stresses.use:
            series.append(Series(label, times, share_failed(at_stress(result, stress).reliability(times)), colour))
        colour = "blue" if stress == stresses.use else colour
        series.append(Series("", *points[stress], colour, "points", names=[label] * len(points[stress][0])))
        if alone:
            span, shapes[label] = points[stress][0][[0, -1]] * [0.7, 1.4], alone
            series.append(Series("", span, share_failed(alone.reliability(span)), colour, "dotted"))
    middle = share_failed(result.reliability(times))
    worst, best = map(share_failed, result.limits("reliability", snapshot.level, snapshot.side("reliability"), times))
    marks = goal_marks(snapshot, times, share_failed)
    shares = np.concatenate([positions, worst[-2:], *(mark.y for mark in marks if mark.style == "diamonds")])
    y = paper_scale(family, shares.min() / 3, max(shares.max(), 0.1))
    series = [
        Series("", times, best if snapshot.two_sided else middle, top=worst),
        Series(f"In use, {stresses.scale.with_unit(stresses.use)}", times, middle),
        *lines(
            limit_name(snapshot, snapshot.method, "failure_rate"),
            times,
            [worst, best][: 1 + snapshot.two_sided],
            "blue",
            "dashed",
        ),
        *series,
        *marks,
        *([Series("Each stress alone", times[:0], times[:0], "grey", "dotted")] if shapes else []),
    ]
    shown = f" {len(levels)} of the stresses are drawn." if len(levels) < len(np.unique(data.stress)) else ""
    return Chart(x, y, series, _on_shapes(shapes) + shown)
