"""A row for each group: units that ran for a time, a total exposure, or demands with no time."""

import math
import re

import numpy as np

from ...core.basics.arrays import Array
from ...core.basics.errors import Fault, Place
from ...core.basics.formats import given
from ...core.data.groups import GroupedTest
from ...core.data.trials import PassFailTest
from .. import cells
from ..columns import Columns
from ..doubts.of_groups import of_exposure, of_groups, of_trials
from ..questions import Choice, offer
from ..roles import DATED, holds_calendar_years
from ..status import read_status, status_column
from ..vocabulary import folded, spaced
from .layout import (
    Layout,
    Reading,
    counts,
    exposures,
    is_replaced,
    on_counting_again,
    require_no_hidden_failures,
    since_new,
    time_column,
)

_COUNTED = ("failures", "failed", "survivors")


def failures_and_units(columns: Columns) -> tuple[Array, Array]:
    index, survivors = columns.find("failures", "failed"), columns.find("survivors", "censored")
    failures = np.zeros(len(columns.table)) if index is None else columns.numbers(index, "failures")
    has_units, units = columns.has("units", "count"), counts(columns, "units")
    if has_units:
        _require_no_unlabelled_total(columns, units)
    if survivors is not None and not has_units:
        working = columns.numbers(survivors, "units")
        is_named_elsewhere = any(columns.header(i).guess in ("failures", "failed") for i in columns.with_role(""))
        if index is None and (survivors in columns.guessed or is_named_elsewhere):
            require_no_hidden_failures(columns, working)
        if index is None:
            _require_no_larger_size(columns, working)
        return failures, working + failures
    if survivors is not None and index is None:
        failures = units - columns.numbers(survivors, "failures")
    elif index is None:
        require_no_hidden_failures(columns, units)
        columns.table.remarks.append("no column holds failures, so there are none")
    return failures, units


def _require_no_larger_size(columns: Columns, survivors: Array) -> None:
    """Before the survivors are taken for all the units."""
    for index in columns.with_role(""):
        sizes = columns.values(index)
        is_much_alike = columns.holds_counts(index) and (sizes == survivors).any() and (sizes < 2 * survivors).all()
        may_be_all = columns.header(index).guess == "units" or is_much_alike
        if may_be_all and (sizes >= survivors).all() and (sizes > survivors).any():
            cause = f"Column {columns.labels[index]!r} has more units than survived."
            raise offer(cause, columns.as_role(index, "units", "The others failed"), columns.left_out(index))


def _require_no_unlabelled_total(columns: Columns, units: Array) -> None:
    if len(units) < 3 or units[-1] != units[:-1].sum():
        return
    for index in columns.with_role("", "label", "group", "unit_id"):
        *above, last = map(cells.is_blank, columns.table.columns[index])
        if last and not any(above):
            fault = Fault(
                "it is the sum of the rows above, and has no label.", "Label the row Total, or give it a name."
            )
            columns.faults[Place("units", len(units) - 1)] = fault


