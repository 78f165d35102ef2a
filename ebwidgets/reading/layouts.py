"""Which kind of test a table describes, from the roles of its columns."""

from copy import deepcopy
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ..core.basics.arrays import Array
from ..core.basics.errors import DataError, Fault, Place, faults_of, table_error
from ..core.data.accelerated import AcceleratedTest
from ..core.data.base import Data, times_of
from ..core.data.groups import GroupedTest
from ..core.data.records import LifeTest
from ..core.data.steps import StepStressTest
from ..core.data.trials import PassFailTest
from . import cells
from .columns import Columns
from .inspections import has_inspections_or_entry, inspections
from .options import Options, Reading
from .questions import Topic, ask
from .vocabulary import STATUS_WORDS, folded, header


def _as_given(code: str | None) -> Any:
    """A number for a constructor to check."""
    return cells.number(code).read(None)


def _replacement(columns: Columns, options: Options) -> bool:
    stated = columns.setting("replacement")
    return STATUS_WORDS.get(stated or "") == "yes" if options.replacement is None else options.replacement


def _counts(columns: Columns, name: str = "count") -> Array | int:
    index = columns.find("count", "units")
    if index is None:
        return 1
    counts = columns.numbers(index, name)
    vague = name == "count" and folded(columns.labels[index]) in ("number", "n") and not columns.chosen
    if vague and len(counts) > 2 and (np.diff(counts) == 1).all():
        raise columns.ask(f"Column {columns.labels[index]!r} may count units or only number the rows.")
    return counts


def _has_group_sizes(columns: Columns) -> bool:
    passed = [code for index in columns.roles.get("censored", []) for code in columns.codes(index)]
    return columns.find("units", "survivors") is not None or any(x.isdigit() and x not in ("0", "1") for x in passed)


def _status_column(columns: Columns) -> int | None:
    """A column named "failed" counts failures if it stands beside units, or goes above 1."""
    for role in ("failures", "failed"):
        if (index := columns.find(role)) is not None and (codes := columns.codes(index)):
            if not any(map(cells.is_number, codes)):
                return index
            if role == "failures" or _has_group_sizes(columns) or not codes <= {"0", "1"}:
                return None
    # Of two such columns, one that says what its codes mean is the safer.
    return columns.find("event", "failed", "censored", "status")


def _records(columns: Columns, options: Options, time: int) -> tuple[Array, Array, Array | int]:
    if (status := _status_column(columns)) is not None:
        times, failed = (
            columns.numbers(time, "time", timed=True, marks=True),
            columns.failed(status, options.failed_code),
        )
        for row in np.flatnonzero(failed & columns.suspended(time))[:20]:
            columns.faults[Place("time", int(row))] = Fault(
                "its + marks a suspension, but its status is a failure.", "Correct one."
            )
    else:
        times, failed = columns.numbers(time, "time", timed=True, marks=True), ~columns.suspended(time)
        if failed.all():
            _require_no_hidden_failures(columns, 1)
        columns.table.remarks.append("each time is a failure" + ("" if failed.all() else " unless marked +"))
    return times, failed, _counts(columns)


def _two_lists(columns: Columns, failures: int | None, suspensions: int | None) -> Reading:
    lists = [
        np.zeros(0) if index is None else columns.numbers(index, name, timed=True)
        for index, name in ((failures, "failure times"), (suspensions, "suspension times"))
    ]
    failed, suspended = (times[~np.isnan(times)] for times in lists)
    status = np.arange(len(failed) + len(suspended)) < len(failed)
    return "lists of failure and suspension times", lambda **unit: LifeTest(
        np.append(failed, suspended), status, **unit
    )


def _require_no_hidden_failures(columns: Columns, units: Array | int) -> None:
    """Before all units are taken to have survived, or to have failed."""
    for role in ("", "share", "label"):
        for index in columns.roles.get(role, []):
            codes = columns.codes(index)
            counts = codes and all(code.isdecimal() and float(code) <= np.max(units) for code in codes)
            if role == "share" or (counts and not role) or codes & (set(STATUS_WORDS) - {"0", "1", "ok", *"cjnpty"}):
                raise columns.ask(f"No column is named for failures, but {columns.labels[index]!r} may hold them.")


def _require_no_unlabelled_total(columns: Columns, units: Array | int) -> None:
    if isinstance(units, int) or len(units) < 3 or units[-1] != units[:-1].sum():
        return
    for index in (*columns.roles.get("", []), *columns.roles.get("label", [])):
        *above, last = map(cells.is_blank, columns.table.columns[index])
        if last and not any(above):
            fault = Fault(
                "it is the sum of the rows above, and has no label.", "Label the row Total, or give it a name."
            )
            columns.faults[Place("units", len(units) - 1)] = fault


