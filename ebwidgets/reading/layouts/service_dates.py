"""A row for each unit, with the date on which it went into service and that on which it failed or was removed."""

import re
from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from ...core.basics.arrays import Array, floats
from ...core.basics.errors import Fault, Place
from ...core.data.groups import GroupedTest
from ...core.data.records import LifeTest
from .. import cells, dates, wording
from ..asides import dates_beside
from ..columns import Columns
from ..doubts.of_dates import of_service
from ..doubts.of_groups import on_replacement
from ..doubts.signs import FOUND_OR_FAILED_THEN
from ..evidence import TIMES
from ..questions import Choice, Doubt, Topic, ask, either, lacking_a_layout, offer
from ..status import read_status, status_column
from ..vocabulary import folded, spaced
from .groups import failures_and_units
from .layout import Layout, Reading, counts, exposures, is_replaced
from .records import unlisted_survivors, with_survivors
from .repairs import systems_of

_MADE = re.compile(r"manufact|mfg|buil[dt]|produc|made|order|purchas|birth|herstell|due|plan|warranty")
"""A date with one of these words is not one on which a unit was seen working."""
_OF_A_LOOK = re.compile(r"inspect|survey|check|tested|test date|updated|prüfung|检")


def _has_groups(columns: Columns) -> bool:
    return columns.has("units", "count") and columns.has("failures", "failed") and status_column(columns) is None


def _fits(columns: Columns) -> bool:
    start, end = columns.find("start_date"), columns.find("end_date", "removal_date")
    if start is None or end is None:
        is_all_the_time = start is not None and _has_groups(columns) and not columns.has(*TIMES, "cumulative_time")
        return start in columns.named or end in columns.named or is_all_the_time
    meter = columns.find("time", "failure_time", "duration", "exposure")
    if meter is not None:
        by_dates = {"start_date": columns.labels[start]}
        raise offer(
            f"The age can be taken from the dates or from {columns.labels[meter]!r}.",
            Choice("From the dates", {"columns": by_dates}),
            columns.as_role(meter, columns.role[meter], f"From “{columns.labels[meter]}”"),
        )
    return True


def _is_day_first(columns: Columns, both_ways: list[Array]) -> bool:
    told = columns.answers.take("day_first")
    day_first, month_first = np.concatenate(both_ways).T
    only_day, only_month = (
        (np.isnan(month_first) > np.isnan(day_first)).any(),
        (np.isnan(day_first) > np.isnan(month_first)).any(),
    )
    if told is not None or only_day != only_month:
        return bool(only_day if told is None else told)
    if only_day or (np.abs(day_first - month_first) > 0).any():
        raise offer(
            "The dates can be read with the day or the month first.",
            Choice("Day first: 1/2 is in February", {"day_first": True}),
            Choice("Month first: 1/2 is in January", {"day_first": False}),
            topic=Topic.DAY_FIRST,
        )
    return True


def _days(columns: Columns, indices: dict[str, int]) -> dict[str, Array]:
    """NaN where a cell is blank."""
    distinct = {name: columns.table.distinct(index) for name, index in indices.items()}
    both_ways = {
        name: floats(list(map(dates.readings_in_a_date_column, found))) for name, (_, found) in distinct.items()
    }
    way, days = 0 if _is_day_first(columns, list(both_ways.values())) else 1, {}
    for name, (positions, found) in distinct.items():
        columns.used[indices[name]] = name
        is_filled = np.array([cells.code(cell) not in ("", *cells.DASHES) for cell in found])
        columns.mark(
            indices[name], is_filled & np.isnan(both_ways[name][:, way]), Fault("{} is not a date.", "Correct it.")
        )
        days[name] = both_ways[name][positions, way]
    if any(dates.lacks_its_day(cell) for _, found in distinct.values() for cell in found):
        columns.table.remarks.append("a date with no day is the first of its month")
    return days


def _as_of(columns: Columns, is_needed: bool, *others: Choice) -> float:
    told = columns.answers.take("as_of")
    if told is None and is_needed:
        cause = "Units with no end date are still running. Up to which date were they watched?"
        named = [Choice(f"Up to {day}, which the file names", {"as_of": day}) for day in dates_beside(columns)[-1:]]
        raise ask(cause, Topic.AS_OF, "'YYYY-MM-DD'", choices=others, likely=named)
    day_first, month_first = dates.readings(told)
    if told is not None and day_first != month_first:
        raise ask(f"{told!r} is not a date with its year first.", Topic.AS_OF, "'YYYY-MM-DD'")
    return day_first