def _looks_like_a_total(columns: Columns, time: int, times: Array, units: Array) -> bool:
    """Any of four signs: the time's header speaks of a sum, or names the things that are counted, the units are only
    a guess, or each time is a multiple of its units by more than chance.
    """
    if re.search(r"\b(total|aggregated?|combined|summed|fleet)\b", spaced(columns.labels[time])):
        return True
    sizes = columns.find("count", "units")
    if (
        sizes in columns.guessed
        and time not in columns.guessed
        and not re.search("age|life|test|run", folded(columns.labels[time]))
    ):
        return True
    nouns = [set(re.findall(r"[^\W\d_]{3,}", folded(columns.labels[i]))) for i in (time, sizes) if i is not None]
    stems = [{word.removesuffix("s") for word in words} - {"test", "the", "per"} for words in nouns]
    if len(stems) == 2 and stems[0] & stems[1] and "per" not in nouns[0]:
        return True
    if not (units >= 1).all() or (times % units).any():
        return False
    # Round times are multiples of 2, 3 and 5 anyway.
    odd_parts = [n // math.gcd(n, 30**20) for n in map(int, np.unique(units)[:50])]
    return math.prod(odd_parts) > 30


def _require_no_survivors_as_units(columns: Columns, times: Array) -> None:
    """No group is tested for no time, but a count of survivors starts there."""
    sizes = columns.find("units", "count")
    if sizes is not None and len(times) > 1 and times[0] == 0 and not columns.has(*_COUNTED, "censored"):
        raise offer(
            f"Column {columns.labels[sizes]!r} starts at time 0, as a count of the units that still work does.",
            columns.as_role(sizes, "survivors"),
        )


def _require_no_failure_times_as_groups(columns: Columns, time: int) -> None:
    """Or the units of each row would be taken to have survived its failure time."""
    sizes = columns.find("units", "count")
    if columns.role[time] != "failure_time" or sizes is None:
        return
    for end in [index for index in columns.with_role("") if columns.header(index).guess == "time"][:1]:
        roles = {"failure_time": columns.labels[time], "suspension_time": columns.labels[end]}
        raise offer(
            f"Column {columns.labels[end]!r} may say when each group's test ended.",
            Choice("The units that did not fail ran until then", {"columns": roles}),
            columns.left_out(end),
        )
    if not columns.has(*_COUNTED, "censored"):
        is_one_size = len(columns.codes(sizes)) == 1
        whole_test = {"failure_time": columns.labels[time], "units": columns.labels[sizes]}
        raise offer(
            f"Column {columns.labels[sizes]!r} may count the failures at each time, or the units on test.",
            columns.as_role(sizes, "count", "That many failed then"),
            *[Choice("That many were on test, until the last failure", {"columns": whole_test})] * is_one_size,
        )


def _has_groups(columns: Columns) -> bool:
    time = time_column(columns)
    has_sizes = columns.has("units", "count", "survivors", "censored")
    if time is None or not has_sizes or (columns.role[time] == "duration" and columns.has("exposure")):
        return False
    return columns.has(*_COUNTED, "units", "suspension_time") or bool(columns.named) or columns.has("censored")


def _groups(columns: Columns) -> Reading:
    time = time_column(columns)
    assert time is not None
    _require_no_failure_times_as_groups(columns, time)
    failures, units = failures_and_units(columns)
    times = columns.numbers(time, "time", timed=True)
    _require_no_survivors_as_units(columns, times)
    if time not in columns.named and not columns.has("exposure") and _looks_like_a_total(columns, time, times, units):
        each = f"Each unit ran that long, such as {given(np.nan_to_num(times[0]))} in the first row"
        raise offer(
            f"Column {columns.labels[time]!r} may hold the time of each unit, or the total of its row.",
            columns.as_role(time, "exposure", "It is the total of the row"),
            columns.as_role(time, "time", each),
        )
    usual = "unknown" if columns.options.asks_always else "start"
    failed_at = columns.answers.take("failed_at") or columns.setting("failed_at") or usual
    if failed_at == "stated" and columns.options.asks_always:
        failed_at = usual  # A form keeps the answer that it got while the rows were read as units.
    found, replaced = {"time": times, "units": units, "failures": failures}, is_replaced(columns)
    if failures.any():
        columns.table.remarks.append(f"failed units were {'' if replaced else 'not '}replaced")
    return Reading(
        "groups of units",
        GroupedTest,
        found,
        asks_about_the_rest=False,
        notes=on_counting_again(units, failures),
        settings={"replacement": replaced, "failed_at": failed_at},
        doubts=of_groups(columns, time, found, replaced),
    )


def _total_column(columns: Columns) -> int | None:
    total = columns.find("exposure")
    return time_column(columns) if total is None else total


def _has_exposure(columns: Columns) -> bool:
    is_counted = columns.has(*_COUNTED, "units", "suspension_time") or (
        columns.has("count") and columns.has("exposure")
    )
    return _total_column(columns) is not None and is_counted


def _exposure(columns: Columns) -> Reading:
    total = _total_column(columns)
    assert total is not None
    failures, units = failures_and_units(columns)
    times = since_new(columns, columns.numbers(total, "time", timed=True))
    is_running = re.search("cum|累计", folded(columns.labels[total])) and len(times) > 2 and (np.diff(times) > 0).all()
    if is_running and total not in columns.named:
        raise offer(
            f"Column {columns.labels[total]!r} rises from row to row, and may be a running total.",
            columns.as_role(total, "cumulative_time", "It is a running total"),
            columns.as_role(total, "exposure", "Each row has a total of its own"),
        )
    is_guessed = columns.guessed.keys() & columns.used and total not in columns.named
    if is_guessed and columns.units == {"rounds"} and "units" not in columns.used.values():
        raise offer(
            f"Column {columns.labels[total]!r} may count one-shot items, or the use that one unit had.",
            columns.as_role(total, "units", "Each is a unit"),
            columns.as_role(total, "exposure", "It is the use that a unit had"),
        )
    if columns.options.replacement:
        columns.answers.take("replacement")
    found = {"exposure": times, "units": units, "failures": failures}
    in_doubt = tuple(of_exposure(columns, total, found))
    return Reading("failures with exposure", exposures, found, asks_about_the_rest=False, doubts=in_doubt)


def _has_trials(columns: Columns) -> bool:
    if _total_column(columns) is not None:
        return False
    if status_column(columns) is None:
        has_sizes, has_passes = columns.has("units", "count"), columns.has("survivors", "censored")
        return (has_sizes and has_passes) or ((has_sizes or has_passes) and columns.has(*_COUNTED))
    # A status has a time, unless no column can be one.
    others = [index for index in columns.with_role("", "other", "label") if np.isfinite(columns.values(index)).any()]
    years = [index for index in columns.role if holds_calendar_years(columns.table, index)]
    is_dated = len(columns.with_role(*DATED)) > 1 or len(years) > 1
    is_timed = any(columns.header(index).guess == "time" for index in columns.with_role(""))
    return not is_dated and not is_timed and all(map(columns.numbers_the_rows, others))


def _trials(columns: Columns) -> Reading:
    status = status_column(columns)
    if status is None:
        failures, units = failures_and_units(columns)
    else:
        failed, units = read_status(columns, status).failed, counts(columns, "units")
        sizes = columns.find("count", "units")
        if sizes is not None and sizes not in columns.named and failed.sum() > 1 and units[failed].min() > 100:
            cause = f"Column {columns.labels[sizes]!r} may count trials, or the cycles that one unit ran."
            raise offer(cause, columns.as_role(sizes, "time"), columns.as_role(sizes, "units"))
        failures = units * failed
    found = {"units": units, "failures": failures}
    return Reading("trials with no time", _pass_fail, found, doubts=tuple(of_trials(columns, found)))


def _pass_fail(units: Array, failures: Array, time_unit: str) -> PassFailTest:
    return PassFailTest(units, failures)


_SIZES = ("units", "count", "failures", "survivors")
GROUPS = Layout(("time", "duration", "suspension_time", "failure_time", *_SIZES), _has_groups, _groups)
EXPOSURE = Layout(("exposure", "time", "duration", "suspension_time", "start_meter", *_SIZES), _has_exposure, _exposure)
TRIALS = Layout(("status", *_SIZES), _has_trials, _trials)