def _grouped(columns: Columns, options: Options, time: int | None) -> Reading:
    failures_column, exposure = columns.find("failures", "failed"), columns.find("exposure")
    failures = 0 if failures_column is None else columns.numbers(failures_column, "failures")
    survivors = columns.find("survivors", "censored")
    has_units = columns.find("units", "count") is not None
    units = _counts(columns, "units")
    _require_no_unlabelled_total(columns, units)
    if not has_units and survivors is not None:
        units, has_units = columns.numbers(survivors, "units") + failures, True
    elif survivors is not None and failures_column is None:
        failures = units - columns.numbers(survivors, "failures")
    elif failures_column is None:
        _require_no_hidden_failures(columns, units)
        columns.table.remarks.append("no column holds failures, so there are none")
    if time is not None and has_units:
        if not columns.chosen and "demands" in map(folded, columns.labels):
            raise columns.ask(f"Demands have no test time, so {columns.labels[time]!r} may only label the rows.")
        times, replaced = columns.numbers(time, "time", timed=True), _replacement(columns, options)
        failed_at = options.failed_at or columns.setting("failed_at") or "start"
        return "groups of units", partial(
            GroupedTest, times, units, failures, replacement=replaced, failed_at=failed_at
        )
    total = exposure if time is None else time
    assert total is not None
    each = columns.numbers(total, "time", timed=True) / np.maximum(units, 1)
    return "failures with exposure", lambda **unit: GroupedTest(each, units, failures, replacement=True, **unit)


def _stress_settings(columns: Columns, options: Options, stress: int, kind: str) -> dict[str, Any]:
    stated = columns.setting("use_stress")
    if options.use_stress is None and stated is None:
        raise ask(f"{kind} needs the stress in service.", Topic.USE_STRESS, "…")
    unit = header(columns.table.names[stress]).unit if options.stress_unit is None else options.stress_unit
    law = options.law or columns.setting("law")
    if law is None and (folded(unit) in ("°c", "c", "k") or "temp" in folded(columns.labels[stress])):
        law = "arrhenius"
    columns.table.remarks.append(f"life follows the {law or 'power'} law")
    use_stress = _as_given(stated) if options.use_stress is None else options.use_stress
    return {"use_stress": use_stress, "law": law or "power", "stress_unit": unit}


def _steps(columns: Columns, options: Options, stress: int) -> Reading:
    settings = _stress_settings(columns, options, stress, "A step-stress table")
    levels, index = columns.numbers(stress, "stress"), columns.find("duration")
    lengths = None if index is None else columns.numbers(index, "duration", timed=True)
    if (time := columns.find("time", "failure_time")) is None:
        raise columns.ask("A step-stress table needs the times of its failures.")
    if _status_column(columns) is None and not columns.suspended(time).any():
        if (units := columns.setting("units", "count")) is None:
            raise columns.ask("A step-stress table needs a status for each unit, or the units on test.")
        lists, total = columns.lists(time, "failure_times"), _as_given(units)
        return "steps of stress", lambda **unit: StepStressTest(total, levels, lengths, lists, **settings, **unit)
    records = _records(columns, options, time)
    return "a step-stress test", lambda **unit: _stepped(levels, lengths, records, {**settings, **unit})


def _stepped(levels: Array, lengths: Array | None, records: tuple[Array, Array, Any], settings: dict[str, Any]) -> Data:
    time, failed, count = records
    # A row with a count of 0 only names a step in which nothing failed.
    empty = np.broadcast_to(count == 0, time.shape)
    checked = LifeTest(np.where(empty, 0, time), failed, np.where(empty, 1, count))
    count = np.where(empty, 0, checked.count)
    if np.isnan(levels).any():
        raise table_error(
            {Place("stress", int(np.isnan(levels).argmax())): Fault("missing.", "Enter it in every row.")}
        )
    steps, first, step = np.unique(levels, return_index=True, return_inverse=True)
    if len(steps) > 100 or count[failed].sum() > 1e6:
        raise DataError("A step-stress test can have up to 100 steps and a million failures.")
    if lengths is not None and len(odd := np.flatnonzero(lengths != lengths[first][step])):
        raise table_error(
            {Place("duration", int(odd[0])): Fault("missing, or not the same in every row of this step.")}
        )
    lists = [np.repeat(checked.time[rows], count[rows]) for rows in (failed & (step == i) for i in range(len(steps)))]
    try:
        data = StepStressTest(int(count.sum()), steps, None if lengths is None else lengths[first], lists, **settings)
    except DataError as error:
        latest = [int(np.argmax(np.where(failed & (step == i), time, -1))) for i in range(len(steps))]
        places = {
            Place(name, None if row is None else latest[row]): fault for (name, row), fault in faults_of(error).items()
        }
        raise table_error(places) if places else error from None
    at_end = (step == len(steps) - 1) & (np.isclose(time, data.duration[-1]) | np.isclose(time, times_of(data)[-1]))
    if len(early := np.flatnonzero(~failed & ~empty & ~at_end)):
        fault = Fault(
            "this unit left before the end of the last step.", "The step-stress model needs all to stay or fail."
        )
        raise table_error({Place("time", int(early[0])): fault})
    return data


def _stress_column(columns: Columns, options: Options) -> int | None:
    has_steps = columns.find("duration") is not None and columns.find("time", "failure_time") is not None
    if options.use_stress is not None or has_steps or columns.find("use_stress") is not None:
        return columns.find("stress", "condition")
    index = columns.find("stress")
    return index if index is not None and len(columns.codes(index)) > 1 else None


