"""What else a table can mean, whose rows were read as groups, as exposures or as trials."""

import re
from collections.abc import Iterator, Mapping

import numpy as np

from ...core.basics.arrays import Array
from .. import wording
from ..columns import Columns
from ..header_wording import names_a_running_total, names_demands
from ..headers import header
from ..questions import Choice, Doubt
from ..roles import DATED, holds_calendar_years
from ..vocabulary import spaced
from .of_rows import are_periods, of_added_rows
from .signs import lose_a_few, speaks_of_the_field

_OF_EACH_UNIT = re.compile(r"\b(each|per|age|avg|average|mean|duration|je|pro)\b")
_SUMMED = re.compile(r"\bcumulative\b|[a-z]{3}-(years|days|hours)\b")
_LOGGED = re.compile(r"\b(op|operat\w+|run|running|usage|flight|flying|logged|power\w*|service)\b|betrieb|运行")
_PERIOD = re.compile(r"period|quarter|qtr|phase|stage|point|interval")


def of_groups(columns: Columns, time: int, found: Mapping[str, Array], is_replaced: bool) -> tuple[Doubt, ...]:
    sizes, times, units, failures = columns.read_as("units"), found["time"], found["units"], found["failures"]
    if sizes is None:
        return ()
    return (
        *_demands(columns, time, sizes),
        *_totals(columns, time, sizes, times, units),
        *_none_failed(columns, time, sizes, units),
        *_most_failed(columns, units, failures),
        *_rows_of_their_own(columns, units, failures),
        *(() if is_replaced else _failure_times(columns, time)),
        *(() if is_replaced else _same_units(columns, sizes, times, units)),
        *on_replacement(columns, failures),
        *(of_added_rows(columns, units, failures) if np.ptp(times) == 0 else ()),
        *_same_units_in_each_period(columns, sizes, units),
        *(() if columns.options.failed_at else _failures_so_far(columns, failures, are_groups=True)),
    )


def of_exposure(columns: Columns, time: int, found: Mapping[str, Array]) -> Iterator[Doubt]:
    sizes, times, units = columns.read_as("units"), found["exposure"], found["units"]
    yield from of_added_rows(columns, times, found["failures"])
    yield from _failures_so_far(columns, found["failures"])
    if len(times) < 3:
        return
    if sizes is not None and units.min() > 1 and (are_periods(columns) or units.min() == units.max()):
        yield Doubt(
            f"“{columns.labels[sizes]}” was added up, and “{columns.labels[time]}” was not multiplied by it. "
            "If the rows are the same units, their count is too high."
        )
    if times.min() == times.max() and columns.header(time).role == "exposure":
        yield Doubt(
            f"“{columns.labels[time]}” was added up, but is the same in each row, as the length of one test is."
        )
    if (np.diff(found["failures"], prepend=0) == 1).all() and sizes is None:
        yield Doubt("The failures were added up, but rise by one from row to row, as if they were numbered.")
    if sizes is None and columns.named.get(time) != "exposure" and _goes_on(columns, times).all():
        yield Doubt(
            f"The times in “{columns.labels[time]}” were added up, but they rise as a running total does.",
            (
                columns.as_role(time, "exposure", "Each row has a total of its own"),
                columns.as_role(time, "cumulative_time", "It is the running total of one system"),
            ),
        )


def of_trials(columns: Columns, found: Mapping[str, Array]) -> Iterator[Doubt]:
    units, failures = found["units"], found["failures"]
    yield from _most_failed(columns, units, failures)
    yield from of_added_rows(columns, units, failures)
    yield from _failures_so_far(columns, failures)
    if len(units) > 3 and (np.diff(units) > 0).all() and (np.diff(failures) >= 0).all() and failures[-2] > 0:
        yield Doubt("The rows were added up, but they rise as running totals do. If so, only the last one counts.")
    sizes, dated = columns.read_as("units"), columns.with_role(*DATED)
    years = [index for index in columns.role if index not in dated and _tells_when(columns, index)]
    if years and columns.status is not None:
        yield Doubt(
            f"The rows were read as trials with no time, although “{columns.labels[years[0]]}” may give an age."
        )
    if len(dated) > 1:
        first, last = (columns.labels[index] for index in sorted(dated)[:2])
        yield Doubt(f"The rows were read as trials with no time, although “{first}” and “{last}” may give an age.")
    elif sizes is not None and speaks_of_the_field(columns, [sizes]):
        yield Doubt(f"No column gives a time, so each of the “{columns.labels[sizes]}” was read as one trial.")


