"""The rule of the reader: no column goes unaccounted for.

A column that was not read is plainly harmless, or it is named to the user. If it can fill a role, the reader asks.
If it splits the rows into groups, or is unknown beside a layout that has always been read so, a call gets a note
on every estimate, and a widget asks.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import permutations

import numpy as np

from ..core.basics.arrays import Array
from ..core.basics.notes import Note
from .columns import Columns
from .layouts.layout import Reading
from .questions import Choice, offer
from .roles import DISPLACED, ROLES, STATUS_ROLES
from .selection import MOST_LEVELS, one_level
from .vocabulary import PLAIN_STATUS, STATUS_WORDS, TIME_UNITS, folded, header

_HARMLESS = ("remark", "date", "other", "share", "truncation", "start_date", "removal_date", "layout", "law")
_COUNTING = ("count", "units", "failures", "failed", "survivors", "at_risk", "cumulative_failures")
_NO_FAILURE = re.compile(r"\b(not? (a )?(\w+ )?(failure|fault)|nff|invalid)\b", re.IGNORECASE)
_AGES = ("last_good", "entered", "interval")
_TIMES = ("time", "exposure", "duration", "failure_time", "suspension_time", "read_out", "until")


def _tells_apart(levels: Array, failed: Array) -> bool:
    return bool(failed.any() and not failed.all() and not np.isin(levels[failed], levels[~failed]).any())


def _is_named_as_a_count(label: str) -> bool:
    return bool(re.search(r"\b(n|no|num|number|qty|count|pcs|anzahl)\b", folded(label).replace("_", " ")))


def _quoted(labels: Iterable[str]) -> str:
    return ", ".join(f"“{label}”" for label in labels)


class Account:
    def __init__(self, columns: Columns, reading: Reading, total_failures: int | None) -> None:
        self._columns, self._reading, self._total_failures = columns, reading, total_failures
        self.pooled: list[int] = []
        """The columns that split the rows into groups, which were pooled."""
        self.unknown: list[int] = []
        self._other_readings: list[Note] = []
        self._doubts: dict[int, tuple[str, list[Choice]]] = {}
        """The cause and the choices for each column that must be asked about, but may well not matter."""
        for index in range(len(columns.labels)):
            if index not in columns.used:
                self._judge(index)
        self._judge_dates()
        self._judge_remarks()
        if self._doubts:
            cause, choices = next(iter(self._doubts.values()))
            labels = [columns.labels[index] for index in self._doubts]
            all_at_once = Choice(f"Pool all the rows, and leave out {_quoted(labels)}", {"ignore": labels})
            raise offer(cause, *choices, *[all_at_once] * (len(labels) > 1))

    def _judge(self, index: int) -> None:
        columns = self._columns
        levels, label = columns.levels(index), columns.labels[index]
        if not levels.max():
            return
        role = self._role(index, levels)
        if index in columns.ignored:
            self.pooled += [index] * self._splits(index, role, levels)
            return
        may_count = self._may_count_the_units(index, role)
        # Units that all ran equally long are in proportion to their exposure, and yet do not repeat it.
        if role in _HARMLESS or (self._is_redundant(index, role) and not (may_count and _is_named_as_a_count(label))):
            return
        if may_count:
            self._doubt_the_exposure(index)
            return
        if choices := self._roles_that_it_can_fill(index, role):
            raise offer(f"Column {label!r} was not read, and may change the answer.", *choices, columns.left_out(index))
        is_numeric = np.isfinite(columns.values(index)).mean() > 0.5
        if self._splits(index, role, levels):
            self._pool(index)
        elif is_numeric and role not in ("unit_id", "label", "group", "mode", DISPLACED):
            self.unknown.append(index)
            if self._reading.asks_about_the_rest or columns.options.asks_always:
                choices = [*self._roles_that_are_missing(index), columns.left_out(index)]
                self._doubts[index] = f"Column {label!r} varies, and may change the answer.", choices

    def _role(self, index: int, levels: Array) -> str:
        """Its header's, unless it acts as a setting or as the mode of failure."""
        named = header(self._columns.table.names[index])
        role = self._columns.role.get(index, named.role)
        if role == "share" and self._is_a_setting(levels):
            return "condition"
        is_a_reason = not role and named.guess == "status" and self._columns.status is not None
        return "mode" if is_a_reason and np.isnan(self._columns.values(index)).all() else role

    def _pool(self, index: int) -> None:
        label = self._columns.labels[index]
        self.pooled.append(index)
        if self._may_name_systems(index):
            said = f"Each row was read as a unit of its own, but “{label}” may name systems that were repaired."
            self._other_readings.append(Note("reading", said))
        if self._columns.options.asks_always:
            self._doubts[index] = f"Column {label!r} splits the rows into groups.", self._ways_with_groups(index)

    def _is_a_setting(self, levels: Array) -> bool:
        """A rate or a ratio that was set, such as a strain rate, and not worked out from the failures."""
        failed = self._has_failures if self._failed is None else self._failed
        if failed is None or levels.max() + 1 > len(levels) / 2:
            return False
        return bool(np.isin(levels[failed], levels[~failed]).any() or (self._failed is not None and failed.all()))

    def _may_count_the_units(self, index: int, role: str) -> bool:
        """An exposure with no units takes each row for one unit, which a column of counts can belie."""
        columns, read = self._columns, self._reading.columns
        if self._has_failures is None or "exposure" not in read or "units" in columns.used.values():
            return False
        is_enough = columns.holds_counts(index) and (columns.values(index) >= read["failures"]).all()
        return role in ("", DISPLACED) and (bool(is_enough) or self._is_worded_as_survivors(index))

    def _is_worded_as_survivors(self, index: int) -> bool:
        return header(self._columns.table.names[index]).guess == "survivors" and self._columns.holds_counts(index)

    def _doubt_the_exposure(self, index: int) -> None:
        columns, label = self._columns, self._columns.labels[index]
        cause = f"Each row was read as one unit, but “{label}” may count units."
        self._other_readings.append(Note("reading", cause))
        # A table whose headers had to be guessed has not always been read so.
        is_guessed = columns.guessed.keys() & columns.used or self._is_worded_as_survivors(index)
        if self._reading.asks_about_the_rest or columns.options.asks_always or is_guessed:
            can_be_all = bool((columns.values(index) >= self._reading.columns["failures"]).all())
            working = columns.as_role(index, "survivors", f"“{label}” counts those that still work")
            choices = [*[columns.as_role(index, "units")] * can_be_all, working, columns.left_out(index)]
            self._doubts[index] = cause, choices

    def _may_name_systems(self, index: int) -> bool:
        if self._failed is None or "count" in self._columns.used.values() or "time" not in self._reading.columns:
            return False
        if (np.bincount(self._columns.levels(index), ~self._failed) > 1).any():
            return False  # A system's record ends only once.
        ages = self._reading.columns["time"]
        return not (np.diff(ages) >= 0).all() and index in self._columns.possible_systems(ages)

    def _judge_dates(self) -> None:
        """A date of entering service and a later one give an age, which may not be the time that was read."""
        columns = self._columns
        starts, ends = columns.with_role("start_date"), columns.with_role("date")
        time = next((index for index, name in columns.used.items() if name == "time"), None)
        if not starts or not ends or self._failed is None or time is None or time in columns.named:
            return
        start, end = columns.labels[starts[0]], columns.labels[ends[-1]]
        cause = f"The age was taken from “{columns.labels[time]}”, and not from the dates in “{start}” and “{end}”."
        self._other_readings.append(Note("reading", cause))
        if columns.options.asks_always:
            by_dates = Choice("Take it from the dates", {"columns": {"start_date": start, "end_date": end}})
            self._doubts[ends[-1]] = cause, [by_dates, columns.left_out(ends[-1], "Leave the dates out")]

    def _judge_remarks(self) -> None:
        """A remark is harmless, unless it takes back a failure."""
        columns, failed = self._columns, self._failed
        for index in columns.with_role("remark") if failed is not None else ():
            positions, found = columns.table.distinct(index)
            denying = [i for i in np.unique(positions[failed]) if _NO_FAILURE.search(str(found[i]))]
            rows = np.flatnonzero(np.isin(positions, denying) & failed)
            if index not in columns.used and rows.size:
                said = f"Row {rows[0] + 1} was read as a failure, but its “{columns.labels[index]}” may say otherwise."
                self._other_readings.append(Note("reading", said))

    def _roles_that_are_missing(self, index: int) -> Iterator[Choice]:
        """Trials have no time, and an exposure may have no units."""
        columns, read = self._columns, self._reading.columns
        if set(read) == {"units", "failures"}:
            yield columns.as_role(index, "time")
        elif self._has_failures is not None and "units" not in columns.used.values() and columns.holds_counts(index):
            yield columns.as_role(index, "units")

    def _ways_with_groups(self, index: int) -> list[Choice]:
        columns = self._columns
        if self._role(index, columns.levels(index)) == "mode":
            some = columns.as_role(index, "status", "Choose the modes that count")
            return [some, columns.left_out(index, "Count every mode")]
        as_stress = columns.as_role(index, "stress", "It is the stress of an accelerated test")
        return [
            *[as_stress] * (columns.role[index] == "condition"),
            *[columns.as_systems(index)] * self._may_name_systems(index),
            *one_level(columns, index),
            columns.left_out(index, "Pool all the rows"),
        ]

    @property
    def _failed(self) -> Array | None:
        """For each of the table's rows, if they are records."""
        rows, failed = self._reading.rows, self._reading.columns.get("failed")
        return failed if failed is not None and (rows is None or len(rows) == len(self._columns.table)) else None

    @property
    def _has_failures(self) -> Array | None:
        """For each of the table's rows, if they are groups."""
        failures = self._reading.columns.get("failures")
        return failures > 0 if failures is not None and self._reading.rows is None else None

    def _splits(self, index: int, role: str, levels: Array) -> bool:
        if role == "mode" and self._failed is not None:
            return len(np.unique(levels[self._failed])) > 1
        count, is_text = levels.max() + 1, np.isnan(self._columns.values(index)).all()
        if role in ("stress", "condition") or (role == "group" and count <= MOST_LEVELS):
            return True
        if role in (*_HARMLESS, *_TIMES, *_COUNTING, DISPLACED):
            return False
        written = np.bincount(levels[self._columns.filled(index)])
        if np.count_nonzero(written) > 1 and written.max() == 1:
            return False  # Each row that has an entry has its own.
        return bool(count < len(levels) and (count <= len(levels) / 2 or (is_text and count <= MOST_LEVELS)))

    def _is_redundant(self, index: int, role: str) -> bool:
        """Whether it only numbers the rows, or repeats what the columns that were read say."""
        columns = self._columns
        values, codes = columns.values(index), columns.codes(index)
        if self._failed is not None and (role in STATUS_ROLES[:-1] or (role != "group" and codes <= set(STATUS_WORDS))):
            return self._agrees_with_the_status(index, role)
        if role in STATUS_ROLES[:-1] and self._has_failures is not None:
            levels = columns.levels(index)
            return _tells_apart(levels, self._has_failures)
        if not np.isfinite(values).all():
            return False
        if len(values) > 2 and (np.diff(values) == 1).all() and role not in (*_COUNTING, *_AGES):
            return True
        if role in ("failures", "failed") and values.sum() == self._total_failures:
            return True
        # Serial numbers are long, and close together.
        if not role and values.min() > max(999, 10 * np.ptp(values)) and len(np.unique(values)) == len(values) > 2:
            return not (values % 1).any()
        return any(np.allclose(values, derived, rtol=1e-3) for derived in self._derived(values))

    def _agrees_with_the_status(self, index: int, role: str) -> bool:
        failed, levels = self._failed, self._columns.levels(index)
        assert failed is not None
        if role == DISPLACED or (self._columns.options.failed_code is not None and len(np.unique(levels[failed])) == 1):
            return True  # The user chose among them.
        return _tells_apart(levels, failed)

    def _derived(self, values: Array) -> Iterator[Array]:
        """What a sheet works out from its other columns, or gives again in another unit."""
        columns = self._columns
        read = [columns.values(index) for index in columns.used]
        for one in read:
            yield from (np.cumsum(one), np.diff(one, prepend=0))
            if np.ptp(one) > 0 and one.sum():
                yield one * values.sum() / one.sum()
        for one, other in permutations(read, 2):
            yield from (one + other, one - other, one * other)

    def _roles_that_it_can_fill(self, index: int, role: str) -> list[Choice]:
        columns, read = self._columns, self._reading.columns
        as_status = self._failed is not None and (
            role in STATUS_ROLES[:-1] or (role != "group" and columns.codes(index) <= PLAIN_STATUS)
        )
        # Beside dates, a reason for each removal can say that some were no failures.
        is_a_reason = "end_date" in columns.used.values() and header(columns.table.names[index]).guess == "status"
        if (
            as_status
            or (is_a_reason and columns.status is None)
            or (role in STATUS_ROLES[:-1] and columns.codes(index) <= {"0", "1", "true", "false", "f", "s"})
        ):
            return [columns.as_role(index, "status")]
        if role in _COUNTING or role in _AGES or (role == "end_date" and "failed" not in read):
            offered = "count" if "failed" in read and role in _COUNTING else columns.role_as_offered(index)
            return [columns.as_role(index, offered if offered in ROLES else "units")]
        if role == "exposure" and "units" in read:
            return [columns.as_role(index, "exposure")]
        if role not in ("", DISPLACED, *_TIMES) or self._failed is None or self._reading.rows is not None:
            return []
        values, time = columns.values(index), read["time"]
        if role != DISPLACED and self._looks_like_counts(index, values):
            return [columns.as_role(index, "count")]
        if self._looks_like_earlier_ages(index, values, time):
            roles = ("entered", "last_good") if np.isnan(values).any() else ("entered", "last_good", "start_meter")
            return [columns.as_role(index, earlier) for earlier in roles]
        return []

    def _looks_like_counts(self, index: int, values: Array) -> bool:
        """Failures mostly come one to a row, and survivors many."""
        failed = self._failed
        assert failed is not None
        if "count" in self._columns.used.values() or not ((values >= 1) & (values % 1 == 0)).all():
            return False
        are_single = failed.any() and not failed.all() and np.median(values[failed]) == 1
        return bool(_is_named_as_a_count(self._columns.labels[index]) and values.min() == 1) or bool(
            are_single and values[~failed].max() > 2 * values[failed].max()
        )

    def _looks_like_earlier_ages(self, index: int, values: Array, time: Array) -> bool:
        """They never pass the time, are of its size, and start at 0 or have its name or its unit."""
        columns = self._columns
        if not ((values <= time) | np.isnan(values)).all() or not np.fmax.reduce(values) > 0.1 * time.max():
            return False
        own, times = (
            set(re.findall(r"[^\W\d_]+", folded(columns.labels[i])))
            for i in (index, next(i for i, name in columns.used.items() if name == "time"))
        )
        return bool(own & times or own & set(TIME_UNITS) or (values == 0).any())

    def notes(self) -> Iterator[Note]:
        labels = self._columns.labels
        if self.pooled:
            names = _quoted(labels[index] for index in self.pooled)
            yield Note("pooled", f"Rows that differ in {names} are treated as one population.")
        yield from self._other_readings
        if self.unknown:
            names = _quoted(labels[index] for index in self.unknown[:8])
            yield Note(
                "reading",
                f"The file also has {names}, which the reading leaves out. "
                "Check that no units, failures or times are there.",
            )