def _trials(columns: Columns) -> Reading | None:
    units, failures = columns.find("units"), columns.find("failures", "failed")
    if units is None or failures is None:
        return None
    counts = columns.numbers(units, "units"), columns.numbers(failures, "failures")
    return "trials with no time", lambda **_: PassFailTest(*counts)


def layout_of(columns: Columns, options: Options) -> Reading:
    for index in columns.roles.get("interval", []):
        if any(map(cells.is_number, columns.codes(index))):
            roles = "the last good time of an interval (last_good) or an age at entry (entered)"
            raise columns.ask(f"Column {columns.labels[index]!r} may hold {roles}.")
    stress = _stress_column(columns, options)
    if stress is None:
        return _at_one_stress(columns, options)
    return (_steps if _has_steps(columns, options, stress) else _constant_stresses)(columns, options, stress)


def _has_steps(columns: Columns, options: Options, stress: int) -> bool:
    """With no durations, units that can be a type-II step-stress test are taken for one, and the reading says so."""
    status = _status_column(columns)
    if options.steps is not None:
        return options.steps
    if columns.setting("layout") or has_inspections_or_entry(columns, status):
        return False
    if columns.find("duration") is not None:
        return True
    time = columns.find("time", "failure_time")
    if status is None and (time is None or not columns.suspended(time).any()):
        # Failure times beside the units on test make a row for each step.
        return columns.find("failure_time") is not None and columns.find("units", "count") is not None
    trial = deepcopy(columns, {id(columns.table): replace(columns.table, remarks=[])})
    try:
        data = _steps(trial, options, stress)[1](time_unit="h")
    except DataError:
        return False
    assert isinstance(data, StepStressTest)
    if data.use_stress < data.stress[0]:
        columns.table.remarks.append("if each unit stayed at one stress instead, say that there are no steps")
    return bool(data.use_stress < data.stress[0])


def _constant_stresses(columns: Columns, options: Options, stress: int) -> Reading:
    settings = _stress_settings(columns, options, stress, "An accelerated test")
    levels = columns.numbers(stress, "stress")
    kind, make_test = _at_one_stress(columns, options)
    if "suspension times" in columns.used.values():
        raise DataError("Two lists of times cannot share one column of stresses.", cure="Give each unit a row.")

    def make(**unit: str) -> Data:
        test = make_test(**unit)
        if not isinstance(test, LifeTest | GroupedTest):
            raise DataError("An accelerated test needs the time that each row ran.", cure="Add a column of times.")
        # The survivors of a type-II test have no row in the table.
        return AcceleratedTest(test, np.resize(levels, len(test.time)), **settings)

    return f"{kind}, at constant stresses", make


def _at_one_stress(columns: Columns, options: Options) -> Reading:
    status = _status_column(columns)
    if has_inspections_or_entry(columns, status):
        reading = inspections(columns, options, status, _counts(columns))
        columns.require_all_used()
        return reading
    return _by_time(columns, options)


def _by_time(columns: Columns, options: Options) -> Reading:
    find = columns.find
    if columns.setting("layout") == "type ii" and (failures := find("failure_time")) is not None:
        times, units = columns.numbers(failures, "time", timed=True), _as_given(columns.setting("units"))
        replaced = _replacement(columns, options)
        return "a type-II test", lambda **unit: LifeTest.type_ii(times, units, replacement=replaced, **unit)
    time = find("time", "duration")
    if time is None and find("exposure") is None:
        suspensions = find("suspension_time") if "suspension_time" in columns.roles else find("censored")
        is_status = suspensions is not None and columns.codes(suspensions) <= set(STATUS_WORDS)
        if suspensions is not None and not is_status and find("failure_time", "failures") is not None:
            return _two_lists(columns, find("failure_time", "failures"), suspensions)
        time = find("failure_time", "suspension_time")
        if time is None:
            trials = _trials(columns)
            if trials is None or (not columns.chosen and len(columns.used) < sum(map(bool, columns.table.names))):
                raise columns.ask("No column is named for the time.")
            return trials
    return _by_row(columns, options, time)


def _by_row(columns: Columns, options: Options, time: int | None) -> Reading:
    find = columns.find
    age = find("exposure") if time is None else time
    assert age is not None
    counted = find("failures", "failed", "survivors") is not None
    only_failures = age == find("failure_time") and not counted and find("units") is None
    if _status_column(columns) is not None or columns.suspended(age).any() or only_failures:
        records = _records(columns, options, age)
        return "a record for each failure or suspension", lambda **unit: LifeTest(*records, **unit)
    if not counted and find("units") is None and age != find("suspension_time") and not columns.chosen:
        raise columns.ask(
            "No column says which units failed. If each time is a failure, give its column as failure_time."
        )
    if find("failures", "failed", "survivors", "units", "count", "suspension_time") is None:
        raise columns.ask("Choose a column for the status, the failures or the units too.")
    return _grouped(columns, options, time)
