"""The kinds of table that can be edited: their columns, and the data that they make."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from ..core.basics.arrays import Array, Numbers
from ..core.data.accelerated import AcceleratedTest
from ..core.data.base import Data
from ..core.data.groups import GroupedTest
from ..core.data.records import LifeTest
from ..core.data.steps import StepStressTest
from ..core.data.trials import PassFailTest
from ..reading import cells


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
    failed_at: str = "start"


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
    data_type: type[Data] = LifeTest
    unstressed: "Layout | None" = None
    """For an accelerated test: the same layout without its column of stresses."""

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]


def _groups(content: Content) -> Data:
    time, units, failures = (content.columns[name] for name in ("time", "units", "failures"))
    settings = content.settings
    return GroupedTest(
        time,
        units,
        failures,
        replacement=settings.replacement,
        failed_at=settings.failed_at,
        time_unit=settings.time_unit,
    )


def _trials(content: Content) -> Data:
    return PassFailTest(content.columns["units"], content.columns["failures"])


def _records(content: Content) -> Data:
    time, failed, count = (content.columns[name] for name in ("time", "failed", "count"))
    last_good, entered = content.columns.get("last_good"), content.columns.get("entered")
    return LifeTest(time, failed, count, last_good=last_good, entered=entered, time_unit=content.settings.time_unit)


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
_LAST_GOOD = Column("last_good", "Last good ({})")
_ENTERED = Column("entered", "Entered ({})")
_STRESS = Column("stress", "Stress")
_FAILURE_TIMES = Column("failure_times", "Failure times ({}) since the step began", "list")
_STRESS_SETTINGS = ("use_stress", "law", "stress_unit")
_STEP_SETTINGS = ("time_unit", "units", *_STRESS_SETTINGS)

GROUPS = Layout("grouped", "Groups", (_TIME, _UNITS, _FAILURES), ("time_unit", "replacement", "failed_at"), GroupedTest)
RECORDS = Layout("records", "Per unit", (_TIME, _STATUS, _COUNT), ("time_unit",))
INSPECTIONS = Layout("inspections", "Inspections", (_LAST_GOOD, *RECORDS.columns), ("time_unit",))
LATE_ENTRY = Layout("late-entry", "Late entry", (_ENTERED, *RECORDS.columns), ("time_unit",))
LATE_INSPECTIONS = Layout(
    "late-inspections", "Inspections, late entry", (_ENTERED, *INSPECTIONS.columns), ("time_unit",)
)
TRIALS = Layout("trials", "One-shot, no time", (_UNITS, _FAILURES), (), PassFailTest)
TYPE_II = Layout("type-ii", "Type II", (Column("time", "Failure time ({})"),), ("time_unit", "units", "replacement"))
STEPS = Layout(
    "steps",
    "Stress steps",
    (_STRESS, Column("duration", "Length ({})"), _FAILURE_TIMES),
    _STEP_SETTINGS,
    StepStressTest,
)
STEPS_II = Layout("steps-ii", "Stress steps, type II", (_STRESS, _FAILURE_TIMES), _STEP_SETTINGS, StepStressTest)
PAST_TIMES = Layout("past-times", "Past tests", (_FAILURES, Column("total_time", "Total time ({})")))
PAST_UNITS = Layout("past-units", "Past tests", (_FAILURES, _UNITS))
FLEET = Layout("fleet", "Units in service", (Column("ages", "Age now ({})"), Column("counts", "Units", start=1)))

DATA_LAYOUTS: dict[Layout, Callable[[Content], Data]] = {
    GROUPS: _groups,
    RECORDS: _records,
    INSPECTIONS: _records,
    LATE_ENTRY: _records,
    LATE_INSPECTIONS: _records,
    TYPE_II: _type_ii,
    TRIALS: _trials,
    STEPS: _steps,
    STEPS_II: _steps,
}
"""Each with the function that makes data of its content."""


def _with_stress(layout: Layout) -> Layout:
    columns, settings = (_STRESS, *layout.columns), (*layout.settings, *_STRESS_SETTINGS)
    return Layout(f"accelerated-{layout.name}", layout.label, columns, settings, AcceleratedTest, layout)


def _accelerated(unstressed: Layout, content: Content) -> Data:
    stress, settings = content.columns["stress"], content.settings
    test = DATA_LAYOUTS[unstressed](content)
    assert isinstance(test, LifeTest | GroupedTest)
    return AcceleratedTest(
        test,
        np.resize(stress, len(test.time)),  # The survivors of a type-II test have no row in the table.
        use_stress=content.number("use_stress"),
        law=settings.law,
        stress_unit=settings.stress_unit,
    )


WITH_STRESS = {layout: _with_stress(layout) for layout in DATA_LAYOUTS if layout.data_type in (GroupedTest, LifeTest)}
DATA_LAYOUTS |= {stressed: partial(_accelerated, layout) for layout, stressed in WITH_STRESS.items()}
LAYOUTS = {layout.name: layout for layout in (*DATA_LAYOUTS, PAST_TIMES, PAST_UNITS, FLEET)}
