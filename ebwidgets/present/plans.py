"""A test plan in words, in a table and in a chart."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.basics.arrays import floats
from ..core.basics.errors import EstimationError
from ..core.basics.formats import brief, chance, counted, given, number, percent, probability
from ..core.basics.jobs import Job
from ..core.data.base import has_time
from ..core.decisions.goal import Goal
from ..core.decisions.plans import Plan, allowance, amount_of, assurance_given, plan_for, runs_of, truth_to_pass
from ..core.models.figures import METHODS
from ..review.joining import with_jeffreys
from ..snapshot import Snapshot
from .chart import LINE_STYLES, PALETTE, Chart, Scale, Series, vertical
from .markup import Node, el, table


class Shown(NamedTuple):
    sentences: list[str]
    table: Node
    chart: Chart


def _size(snapshot: Snapshot, goal: Goal, one: Plan) -> str:
    if one.already_met:
        return "met"
    if _is_in_runs(snapshot, goal):
        return "{:,} × {}".format(*_runs(goal, one))
    return f"{one.units:,}" if one.total_time is None else number(one.total_time, 3, "up")


def testing_in_words(snapshot: Snapshot, goal: Goal, chosen: Plan) -> str:
    """How much to test, and one way to run it."""
    unit, amount = snapshot.time_unit, amount_of(chosen, snapshot.time_unit)
    if chosen.units is not None:
        return f"{amount} for {given(goal.at or 0)} {unit} each" if has_time(snapshot.data) else amount
    if goal.setting:
        return amount + runs_of(chosen, unit)
    if _is_in_runs(snapshot, goal):
        units, each = _runs(goal, chosen)
        return f"{counted(units, 'more unit' if goal.data else 'unit')} for {each} {unit}{' each' * (units > 1)}"
    return f"{amount} in all" if goal.data is None else amount


def _runs(goal: Goal, chosen: Plan) -> tuple[int, str]:
    """Where units age, total time says little. This gives units, and how long each runs: about to the goal's time."""
    run = goal.curve.reference_time
    gain = 1.0  # On the cumulative hazard of one run.
    if not goal.mtbf and goal.at and goal.at > run:
        gain = -math.log(goal.value) / (float(goal.rate_for(goal.value)) * run)
    units = max(math.ceil((chosen.total_time or 0) / run / gain), 1) + chosen.failures
    return units, number(float(chosen.duration(units)), 3, "up")


def _is_in_runs(snapshot: Snapshot, goal: Goal) -> bool:
    return snapshot.model.has_reference_time and not goal.setting


def _aim(snapshot: Snapshot, goal: Goal) -> str:
    unit, rate = snapshot.time_unit, snapshot.figures.get("failure_rate")
    if not goal.mtbf:
        aim = given(goal.value) + (f" at {given(goal.at or 0)} {unit}" if has_time(snapshot.data) else "")
    elif rate and rate.factor != 1 and not snapshot.model.has_reference_time:
        aim = f"a rate of {brief(rate.factor / goal.mtbf, 4)} {rate.unit}".replace(" %", "%")
    else:
        aim = f"an MTBF of {given(goal.mtbf)} {unit}"
    if goal.setting:
        aim += f" {'at' if goal.mtbf else 'and'} {goal.setting.scale.in_words(goal.setting.use_stress)}"
    return f"{aim} ({percent(goal.level)} {METHODS[goal.method].limit})"


def _sentences(snapshot: Snapshot, goal: Goal, chosen: Plan, units: int | None) -> list[str]:
    aim = _aim(snapshot, goal)
    if chosen.already_met:
        return [f"The goal is {aim}.", *(note.replace("time units", snapshot.time_unit) for note in chosen.notes)]
    test = testing_in_words(snapshot, goal, chosen)
    if units and chosen.units is None:
        where = f" at {goal.setting.scale.in_words(goal.setting.stress)}" if goal.setting else ""
        each = f"{number(float(chosen.duration(units)), 3, 'up')} {snapshot.time_unit}{' each' * (units > 1)}"
        test = f"{counted(units, 'more unit' if goal.data else 'unit')} for {each}{where}"
    return [f"To show {aim}, test {test}, with {allowance(chosen.failures)}.", *chosen.notes]


