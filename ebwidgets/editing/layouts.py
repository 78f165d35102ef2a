"""The kinds of table that can be edited: their columns, and the data that they make."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from ..core.basics.arrays import Array, Numbers
from ..core.basics.formats import editable
from ..core.data.base import Data, columns_of, stopped_at_failure
from ..core.data.groups import GroupedTest
from ..core.data.records import LifeTest
from ..core.data.steps import StepStressTest
from ..reading import cells

_MOST_FAILURE_ROWS = 100_000


class Column(NamedTuple):
    name: str
    label: str
    """With {} for the time unit."""
    kind: Literal["number", "status", "list"] = "number"
    start: float = np.nan
    """What the cell holds once its row is begun."""


@dataclass(frozen=True)
class Settings:
    """The fields beside a table, as typed."""

    time_unit: str = "h"
    units: str = ""
    use_stress: str = ""
    law: str = "power"
    stress_unit: str = ""
    replacement: bool = False


NUMERIC_SETTINGS = {"units": "Units on test", "use_stress": "Use stress"}


@dataclass(frozen=True)
class Content:
    """What a table holds, apart from how it was typed."""

    columns: Mapping[str, Array] = field(default_factory=dict)
    settings: Settings = field(default_factory=Settings)
    lists: Sequence[Sequence[float]] = ()
    """For each row, the times in the layout's one column of lists."""

    def number(self, setting: str) -> Numbers:
        """NaN if it is not a number, which the data's own checks then refuse."""
        return cells.number(getattr(self.settings, setting)).read(None)


@dataclass(frozen=True)
class Layout:
    name: str
    """As a saved study spells it."""
    label: str
    columns: tuple[Column, ...]
    settings: tuple[str, ...] = ()
    """Those that apply."""

    @property
    def has_steps(self) -> bool:
        return _STRESS in self.columns


def _groups(content: Content) -> Data:
    time, units, failures = (content.columns[name] for name in ("time", "units", "failures"))
    settings = content.settings
    return GroupedTest(time, units, failures, replacement=settings.replacement, time_unit=settings.time_unit)


def _records(content: Content) -> Data:
    time, failed, count = (content.columns[name] for name in ("time", "failed", "count"))
    return LifeTest(time, failed, count, time_unit=content.settings.time_unit)


def _type_ii(content: Content) -> Data:
    times, units, settings = content.columns["time"], content.number("units"), content.settings
    return LifeTest.type_ii(times, units, replacement=settings.replacement, time_unit=settings.time_unit)


def _steps(content: Content) -> Data:
    return StepStressTest(
        content.number("units"),
        content.columns["stress"],
        content.columns.get("duration"),
        content.lists,
        use_stress=content.number("use_stress"),
        law=content.settings.law,
        stress_unit=content.settings.stress_unit,
        time_unit=content.settings.time_unit,
    )


_TIME = Column("time", "Time ({})")
_UNITS = Column("units", "Units")
_FAILURES = Column("failures", "Failures")
_STATUS = Column("failed", "Status, F/S", "status")
_COUNT = Column("count", "Count", start=1)
_STRESS = Column("stress", "Stress")
_FAILURE_TIMES = Column("failure_times", "Failure times ({}) since the step began", "list")
_STEP_SETTINGS = ("time_unit", "units", "use_stress", "law", "stress_unit")

GROUPS = Layout("grouped", "Groups", (_TIME, _UNITS, _FAILURES), ("time_unit", "replacement"))
RECORDS = Layout("records", "Per unit", (_TIME, _STATUS, _COUNT), ("time_unit",))
TYPE_II = Layout("type-ii", "Type II", (Column("time", "Failure time ({})"),), ("time_unit", "units", "replacement"))
STEPS = Layout("steps", "Stress steps", (_STRESS, Column("duration", "Length ({})"), _FAILURE_TIMES), _STEP_SETTINGS)
STEPS_II = Layout("steps-ii", "Stress steps, type II", (_STRESS, _FAILURE_TIMES), _STEP_SETTINGS)
PAST_TIMES = Layout("past-times", "Past tests", (_FAILURES, Column("total_time", "Total time ({})")))
PAST_UNITS = Layout("past-units", "Past tests", (_FAILURES, _UNITS))

DATA_LAYOUTS = {GROUPS: _groups, RECORDS: _records, TYPE_II: _type_ii, STEPS: _steps, STEPS_II: _steps}
"""Each with the function that makes data of its content."""
LAYOUTS = {layout.name: layout for layout in (*DATA_LAYOUTS, PAST_TIMES, PAST_UNITS)}


def layout_for(data: Data) -> Layout:
    if isinstance(data, StepStressTest):
        return STEPS_II if stopped_at_failure(data) else STEPS
    if isinstance(data, LifeTest):
        return TYPE_II if stopped_at_failure(data) else RECORDS
    return GROUPS


def content_of(data: Data, layout: Layout) -> Content:
    """What some data say in a layout. What they do not say is left blank, to be filled in."""
    settings = Settings(data.time_unit)
    if isinstance(data, StepStressTest) != layout.has_steps:
        return Content(settings=settings)
    if isinstance(data, StepStressTest):
        settings = Settings(
            data.time_unit, str(data.total_units), editable(data.use_stress), data.law, data.stress_unit
        )
        return Content(columns_of(data), settings, [step.tolist() for step in data.failure_times])
    settings = Settings(data.time_unit, str(data.total_units), replacement=getattr(data, "replacement", False))
    if layout is GROUPS and isinstance(data, GroupedTest):
        return Content(columns_of(data), settings)
    time, failed, count = _unit_by_unit(data)
    if layout is RECORDS:
        return Content({"time": time, "failed": failed, "count": count}, settings)
    if layout is TYPE_II:
        fits = data.total_failures <= _MOST_FAILURE_ROWS or layout_for(data) is TYPE_II
        return Content({"time": np.repeat(time[failed], count[failed]) if fits else np.zeros(0)}, settings)
    times, group = np.unique(time, return_inverse=True)
    units, failures = np.bincount(group, count), np.bincount(group, count * failed)
    return Content({"time": times, "units": units, "failures": failures}, settings)


def _unit_by_unit(data: Data) -> tuple[Array, Array, Array]:
    """Time, status and count. A group gives a row of failures, whose time is blank, and a row of survivors."""
    if isinstance(data, LifeTest):
        return data.time, data.failed, data.count
    assert isinstance(data, GroupedTest)
    survivors = data.units if data.replacement else data.units - data.failures
    time = np.column_stack([np.full(len(data.time), np.nan), data.time]).ravel()
    count = np.column_stack([data.failures, survivors]).ravel()
    return time[count > 0], np.isnan(time)[count > 0], count[count > 0]