def _tells_when(columns: Columns, index: int) -> bool:
    is_named_so = columns.header(index).role in ("start_date", "interval", "until") and not columns.is_numeric(index)
    return is_named_so or holds_calendar_years(columns.table, index)


def _failures_so_far(columns: Columns, failures: Array, are_groups: bool = False) -> Iterator[Doubt]:
    index = columns.read_as("failures")
    if index is None or len(failures) < 2 or not (np.diff(failures) >= 0).all():
        return
    if names_a_running_total(label := columns.labels[index]):
        cause = f"Each row was read as other units, and “{label}” was added up, but it may be a running total."
        choices = (
            columns.as_role(index, "cumulative_failures"),
            Choice("Each row is a group", {"failed_at": "unknown"}),
        )
        yield Doubt(cause, choices if are_groups else ())


def _same_units_in_each_period(columns: Columns, sizes: int, units: Array) -> Iterator[Doubt]:
    if are_periods(columns) and len(units) > 2 and units.min() > 0.9 * units.max() > 1:
        yield Doubt(
            f"“{columns.labels[sizes]}” was added up, but the rows may be periods in the life of the same units."
        )


def _demands(columns: Columns, time: int, sizes: int) -> Iterator[Doubt]:
    if names_demands(columns.labels[sizes]) and not {time, sizes} <= columns.named.keys():
        yield Doubt(
            f"Each of the “{columns.labels[sizes]}” was read as a unit that ran for the “{columns.labels[time]}”.",
            (columns.left_out(time, "They are trials, with no time"), columns.left_out(sizes, "Each row is one unit")),
            is_grave=True,
        )


def _totals(columns: Columns, time: int, sizes: int, times: Array, units: Array) -> Iterator[Doubt]:
    """Naming the time settles it, unless that answered another question, as it does where the units are unknown too."""
    is_settled = time in columns.named and columns.header(sizes).role
    if not is_settled and _may_be_totals(columns.labels[time], times, units):
        as_total = columns.as_role(time, "exposure", "It is the total of the row")
        yield Doubt(
            f"“{columns.labels[time]}” was read as the time of each unit, but may be the total of its row.",
            () if time in columns.named else (as_total, columns.as_role(time, "time", "Each unit ran that long")),
            is_grave=True,
        )


def can_be_totals(label: str, times: Array) -> bool:
    """The length of a test is a round number, and totals are not."""
    if not (times > 0).all() or _OF_EACH_UNIT.search(spaced(label)):
        return False
    leading_digits = times / 10 ** np.floor(np.log10(times) - 2)
    are_whole_days = (times % 24 == 0) & (times < 20_000)
    are_round = (are_whole_days | np.isclose(leading_digits / 5, np.round(leading_digits / 5))).mean() >= 0.5
    return bool(_SUMMED.search(spaced(label))) or not are_round


def _may_be_totals(label: str, times: Array, units: Array) -> bool:
    """They also grow with the units, or are logged in use."""
    if not (units > 0).all() or not (times > 0).all() or units.max() < 2 or _OF_EACH_UNIT.search(spaced(label)):
        return False
    are_in_proportion = len(np.unique(units)) > 2 and np.log(times / units).std() < 0.2 * np.log(times).std()
    if are_in_proportion or (times.min() > 1e5 and header(label).unit in ("h", "days", "km", "miles")):
        return True
    if not can_be_totals(label, times):
        return False
    is_named_so = _SUMMED.search(spaced(label)) or _LOGGED.search(spaced(label))
    return bool(is_named_so or np.log(times / units).std() < np.log(times).std() or times.min() > 1e5)