def _require_no_last_sight(columns: Columns, is_running: Array) -> None:
    """Before the running units are all taken to have been watched up to one date."""
    for index in columns.with_role("date") if not columns.has("removal_date") else ():
        if (columns.filled(index) & is_running).any() and not _MADE.search(folded(columns.labels[index])):
            raise offer(
                f"Column {columns.labels[index]!r} may say when the running units were last seen.",
                columns.as_role(index, "removal_date"),
                columns.left_out(index),
            )


def _were_only_found(columns: Columns, cause: str, *choices: Choice) -> bool:
    """Whether the failures came at some time before their dates. It asks, until `failed_at` says."""
    if (failed_at := columns.answers.take("failed_at")) not in ("unknown", "stated"):
        raise either(cause, *choices)
    return bool(failed_at == "unknown")


def _last_good(columns: Columns, seen_before_failing: Array) -> Array | None:
    """Those dates, if the failures were only found at the next look."""
    if np.isnan(seen_before_failing).all():
        return None
    were_found = _were_only_found(
        columns,
        "A failed unit was last seen working before the date of its failure.",
        Choice("It failed at some time between the two dates", {"failed_at": "unknown"}),
        Choice("It failed on the later date", {"failed_at": "stated"}),
    )
    return seen_before_failing if were_found else None


def _is_one_look(columns: Columns, failed: Array) -> bool:
    """Whether the only later date is that of an inspection, at which some units were found failed."""
    later = [index for index, name in columns.used.items() if name in ("end_date", "removal_date")]
    if len(later) > 1 or not failed.any() or not _OF_A_LOOK.search(spaced(columns.labels[later[0]])):
        return False
    cause = f"Column {columns.labels[later[0]]!r} may say when a unit failed, or only when it was looked at."
    return _were_only_found(columns, cause, *FOUND_OR_FAILED_THEN)


def _of_running_units(columns: Columns, is_running: Array, has_ended: Array) -> Iterator[Doubt]:
    if columns.status is not None:
        codes = columns.levels(columns.status)
        for row in np.flatnonzero(has_ended & np.isin(codes, codes[is_running]) & columns.filled(columns.status))[:1]:
            yield Doubt(f"Row {row + 1} was read as ending at its last date, but has the status of the running units.")
        has_left = columns.rows_whose_code(columns.status, wording.tells_of_leaving)
        for row in np.flatnonzero(has_left & is_running)[:1]:
            status = columns.table.columns[columns.status][row]
            yield Doubt(f"Row {row + 1} was read as still running, but its status is “{status}”.")


def _repairs(columns: Columns, days: dict[str, Array], status: int | None) -> Reading:
    """Each row is a repair of a system, which runs until it is removed. One with no repair has a row with no date."""
    systems, never = systems_of(columns)[0], np.full(len(columns.table), np.nan)
    repairs = ~np.isnan(days.get("end_date", never))
    if status is not None and (columns.role[status] != "mode" or columns.options.failed_code):
        repairs &= read_status(columns, status).failed
    of_each = pd.DataFrame({"removal_date": never, "end_date": never, **days}).groupby(systems)
    start, last = of_each.min()["start_date"].to_numpy(), of_each.max()
    end = last["removal_date"].fillna(_as_of(columns, bool(last["removal_date"].isna().any()))).to_numpy()
    rows = np.unique(systems, return_index=True)[1]
    for row in rows[~(end >= np.fmax(start, last["end_date"])) | np.isnan(start)][:20]:
        fault = Fault("missing, or the system's dates run past its end.", "Correct them.")
        columns.faults.setdefault(Place("start_date", int(row)), fault)
    columns.units.add("days")
    found = {"exposure": end - start, "units": np.ones(len(rows)), "failures": np.bincount(systems, repairs)}
    return Reading("a dated log of repairs", exposures, found, rows, repairs=repairs)


