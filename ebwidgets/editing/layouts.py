"""The kinds of table that can be edited: their columns, and the data that they make."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np

from ..core.basics.values import arguments_of
from ..core.data.base import Data, columns_of, stopped_at_failure
from ..core.data.groups import GroupedTest
from ..core.data.records import LifeTest, TypeIITest
from ..core.data.steps import StepStressTest


class Column(NamedTuple):
    name: str
    label: str
    """With {} for the time unit."""
    kind: Literal["number", "status", "list"] = "number"
    start: float = np.nan
    """What the cell holds once its row is begun."""


Values = Mapping[str, Any]


@dataclass(frozen=True)
class Layout:
    name: str
    label: str
    columns: tuple[Column, ...]
    make: Callable[[Values], Any]
    """From the columns and the settings, by name."""
    settings: Values = field(default_factory=dict)
    """Those that apply, with their defaults."""


def _steps(x: Values) -> StepStressTest:
    named = {name: x[name] for name in ("use_stress", "law", "stress_unit", "time_unit")}
    return StepStressTest(x["units"], x["stress"], x.get("duration"), x["failure_times"], **named)


_TIME, _UNITS, _FAILURES = Column("time", "Time ({})"), Column("units", "Units"), Column("failures", "Failures")
_STRESS, _LIST = Column("stress", "Stress"), Column("failure_times", "Failure times ({}) since the step began", "list")
_STEP_SETTINGS = {"time_unit": "h", "units": "", "use_stress": "", "law": "power", "stress_unit": ""}
NUMERIC_SETTINGS = {"units": "Units on test", "use_stress": "Use stress"}

DATA_LAYOUTS = (
    Layout(
        "grouped",
        "Groups",
        (_TIME, _UNITS, _FAILURES),
        lambda x: GroupedTest(**x),
        {"time_unit": "h", "replacement": False},
    ),
    Layout(
        "records",
        "Per unit",
        (_TIME, Column("failed", "Status, F/S", "status"), Column("count", "Count", start=1)),
        lambda x: LifeTest(**x),
        {"time_unit": "h"},
    ),
    Layout(
        "type-ii",
        "Type II",
        (Column("time", "Failure time ({})"),),
        lambda x: LifeTest.type_ii(x["time"], x["units"], replacement=x["replacement"], time_unit=x["time_unit"]),
        {"time_unit": "h", "units": "", "replacement": False},
    ),
    Layout("steps", "Stress steps", (_STRESS, Column("duration", "Length ({})"), _LIST), _steps, _STEP_SETTINGS),
    Layout("steps-ii", "Stress steps, type II", (_STRESS, _LIST), _steps, _STEP_SETTINGS),
)
HISTORY_LAYOUTS = {
    "exponential": Layout("past-times", "Past tests", (_FAILURES, Column("total_time", "Total time ({})")), dict),
    "pass-fail": Layout("past-units", "Past tests", (_FAILURES, _UNITS), dict),
}
LAYOUTS = {layout.name: layout for layout in (*DATA_LAYOUTS, *HISTORY_LAYOUTS.values())}


def laid_out(data: Data) -> tuple[Layout, Values]:
    values = arguments_of(data)
    if isinstance(data, StepStressTest):
        return LAYOUTS["steps-ii" if stopped_at_failure(data) else "steps"], values
    if isinstance(data, TypeIITest):
        return LAYOUTS["type-ii"], {**values, "time": values["times"]}
    return LAYOUTS["records" if isinstance(data, LifeTest) else "grouped"], values


def converted(data: Data, layout: Layout) -> Values:
    """What some data say in another layout. What they do not say is left blank, to be filled in."""
    values = laid_out(data)[1]
    if isinstance(data, StepStressTest) != layout.name.startswith("steps"):
        return {"time_unit": data.time_unit}
    if isinstance(data, StepStressTest):
        return {**values, **columns_of(data)}
    if isinstance(data, GroupedTest):
        survivors = data.units if data.replacement else data.units - data.failures
        time = np.column_stack([np.full(len(data.time), np.nan), data.time]).ravel()
        count, failed = np.column_stack([data.failures, survivors]).ravel(), np.isnan(time)
        time, failed, count = time[count > 0], failed[count > 0], count[count > 0]
    else:
        time, failed, count = columns_of(data).values()
    if layout.name == "records":
        return {**values, "time": time, "failed": failed, "count": count}
    if layout.name == "type-ii":
        times = np.repeat(time[failed], count[failed]) if data.total_failures <= 100_000 else np.zeros(0)
        return {**values, "time": times, "units": data.total_units}
    times, group = np.unique(time, return_inverse=True)
    return {**values, "time": times, "units": np.bincount(group, count), "failures": np.bincount(group, count * failed)}
