"""What the cells of a column that was not read show, beside those that were."""

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import permutations

import numpy as np

from ..core.basics.arrays import Array, floats
from . import cells
from .columns import Columns
from .header_wording import is_plainly_a_count, is_plainly_a_life, names_a_measure
from .headers import NAMING
from .layouts.layout import Reading
from .roles import DISPLACED, STATUS_ROLES
from .selection import MOST_LEVELS
from .status import status_of
from .vocabulary import STATUS_WORDS, TIME_UNITS, folded, spaced

HARMLESS = ("remark", "date", "other", "share", "truncation", "start_date", "removal_date", "layout", "law")
COUNTING = ("count", "units", "failures", "failed", "survivors", "at_risk", "cumulative_failures")
AGES = ("last_good", "entered", "interval")
TIMES = ("time", "exposure", "duration", "failure_time", "suspension_time", "read_out", "until")
_MOST_ROWS = 1000


def _tells_apart(levels: Array, failed: Array) -> bool:
    return bool(failed.any() and not failed.all() and not np.isin(levels[failed], levels[~failed]).any())


def is_named_as_a_count(label: str) -> bool:
    return bool(re.search(r"\b(n|no|num|number|qty|count|pcs|anzahl)\b", spaced(label)))


class Evidence:
    def __init__(self, columns: Columns, reading: Reading, total_failures: int | None) -> None:
        self._columns, self._reading, self._total_failures = columns, reading, total_failures

    @property
    def failed(self) -> Array | None:
        """For each of the table's rows, if they are records."""
        rows, failed = self._reading.rows, self._reading.columns.get("failed")
        return failed if failed is not None and (rows is None or len(rows) == len(self._columns.table)) else None

    @property
    def has_failures(self) -> Array | None:
        """For each of the table's rows, if they are groups."""
        failures = self._reading.columns.get("failures")
        return failures > 0 if failures is not None and self._reading.rows is None else None

    @cached_property
    def rows_with_failures(self) -> Array:
        """For each of the table's rows, whatever they are."""
        if (failed := self._records_or_groups_that_failed) is not None:
            return failed
        reading, size = self._reading, len(self._columns.table)
        if reading.repairs is not None:
            return reading.repairs
        if reading.rows is not None and "failed" in reading.columns:
            failures = reading.columns["failed"] * reading.columns.get("count", 1)
            return np.bincount(reading.rows, failures, size) > 0
        status = self._columns.status
        if status is None:
            return np.ones(size, bool)  # Each row lists failures.
        return status_of(self._columns, status).failed

    @property
    def _records_or_groups_that_failed(self) -> Array | None:
        return self.has_failures if self.failed is None else self.failed

    @property
    def are_rows_separate(self) -> bool:
        """Whether each row was read as units of its own, which ran for a time."""
        is_timed = {"time", "exposure"} & self._reading.columns.keys()
        return bool(is_timed) and not self.is_a_log and self._records_or_groups_that_failed is not None

    @property
    def has_intervals(self) -> bool:
        return "last_good" in self._reading.columns

    @property
    def is_a_log(self) -> bool:
        return self._reading.repairs is not None

    @property
    def has_whole_groups(self) -> bool:
        """Whether each row's units are taken to have stayed for its whole time, unless they failed."""
        return self.has_failures is not None and self._reading.settings.get("replacement") is False

    def role(self, index: int, levels: Array) -> str:
        """Its header's, unless it acts as a setting or as the mode of failure."""
        named = self._columns.header(index)
        role = self._columns.role.get(index, named.role)
        if role == "share" and self._is_a_setting(levels):
            return "condition"
        if role == "share" and not self._follows_the_failures(index):
            return ""
        if role == "other" and self._may_be_the_only_time(index):
            return ""
        if role in NAMING and named.guess and self._columns.is_numeric(index):
            return ""
        is_a_reason = not role and named.guess == "status" and self._columns.status is not None
        return "mode" if is_a_reason and np.isnan(self._columns.values(index)).all() else role

    def _is_a_setting(self, levels: Array) -> bool:
        """A rate or a ratio that was set, such as a strain rate, and not worked out from the failures."""
        failed = self._records_or_groups_that_failed
        if failed is None or levels.max() + 1 > len(levels) / 2:
            return False
        return bool(np.isin(levels[failed], levels[~failed]).any() or (self.failed is not None and failed.all()))

    def _may_be_the_only_time(self, index: int) -> bool:
        return "time" not in self._columns.used.values() and is_plainly_a_life(self._columns.table.names[index])

    def _follows_the_failures(self, index: int) -> bool:
        """A share that was worked out from the failures is alike in all rows that have none, or only moves one way."""
        written = (cells.code(cell).rstrip("% ") for cell in self._columns.table.columns[index][:_MOST_ROWS].tolist())
        shares = floats([cells.number(share).read(None) for share in written])
        failed = self._records_or_groups_that_failed
        if self.has_failures is not None and not self.has_failures[:_MOST_ROWS].all():
            of_sound_rows = np.unique(shares[~self.has_failures[:_MOST_ROWS]])
            has_its_name = self._columns.header(index).role == "share"
            if not has_its_name and not np.isin(of_sound_rows[~np.isnan(of_sound_rows)], (0, 100)).all():
                return False
        steps = np.diff(shares[~np.isnan(shares)])
        if (steps >= 0).all() or (steps <= 0).all():
            return True
        return failed is not None and len(np.unique(shares[~failed[:_MOST_ROWS]])) <= 1

    def splits(self, index: int, role: str, levels: Array) -> bool:
        if role == "mode" and self.failed is not None:
            return len(np.unique(levels[self.failed])) > 1
        count, is_text = levels.max() + 1, np.isnan(self._columns.values(index)).all()
        if role in ("stress", "condition") or (role == "group" and count <= MOST_LEVELS):
            return True
        if role in (*HARMLESS, *TIMES, *COUNTING, DISPLACED):
            return False
        written = np.bincount(levels[self._columns.filled(index)])
        if np.count_nonzero(written) > 1 and written.max() == 1:
            return False  # Each row that has an entry has its own.
        return bool(count < len(levels) and (count <= len(levels) / 2 or (is_text and count <= MOST_LEVELS)))

    def is_redundant(self, index: int, role: str) -> bool:
        """Whether it only numbers the rows, or repeats what the columns that were read say."""
        columns = self._columns
        values, codes = columns.values(index), columns.codes(index)
        if columns.header(index).guess == "failures" and "count" in columns.used.values() and columns.is_numeric(index):
            return False  # It may say how many of a failed row's units failed.
        if self.failed is not None and (role in STATUS_ROLES[:-1] or (role != "group" and codes <= set(STATUS_WORDS))):
            return self._agrees_with_the_status(index, role)
        if role in STATUS_ROLES[:-1] and self.has_failures is not None:
            levels = columns.levels(index)
            return _tells_apart(levels, self.has_failures)
        if not np.isfinite(values).all():
            return False
        if len(values) > 2 and (np.diff(values) == 1).all() and role not in (*COUNTING, *AGES):
            return True
        at_risk = columns.with_role("at_risk")
        if role in ("units", "count") and at_risk and (values >= columns.values(at_risk[0])).all():
            return bool(values[0] == columns.values(at_risk[0])[0])  # The size of each batch.
        if role in ("failures", "failed") and values.sum() == self._total_failures:
            return True
        # Serial numbers are long, and close together.
        if not role and values.min() > max(999, 10 * np.ptp(values)) and len(np.unique(values)) == len(values) > 2:
            return not (values % 1).any()
        return any(np.allclose(values, derived, rtol=1e-3) for derived in self._derived(values))

    def _agrees_with_the_status(self, index: int, role: str) -> bool:
        failed, levels = self.failed, self._columns.levels(index)
        assert failed is not None
        if role == DISPLACED or (self._columns.options.failed_code is not None and len(np.unique(levels[failed])) == 1):
            return True  # The user chose among them.
        # Yes for some failures and no for others says which of them count.
        parts_the_failures = self._columns.says_yes_or_no(index) and len(np.unique(levels[failed])) > 1
        return _tells_apart(levels, failed) and not parts_the_failures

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

    def passed_over(self) -> Iterator[int]:
        """Numbers whose role was given to another column, or that stand among remarks, as the end of 1,240 can."""
        columns = self._columns
        for index in columns.role.keys() - columns.used.keys():
            role = columns.role[index]
            are_strays = columns.header(index).role == role == "remark" and not columns.filled(index).all()
            is_another_amount = role == DISPLACED and columns.levels(index).max() and not self.is_redundant(index, role)
            if (are_strays or is_another_amount) and columns.is_numeric(index):
                yield index

    def may_hold_counts(self, index: int, role: str) -> bool:
        return not role and self._columns.holds_counts(index) and not names_a_measure(self._columns.labels[index])

    def may_count_the_units(self, index: int, role: str) -> bool:
        """An exposure with no units takes each row for one unit, which a column of counts can belie."""
        columns, read = self._columns, self._reading.columns
        is_unknown = role in ("", DISPLACED) or (role in ("label", "unit_id") and self._are_no_names(index))
        if not is_unknown or "exposure" not in read or names_a_measure(columns.labels[index]):
            return False
        if self.has_failures is None or "units" in columns.used.values():
            return False
        if columns.header(index).unit and not is_plainly_a_count(columns.labels[index]):
            return False
        is_enough = columns.holds_counts(index) and (columns.values(index) >= read["failures"]).all()
        return bool(is_enough) or self.is_worded_as_survivors(index)

    def _are_no_names(self, index: int) -> bool:
        """Numbers that name rows rise, or are long. "Sample" can also be short for its size."""
        values = self._columns.values(index)
        return bool(1 < values.max() < 1000 and (np.diff(values) <= 0).any() and values.min() > 1)

    def is_worded_as_survivors(self, index: int) -> bool:
        return self._columns.header(index).guess == "survivors" and self._columns.holds_counts(index)

    def may_name_systems(self, index: int) -> bool:
        columns, read = self._columns, self._reading.columns
        ages = read.get("time" if self.has_failures is None else "exposure")
        if ages is None or len(ages) != len(columns.table) or {"count", "units"} & set(columns.used.values()):
            return False
        time = columns.read_as("time")
        is_a_meter = time is not None and re.search("odo|meter", folded(columns.labels[time])) and self.failed is None
        if columns.role[index] == "unit_id" or is_a_meter:
            return columns.rise_within(index, ages)
        if self.failed is None:
            return False
        if (np.diff(ages) >= 0).all() or not columns.can_name_systems(index, ages):
            return False
        # A system can be serviced on its way, but a lot has several survivors at one time.
        survivors = np.column_stack([columns.levels(index), ages])[~self.failed]
        return len(np.unique(survivors, axis=0)) == len(survivors)

    def looks_like_counts(self, index: int, values: Array) -> bool:
        """Failures mostly come one to a row, and survivors many."""
        failed = self.failed
        assert failed is not None
        if "count" in self._columns.used.values() or not ((values >= 1) & (values % 1 == 0)).all():
            return False
        is_mixed = failed.any() and not failed.all()
        are_few = is_mixed and (np.median(values[failed]) == 1 or values[failed].max() < 10 < values[~failed].min())
        return bool(is_named_as_a_count(self._columns.labels[index]) and values.min() == 1) or bool(
            are_few and values[~failed].max() > 2 * values[failed].max()
        )

    def looks_like_earlier_ages(self, index: int, values: Array, time: Array) -> bool:
        """They never pass the time, are of its size, and start at 0 or have its name or its unit."""
        columns = self._columns
        if not ((values <= time) | np.isnan(values)).all() or not np.fmax.reduce(values) > 0.1 * time.max():
            return False
        time_column = columns.read_as("time")
        if time_column is None or names_a_measure(columns.labels[index]):
            return False
        own, times = (set(re.findall(r"[^\W\d_]+", folded(columns.labels[i]))) for i in (index, time_column))
        return bool(own & times or own & set(TIME_UNITS) or (values == 0).any())