def _passing(snapshot: Snapshot, goal: Goal, chosen: Plan) -> Chart:
    if goal.mtbf:
        target, truth = goal.mtbf, goal.mtbf * np.geomspace(0.2, 50, 80)
        x = Scale.around(f"True MTBF ({snapshot.time_unit})", [truth], "log", 4)
    else:
        target = goal.value
        x = Scale.around("True reliability", [max(1 - 3 * (1 - target), 0), 1], count=4)
        truth = np.linspace(x.low, 1, 61)[1:]
    series = [Series("This plan", truth, floats(chosen.pass_probability(truth)))]
    if chosen.classical is not chosen:
        series.append(
            Series("Classical", truth, floats(chosen.classical.pass_probability(truth)), "orange", "dash_dotted")
        )
    y = Scale("Chance of passing", 0, 1, "percent", 2)
    caption = ""
    if not chosen.already_met:
        good = truth_to_pass(chosen, 0.9)
        needed = f"an MTBF of {number(good, 2, 'up')} {snapshot.time_unit}" if goal.mtbf else probability(good, 2, "up")
        caption = f"To pass 9 times in 10, the product needs {needed}."
    return Chart(x, y, [*series, vertical("Goal", target, y)], caption)


def _duration(test: Plan, units: float) -> float:
    """NaN, which is not drawn, where so few units could never run long enough."""
    try:
        return float(test.duration(units))
    except EstimationError:
        return math.nan


def _trade(snapshot: Snapshot, plans: list[Plan]) -> Job[Chart]:
    if plans[0].units is not None:
        allowed = floats([one.failures for one in plans])
        series = [
            Series("This plan", allowed, floats([one.units for one in plans])),
            Series("Classical", allowed, floats([one.classical.units for one in plans]), "orange", "dash_dotted"),
        ]
        y = Scale.around("Units", [0, *(one.y for one in series)], count=3)
        return Chart(Scale("Failures allowed", allowed[0], allowed[-1], count=2), y, series)
    series, units = [], floats([1, 2, 3, 4, 6, 10, 20, 50, 100])
    for index, one in enumerate(plans):
        enough = units[units > one.failures] if one.failures < 50 else units + one.failures
        durations: list[float] = []
        for count in enough:  # Under some models each is a search of its own.
            yield (index + len(durations) / len(enough)) / len(plans)
            durations.append(_duration(one, count))
        label = counted(one.failures, "failure")
        series.append(Series(label, enough, floats(durations), PALETTE[index], LINE_STYLES[index]))
    y = Scale.around(f"Time each ({snapshot.time_unit})", [one.y for one in series], "log", 3)
    return Chart(Scale.around("Units", [one.x for one in series], "log", 4), y, series)


def _assurance(snapshot: Snapshot, goal: Goal, one: Plan) -> str:
    """The data inform it even if the plan may not count them. Jeffreys' prior alone is no belief about anything."""
    if one.already_met or (goal.method == "mle" and snapshot.data is None):
        return ""
    prior = with_jeffreys(goal.prior) if goal.method == "mle" else goal.prior
    found = assurance_given(one, prior, snapshot.data)
    return "" if found is None else chance(found)


def _belief(snapshot: Snapshot, goal: Goal) -> str:
    if goal.method == "mle":
        return "the data and Jeffreys' prior"
    return "the prior and the data" if snapshot.data else "the prior"


def _row(snapshot: Snapshot, goal: Goal, one: Plan) -> dict[str, str]:
    """By the column's heading. A blank cell has nothing to say."""
    return {
        "Failures": str(one.failures),
        "Size": _size(snapshot, goal, one),
        "Yours passes": _assurance(snapshot, goal, one),
        "Bad one passes": "—" if one.already_met else chance(one.consumer_risk),
        "Classical": "" if goal.method == "mle" else _size(snapshot, goal, one.classical),
    }


def _table(rows: list[dict[str, str]], size: str, chosen: int) -> Node:
    columns = [name for name in rows[0] if any(row[name] for row in rows)]
    body = (
        el("tr", *(el("td", row[name] or "—") for name in columns), cls="eb-current" if index == chosen else None)
        for index, row in enumerate(rows)
    )
    return table([size if name == "Size" else name for name in columns], body)


def planned(snapshot: Snapshot, goal: Goal, show: str, units: int | None = None) -> Job[Shown]:
    """`show` is "passing" or "trade". A test that is sized in time is shared among `units`, if they are given."""
    first, plans, rows = max(goal.failures - 1, 0), [], []
    for index in range(3):
        yield index / 3
        one = plan_for(replace(goal, failures=first + index))
        plans.append(one)
        rows.append(_row(snapshot, goal, one))
    chosen = plans[goal.failures - first]
    size = "Units" if chosen.units is not None else f"Time ({snapshot.time_unit})"
    size = f"Units × {snapshot.time_unit}" if _is_in_runs(snapshot, goal) else size
    chart = (yield from _trade(snapshot, plans)) if show == "trade" else _passing(snapshot, goal, chosen)
    sentences = [*_sentences(snapshot, goal, chosen, units)]
    if assured := rows[goal.failures - first]["Yours passes"]:
        sentences.append(f"Going by {_belief(snapshot, goal)}, your own product's chance of passing is {assured}.")
    return Shown(sentences, _table(rows, size, goal.failures - first), chart)