def _groups(columns: Columns, days: dict[str, Array]) -> Reading:
    """The units of a row went into service together, and their failures were counted at a later date."""
    end = days.get("removal_date", np.full(len(columns.table), np.nan))
    _require_no_last_sight(columns, np.isnan(end))
    as_trials = columns.left_out(columns.with_role("start_date")[0], "They are trials, with no time")
    as_of = _as_of(columns, not columns.faults and bool(np.isnan(end).any()), as_trials)
    columns.units.add("days")
    failures, units = failures_and_units(columns)
    found = {"time": np.where(np.isnan(end), as_of, end) - days["start_date"], "units": units, "failures": failures}
    settings = {"replacement": is_replaced(columns), "failed_at": "unknown"}
    in_doubt = tuple(on_replacement(columns, failures))
    return Reading("groups with dates of service", GroupedTest, found, settings=settings, doubts=in_doubt)


def _read(columns: Columns) -> Reading:
    found = {name: columns.find(name) for name in ("start_date", "end_date", "removal_date")}
    indices = {name: index for name, index in found.items() if index is not None}
    if "start_date" in indices and "end_date" not in indices and _has_groups(columns):
        return _groups(columns, _days(columns, indices))
    if "start_date" not in indices or len(indices) < 2:
        missing = ("end_date", "removal_date") if "start_date" in indices else ("start_date",)
        choices = (columns.as_role(index, role) for index in columns.with_role("date")[:2] for role in missing)
        cause = "Dates need a column for the start of service, and one for the failure."
        raise lacking_a_layout(columns.ask(cause, *choices))
    status, days = status_column(columns), _days(columns, indices)
    if "unit_id" in columns.named.values():
        return _repairs(columns, days, status)
    never = np.full(len(columns.table), np.nan)
    failure, removal = days.get("end_date", never), days.get("removal_date", never)
    if status is not None and (columns.role[status] != "mode" or "end_date" not in days or columns.options.failed_code):
        failed = read_status(columns, status).failed
    elif "end_date" in days:
        failed = ~np.isnan(failure)
    else:
        index = indices["removal_date"]
        every_one = columns.as_role(index, "end_date", "Every removal was a failure")
        raise lacking_a_layout(columns.ask("No column says which removals were failures.", every_one))
    end = np.where(np.isnan(failure), removal, failure)
    is_running = np.isnan(end) & ~failed
    _require_no_last_sight(columns, is_running)
    as_of = _as_of(columns, not columns.faults and bool(is_running.any()))
    age = np.where(is_running, as_of, end) - days["start_date"]
    if len(age) > 1 and (age < 0).all():
        first, *last = (repr(columns.labels[index]) for index in indices.values())
        raise columns.ask(
            f"The dates in {first} come after those in {' and '.join(last)}, so they do not span a unit's service. "
            "A log of stops needs the system's age at each, and a row for its end."
        )
    faults = (
        (np.isnan(days["start_date"]), "start_date", Fault("missing.", "Enter when the unit went into service.")),
        (np.isnan(end) & failed, "end_date", Fault("missing.", "Enter when the unit failed.")),
        (age < 0, "start_date", Fault("it is after the unit's last date.", "Correct either.")),
        (end > as_of + 1, "end_date", Fault("it is after the date up to which units were watched.", "Correct either.")),
    )
    for rows, name, fault in faults:
        for row in np.flatnonzero(rows)[:20]:
            columns.faults.setdefault(Place(name, int(row)), fault)
    columns.units.add("days")
    found_ages = {"time": np.fmax(age, 0), "failed": failed, "count": counts(columns)}
    seen_before_failing = np.where(failed & (removal < failure), removal, np.nan)
    last_good = days["start_date"] if _is_one_look(columns, failed) else _last_good(columns, seen_before_failing)
    if last_good is not None:
        found_ages["last_good"] = last_good - days["start_date"]
    in_doubt = (
        *_of_running_units(columns, is_running, ~is_running & ~failed),
        *of_service(columns, days, days["start_date"] + age, failed),
    )
    survivors = unlisted_survivors(columns, found_ages) if failed.all() and last_good is None else None
    make = partial(with_survivors, *survivors) if survivors else LifeTest
    return Reading("dates of service", make, found_ages, np.arange(len(age)), doubts=in_doubt)


DATES = Layout(
    ("start_date", "end_date", "removal_date", "status", "count", "units", "failures", "unit_id"), _fits, _read
)
