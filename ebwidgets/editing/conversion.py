"""Data in a layout, their own or another. What they do not say is left blank, to be filled in."""

from dataclasses import replace

import numpy as np

from ..core.basics.arrays import Array
from ..core.basics.formats import editable
from ..core.data.accelerated import AcceleratedTest, StressedData, rows_at
from ..core.data.base import Data, columns_of, has_time, stopped_at_failure
from ..core.data.records import LifeTest
from ..core.data.steps import StepStressTest
from .layouts import (
    GROUPS,
    INSPECTIONS,
    LATE_ENTRY,
    LATE_INSPECTIONS,
    RECORDS,
    STEPS,
    STEPS_II,
    TRIALS,
    TYPE_II,
    WITH_STRESS,
    Content,
    Layout,
    Settings,
)

_MOST_FAILURE_ROWS = 100_000


def layout_for(data: Data) -> Layout:
    if isinstance(data, AcceleratedTest):
        return WITH_STRESS[layout_for(data.test)]
    if isinstance(data, StepStressTest):
        return STEPS_II if stopped_at_failure(data) else STEPS
    if not isinstance(data, LifeTest):
        return GROUPS if has_time(data) else TRIALS
    if data.last_good is not None:
        return INSPECTIONS if data.entered is None else LATE_INSPECTIONS
    if data.entered is not None:
        return LATE_ENTRY
    return TYPE_II if stopped_at_failure(data) else RECORDS


def content_of(data: Data, layout: Layout) -> Content:
    if isinstance(data, AcceleratedTest):
        return _with_stresses(data, layout.unstressed) if layout.unstressed else content_of(data.test, layout)
    settings = Settings(data.time_unit) if has_time(data) else Settings()
    if isinstance(data, StepStressTest) != (layout.data_type is StepStressTest):
        return Content(settings=settings)
    settings = replace(settings, units=str(data.total_units))
    if isinstance(data, StepStressTest):
        return Content(columns_of(data), _with_law(settings, data), [step.tolist() for step in data.failure_times])
    # Failures that are put into groups did not come at the start.
    settings = replace(
        settings, replacement=getattr(data, "replacement", False), failed_at=getattr(data, "failed_at", "unknown")
    )
    if layout.data_type is LifeTest:
        return Content(_as_records(data, layout), settings)
    return Content(_as_groups(data) if isinstance(data, LifeTest) else columns_of(data), settings)


def _with_law(settings: Settings, data: StressedData) -> Settings:
    return replace(settings, use_stress=editable(data.use_stress), law=data.law, stress_unit=data.stress_unit)


def _with_stresses(data: AcceleratedTest, unstressed: Layout) -> Content:
    """Where rows are merged or split, that is done at each stress in turn."""
    whole = content_of(data.test, unstressed)
    if unstressed is not TYPE_II and isinstance(data.test, unstressed.data_type):
        return Content({**whole.columns, "stress": data.stress}, _with_law(whole.settings, data))
    parts = []
    for stress in np.unique(data.stress):
        columns = content_of(rows_at(data, stress), unstressed).columns
        parts += [{**columns, "stress": np.full(len(columns["time"]), stress)}] if columns else []
    columns = {name: np.concatenate([part[name] for part in parts]) for name in (parts[0] if parts else ())}
    return Content(columns, _with_law(whole.settings, data))


def _as_groups(data: LifeTest) -> dict[str, Array]:
    times, group = np.unique(data.time, return_inverse=True)
    return {
        "time": times,
        "units": np.bincount(group, data.count),
        "failures": np.bincount(group, data.count * data.failed),
    }


def _as_records(data: Data, layout: Layout) -> dict[str, Array]:
    columns = columns_of(data) if isinstance(data, LifeTest) else _unit_by_unit(data, "last_good" in layout.names)
    if layout is not TYPE_II:
        return columns
    if data.total_failures > _MOST_FAILURE_ROWS and layout_for(data) is not TYPE_II:
        return {}
    return {"time": np.repeat(columns["time"][columns["failed"]], columns["count"][columns["failed"]])}


def _unit_by_unit(data: Data, as_inspections: bool) -> dict[str, Array]:
    """Each group gives a row of failures and a row of survivors. Only an inspection can say when the failures came."""
    groups, replaced = columns_of(data), getattr(data, "replacement", False)
    blank = np.full(len(groups["units"]), np.nan)
    time, survivors = groups.get("time", blank), groups["units"] - (0 if replaced else groups["failures"])
    pairs = {
        "time": (time if as_inspections and not replaced else blank, time),
        "failed": (np.ones(len(time), bool), np.zeros(len(time), bool)),
        "count": (groups["failures"], survivors),
        "last_good": (np.zeros(len(time)), blank),
    }
    columns = {name: np.column_stack(pair).ravel() for name, pair in pairs.items()}
    return {name: column[columns["count"] > 0] for name, column in columns.items()}