def _none_failed(columns: Columns, time: int, sizes: int, units: Array) -> Iterator[Doubt]:
    if columns.read_as("failures") is None and sizes in columns.guessed and not columns.named:
        choices = [columns.as_role(time, "suspension_time", "No unit failed")]
        if columns.holds_counts(time) and (columns.values(time) >= units).all():
            trials, passes = columns.labels[time], columns.labels[sizes]
            roles = {"units": trials, "survivors": passes}
            choices.append(Choice(f"“{trials}” are trials, and “{passes}” passed", {"columns": roles}))
        yield Doubt("No column is named for failures, so none were read.", tuple(choices), is_grave=True)


def _most_failed(columns: Columns, units: Array, failures: Array) -> Iterator[Doubt]:
    outcome = columns.read_as("failures")
    if outcome is None or columns.guessed.get(outcome) not in ("failures", "failed"):
        return
    if failures.sum() > units.sum() / 2:
        yield Doubt(
            f"“{columns.labels[outcome]}” was read as the failures, which is most of the units.",
            (columns.as_role(outcome, "failures"), columns.as_survivors(outcome)),
            is_grave=True,
        )


def _rows_of_their_own(columns: Columns, units: Array, failures: Array) -> Iterator[Doubt]:
    outcome = columns.read_as("failures")
    if outcome is None or columns.options.failed_at:
        return
    if failures.any() and not failures.all() and (units == failures)[failures > 0].all():
        yield Doubt(
            "The failed units have rows of their own, but were read as failing at some time before their row's.",
            (
                columns.as_role(outcome, "status", "They failed then"),
                Choice("They were found failed then", {"failed_at": "unknown"}),
            ),
        )


def _failure_times(columns: Columns, time: int) -> Iterator[Doubt]:
    for index in columns.with_role("failure_time"):
        if index != time:
            roles = {"failure_time": columns.labels[index], "suspension_time": columns.labels[time]}
            yield Doubt(
                f"The times in “{columns.labels[index]}” were not read.",
                (Choice("They are those of each group's failures", {"columns": roles}), columns.left_out(index)),
            )


def _same_units(columns: Columns, sizes: int, times: Array, units: Array) -> Iterator[Doubt]:
    """The times rise, perhaps lot by lot, and the units stay as many or lose a few."""
    has_known_header = columns.header(sizes).role or columns.header(sizes).guess
    if (sizes in columns.named and has_known_header) or columns.options.failed_at:
        return
    if np.isfinite(units[0]) and lose_a_few(units, _goes_on(columns, times), least_kept=0.75):
        one_batch = Choice("The same units, looked at again and again", {"units": int(units[0])})
        role = "survivors" if columns.role[sizes] == "survivors" else "units"
        separate = columns.as_role(sizes, role, "A separate group in each row")
        can_ask = sizes not in columns.named and columns.options.units is None and columns.has("failures", "failed")
        yield Doubt(
            "Each row was read as a separate group. If they are read-outs of the same units, these were counted again.",
            (one_batch, separate) if can_ask else (),
            is_grave=len(times) > 2,
        )


def _goes_on(columns: Columns, times: Array) -> Array:
    """For each row but the first: whether it is later than the one before, and nothing names it as another unit."""
    goes_on: Array = np.diff(times) > 0
    for index in columns.with_role("unit_id", "label", "group", "stress", "condition", ""):
        role, is_numeric = columns.role[index], columns.is_numeric(index)
        only_orders = (role == "label" and columns.numbers_the_rows(index)) or (not role and is_numeric)
        if not only_orders and index not in columns.used and not _PERIOD.search(spaced(columns.labels[index])):
            goes_on &= np.diff(columns.levels(index)) == 0
    return goes_on


def on_replacement(columns: Columns, failures: Array) -> Iterator[Doubt]:
    if columns.options.replacement is not None or columns.has("replacement") or not failures.any():
        return
    texts = (*columns.labels, *(aside.text for aside in columns.table.asides))
    if speaks_of_the_field(columns, columns.used) or any(wording.tells_of_replacing(spaced(text)) for text in texts):
        yield Doubt(
            "Failed units were read as not replaced or repaired, but they may have been.",
            (Choice("They were replaced", {"replacement": True}), Choice("They were not", {"replacement": False})),
        )
