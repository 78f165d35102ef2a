"""The column of stresses, which any layout can have."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from ...core.basics.arrays import Array
from ...core.basics.errors import DataError
from ...core.data.accelerated import AcceleratedTest
from ...core.data.base import Data
from ...core.data.groups import GroupedTest
from ...core.data.records import LifeTest
from .. import cells
from ..columns import Columns
from ..doubts.signs import differs_within
from ..header_wording import names_a_measure
from ..questions import Choice, Doubt, Topic, ask, offer
from ..selection import one_level
from ..vocabulary import folded, spaced
from .layout import Layout, Reading, rows_follow_on

STEPS_OR_NOT = (
    Choice("Each unit stayed at one stress", {"steps": False}),
    Choice("The units went through the stresses in steps", {"steps": True}),
)
STEPS_LAYOUT = (
    "For steps, give a row for each unit: its last stress, that step's duration, its time in it and its status."
)
_STEP = re.compile(r"^(last |final )?(step|stage|stufe)( ?(no|nr|number|#|reached|(at|of) fail\w*))?\.?$")


def stress_column(columns: Columns) -> int | None:
    """A temperature or a voltage is a stress only if that of use is given, or it comes in steps."""
    if named := [index for index, role in columns.named.items() if role == "stress"]:
        return named[0]
    has_steps = columns.has("duration") and columns.has("time", "failure_time")
    is_wanted = (
        has_steps
        or columns.has("use_stress")
        or columns.options.use_stress is not None
        or columns.options.steps is not None
    )
    found = columns.with_role("stress", "condition") if is_wanted else columns.with_role("stress")
    varying = [index for index in found if len(columns.codes(index)) > 1]
    if not varying and columns.options.use_stress is not None and (unknown := _possible_stresses(columns)):
        cause = "No column that varies is known as a stress."
        raise offer(cause, *(columns.as_role(index, "stress") for index in (*unknown, *found)))
    found = varying or (found if is_wanted else [])
    if len(found) > 1 and not varying:
        raise offer(
            "More than one column could hold the stress.", *(columns.as_role(index, "stress") for index in found)
        )
    return found[0] if found else None


def _possible_stresses(columns: Columns) -> list[int]:
    """Unknown numbers with a physical unit, or a few levels."""
    return [
        index
        for index in columns.with_role("", "share")
        if columns.is_numeric(index) and (columns.values(index) > 0).all() and columns.levels(index).max()
        if names_a_measure(columns.labels[index]) or columns.levels(index).max() < len(columns.table) / 2
    ]


def _require_one_stress(columns: Columns, stress: int) -> None:
    for other in columns.with_role("stress", "condition"):
        if other != stress and len(columns.codes(other)) > 1:
            both = (stress, other) if stress not in columns.named else (other,)
            cause = f"Both {columns.labels[stress]!r} and {columns.labels[other]!r} vary, and a law has one stress."
            raise offer(
                cause, *(choice for index in both for choice in one_level(columns, index)), *map(columns.left_out, both)
            )


def stress_settings(columns: Columns, stress: int, kind: str) -> dict[str, Any]:
    _require_one_stress(columns, stress)
    stated, take = columns.setting("use_stress"), columns.answers.take
    use_stress, unit, law = take("use_stress"), take("stress_unit"), take("law") or columns.setting("law")
    if use_stress is None and stated is None:
        pooled = [columns.left_out(stress, "Pool the stresses")] * (
            stress not in columns.named and not columns.has("duration")
        )
        may_be_constant = columns.has("duration") and columns.has("units", "count") and columns.options.steps is None
        choices = [*pooled, *STEPS_OR_NOT[:1] * may_be_constant]
        raise ask(f"{kind} needs the stress in service.", Topic.USE_STRESS, "…", choices=choices)
    unit = columns.header(stress).unit if unit is None else unit
    if folded(unit) in ("°f", "f"):
        raise DataError(
            f"Column {columns.labels[stress]!r} is in °F.", cure="Convert it to °C, and the use stress too."
        )
    is_a_swing = re.search(r"^(δ|∆|d|delta[ _]?)t(j|c|emp\w*)?\b|\b(rise|swing)\b", folded(columns.labels[stress]))
    if (
        law is None
        and not is_a_swing
        and (folded(unit) in ("°c", "c", "k") or re.search("temp|温度", folded(columns.labels[stress])))
    ):
        law = "arrhenius"
    columns.table.remarks.append(f"life follows the {law or 'power'} law")
    use_stress = cells.number(stated).read(None) if use_stress is None else use_stress
    return {"use_stress": use_stress, "law": law or "power", "stress_unit": unit}


def step_columns(columns: Columns) -> list[int]:
    return [index for index in columns.role if _STEP.search(folded(columns.labels[index]))]


def _sign_of_steps(columns: Columns, levels: Array, reading: Reading) -> str:
    """What suggests that the same units went from one stress to the next."""
    for index in step_columns(columns):
        if not differs_within(columns.levels(index), levels):
            return f"Column {columns.labels[index]!r} names a step for each stress"
    for index in columns.with_role("stress"):
        if re.search(r"\b(final|last|reached|step|at (fail\w*|break\w*))\b(?<!^last)", spaced(columns.labels[index])):
            return f"Column {columns.labels[index]!r} may be the last of several stresses"
    for index in columns.with_role("unit_id"):
        if columns.rise_within(index, levels) and differs_within(columns.levels(index), levels):
            return f"Column {columns.labels[index]!r} has the same unit at several stresses"
    units, failures = reading.columns.get("units"), reading.columns.get("failures")
    if units is None or failures is None or reading.rows is not None:
        return ""
    follow_on = (np.diff(levels) > 0).all() and rows_follow_on(units, failures)
    return "Each stress has the survivors of the one before" if follow_on else ""


def _require_constant_stress(columns: Columns, levels: Array, reading: Reading) -> None:
    system = columns.read_as("system")
    if system is not None and differs_within(columns.levels(system), levels):
        raise DataError(f"A unit in {columns.labels[system]!r} has more than one stress.", cure=STEPS_LAYOUT)
    if columns.options.steps is None and np.ptp(levels) > 0 and (sign := _sign_of_steps(columns, levels, reading)):
        raise offer(f"{sign}, as in a step-stress test.", *STEPS_OR_NOT, topic=Topic.STEPS)


def at_stresses(columns: Columns, stress: int, layout: Layout) -> Reading:
    """Each row's units stayed at one stress."""
    columns.role[stress] = "stress"
    settings, levels = stress_settings(columns, stress, "An accelerated test"), columns.numbers(stress, "stress")
    reading = layout.read(columns)
    _require_constant_stress(columns, levels, reading)

    def make(stress: Array, **arguments: object) -> Data:
        test = reading.make(**{name: value for name, value in arguments.items() if name not in settings})
        if not isinstance(test, LifeTest | GroupedTest):
            raise DataError("An accelerated test needs the time that each row ran.", cure="Add a column of times.")
        # The survivors beside a list of failures have no row in the table.
        if len(test.time) > len(stress) and np.ptp(stress):
            raise DataError("The units that did not fail have no stress.", cure="Give them a row at each stress.")
        return AcceleratedTest(test, np.resize(stress, len(test.time)), **settings)

    found = {**reading.columns, "stress": levels if reading.rows is None else levels[reading.rows]}
    label = columns.labels[stress]
    is_another_measure = names_a_measure(label) and not re.search(r"\b[cfk]\W*$", spaced(label))
    has_no_unit = not (settings["stress_unit"] or columns.header(stress).role or is_another_measure)
    on_the_law = Doubt(
        f"“{label}” got the power law, which is wrong for a temperature.",
        (Choice("It is a temperature", {"law": "arrhenius"}), Choice("It is another stress", {"law": "power"})),
    )
    return replace(
        reading,
        doubts=(
            *reading.doubts,
            *[on_the_law] * (has_no_unit and settings["law"] == "power" and not columns.options.law),
        ),
        kind=f"{reading.kind}, at constant stresses",
        make=make,
        columns=found,
        settings={**reading.settings, **settings},
        asks_about_the_rest=True,
    )
