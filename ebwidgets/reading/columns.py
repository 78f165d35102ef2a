"""A table's columns, found by their roles and read as numbers. It keeps account of which have been read."""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np

from ..core.basics.arrays import Array, floats
from ..core.basics.errors import DataError, Fault, Place
from ..core.basics.formats import editable
from . import cells, wording
from .header_wording import names_a_measure
from .headers import Header, header
from .options import Answers, Options
from .questions import Choice, Topic, Unsettled, ask, lacking_a_layout, offer
from .roles import ROLES, STATUS_ROLES, about_columns, guessed_roles, index_of, roles_of
from .table import Table
from .vocabulary import PLAIN_STATUS, STATUS_WORDS, TIME_UNITS, folded

_COUNTS = ("units", "failures", "count", "survivors", "at_risk", "cumulative_failures")
_NUMERIC = (
    *(role for role in ROLES if role not in ("status", "unit_id", "start_date", "end_date", "removal_date")),
    *("at_risk", "failed", "censored", "condition", "use_stress"),
    *("interval", "until", "read_out"),
)
_MANY_TEXTS = 10_000
_NEVER_COMPUTED = Fault("this formula was never computed.", "Open the workbook in a spreadsheet, and save it.")
_TIME_OF_DAY = Fault("{} can be a time of day, or minutes and seconds.", "Write it as a plain number.")
_UNIT_HEADERS = ("unit", "units", "time unit", "time_unit", "uom", "einheit", "单位")
_AS_OFFERED = {
    "read_out": "time",
    "until": "time",
    "at_risk": "units",
    "condition": "stress",
    **dict.fromkeys(STATUS_ROLES, "status"),
}


class Columns:
    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.options, self._decimal = table, options, options.decimal
        self.labels, self.answers = table.labels, Answers(options)
        self.used: dict[int, str] = {}
        """The name under which each column that has been read appears in the reading."""
        self.faults: dict[Place, Fault] = {}
        self.unread: dict[Place, str] = {}
        """The text of each cell that could not be read."""
        self.status: int | None = None
        self.meaning: dict[str, str] = {}
        """Of each code in the status column, so far as it is known. A preview shows it."""
        self.units: set[str] = set()
        """The time units that the columns read so far name."""
        self.ignored = {index_of(table, name) for name in options.ignore}
        self.role = roles_of(table, options.columns, self.ignored)
        self.guessed = guessed_roles(table, self.role)
        """The columns whose role rests on a word or two."""
        self.role |= self.guessed
        self.named = {index_of(table, name): role for role, name in options.columns.items()}
        """The columns that the user gave a role."""
        self._parsed: dict[int, list[cells.Number]] = {}
        for index in self.role.keys() - self.named.keys():
            if (
                folded(table.names[index]) in _UNIT_HEADERS
                and (words := self.codes(index))
                and words <= set(TIME_UNITS)
            ):
                self.units |= {TIME_UNITS[word] for word in words}
                self.role[index] = "remark"

    def ask(self, cause: str, *choices: Choice) -> Unsettled:
        return about_columns(self.table, cause, *choices)

    def header(self, index: int) -> Header:
        return header(self.table.names[index])

    def read_as(self, name: str) -> int | None:
        """The column that has been read under this name."""
        return next((index for index, own in self.used.items() if own == name), None)

    def role_as_offered(self, index: int) -> str:
        """The one of `ROLES` that a column has, or nothing."""
        role = _AS_OFFERED.get(self.role.get(index, ""), self.role.get(index, ""))
        return self.named.get(index, role if role in ROLES else "")

    def as_role(self, index: int, role: str, words: str = "") -> Choice:
        return Choice(
            words or f"“{self.labels[index]}” is the {ROLES[role].lower()}", {"columns": {role: self.labels[index]}}
        )

    def as_systems(self, index: int) -> Choice:
        return self.as_role(index, "unit_id", f"“{self.labels[index]}” names systems that were repaired")

    def as_survivors(self, index: int) -> Choice:
        return self.as_role(index, "survivors", f"“{self.labels[index]}” counts those that still work")

    def left_out(self, index: int, words: str = "") -> Choice:
        return Choice(words or f"Leave “{self.labels[index]}” out", {"ignore": [self.labels[index]]})

    def with_role(self, *roles: str) -> list[int]:
        return [index for role in roles for index, own in self.role.items() if own == role]

    def has(self, *roles: str) -> bool:
        return bool(self.with_role(*roles))

    def find(self, *roles: str) -> int | None:
        """The column with the first of these roles that any has."""
        for role in roles:
            if len(found := self.with_role(role)) > 1:
                cause = f"More than one column could hold the {role.replace('_', ' ')}."
                cause += " If each holds some, add them up, or give each read-out a row." * (role == "failures")
                if offered := self.role_as_offered(found[0]):
                    raise lacking_a_layout(offer(cause, *(self.as_role(index, offered) for index in found)))
                raise offer(cause, *map(self.left_out, found))
            if found:
                return found[0]
        return None

    def values(self, index: int) -> Array:
        """As numbers, for a look at them that does not count as reading them. NaN for any other cell."""
        column = self.table.columns[index]
        if column.dtype.kind in "iuf":
            return floats(column)
        if len(self.table.distinct(index)[1]) > _MANY_TEXTS and not any(map(cells.is_number, self.table.sample(index))):
            return np.full(len(column), np.nan)  # Such as serial numbers, which take long to try one by one.
        numbers = self._numbers_in(index)
        mark = self._likely_decimal if any(number.ambiguous for number in numbers) else None
        return floats([number.read(mark) for number in numbers])[self.table.distinct(index)[0]]

    def levels(self, index: int) -> Array:
        """For each row, a number that it shares with the rows that have the same cell."""
        positions, found = self.table.distinct(index)
        if self.table.columns[index].dtype.kind == "O" and len(found) < _MANY_TEXTS:
            positions = np.unique(list(map(cells.code, found)), return_inverse=True)[1][positions]
        is_taken = np.bincount(positions + 1) > 0
        levels: Array = (np.cumsum(is_taken) - 1)[positions + 1]
        return levels

    def is_numeric(self, index: int) -> bool:
        """Whether most of its first entries are numbers."""
        sample = [cell for cell in self.table.sample(index) if cell not in cells.DASHES]
        return sum(map(cells.is_number, sample)) > len(sample) / 2

    def holds_counts(self, index: int) -> bool:
        values = self.values(index)
        return bool(np.isfinite(values).all() and (values >= 0).all() and (values == np.round(values)).all())

    def says_yes_or_no(self, index: int) -> bool:
        return {STATUS_WORDS.get(code) for code in self.codes(index)} == {"yes", "no"}

    def differs_in_each_row(self, index: int) -> bool:
        return bool(self.levels(index).max() + 1 == len(self.table))

    def rows_whose_code(self, index: int, holds: Callable[[str], object]) -> Array:
        """Each distinct cell is tried once."""
        positions, found = self.table.distinct(index)
        rows: Array = np.array([bool(holds(cells.code(cell))) for cell in found])[positions]
        return rows

    def numbers_the_rows(self, index: int) -> bool:
        return bool((np.diff(self.values(index)) == 1).all())

    def rise_within(self, index: int, ages: Array) -> bool:
        """Whether a column has names that repeat, each with rising ages, as the systems in a log of repairs do."""
        names = self.levels(index)
        order = np.argsort(names, kind="stable")
        steps = np.diff(ages[order])[np.diff(names[order]) == 0]
        return bool(names.max() and len(steps) and (steps >= 0).all())

    def can_name_systems(self, index: int, ages: Array) -> bool:
        role = self.role[index]
        holds_names = role in ("unit_id", "label") or not (role or self.is_numeric(index) or self.says_yes_or_no(index))
        return bool(holds_names and self.levels(index).max() + 1 <= 2 * len(ages) / 3 and self.rise_within(index, ages))

    def possible_systems(self, ages: Array) -> list[int]:
        return [index for index in self.with_role("unit_id", "label", "") if self.can_name_systems(index, ages)]

    def possible_statuses(self) -> list[Choice]:
        """The unknown columns that have a few codes, from the one with the most that speak of failing."""

        def share_of_telling_codes(index: int) -> float:
            return float(np.mean([code in STATUS_WORDS or wording.tells_of_an_end(code) for code in self.codes(index)]))

        possible = filter(self._can_be_a_status, self.with_role("", "label", "group", "remark"))
        return [
            self.as_role(index, "status") for index in sorted(possible, key=share_of_telling_codes, reverse=True)[:4]
        ]

    def _can_be_a_status(self, index: int) -> bool:
        codes = self.codes(index)
        if len(codes) == 1:
            return codes <= PLAIN_STATUS and not self.filled(index).all()  # Only one kind of row is marked.
        if not 1 < len(codes) < 8 or names_a_measure(self.labels[index]):
            return False
        if len(codes) > 2 and self.numbers_the_rows(index):
            return False
        return bool(codes & set(STATUS_WORDS)) or not self._holds_names_or_amounts(index)

    def _holds_names_or_amounts(self, index: int) -> bool:
        """Codes repeat, and those that are numbers are small, unless there are just two."""
        count = self.levels(index).max() + 1
        return bool(count > 2 and (count == len(self.table) or (self.values(index) > 9).any()))

    def filled(self, index: int) -> Array:
        if self.table.columns[index].dtype.kind in "iuf":
            return ~np.isnan(self.values(index))
        positions, found = self.table.distinct(index)
        dashes = [i for i, cell in enumerate(found[:_MANY_TEXTS]) if cell in cells.DASHES]
        is_filled: Array = self.table.present(index) & ~np.isin(positions, dashes)
        return is_filled

    def codes(self, index: int) -> set[str]:
        """Enough of a column's distinct cells to tell what kind it is."""
        return {cells.code(cell) for cell in self.table.distinct(index)[1][:200]} - {""}

    def _numbers_in(self, index: int) -> list[cells.Number]:
        if index not in self._parsed:
            self._parsed[index] = [cells.number(cell) for cell in self.table.distinct(index)[1]]
        return self._parsed[index]

    def _written_numbers(self) -> list[tuple[object, cells.Number]]:
        """The distinct cells of the numeric columns that were not parsed as numbers."""
        return [
            (cell, value._replace(**_as_count(value)) if role in _COUNTS and value.ambiguous else value)
            for role in _NUMERIC
            for index in self.with_role(role)
            if self.table.columns[index].dtype.kind == "O"
            for cell, value in zip(self.table.distinct(index)[1], self._numbers_in(index), strict=True)
        ]

    @cached_property
    def _likely_decimal(self) -> str | None:
        """For a first look at the cells, which asks nothing."""
        with suppress(Unsettled):
            return self._decimal or cells.decimal_mark(self._written_numbers(), self.table.decimal)
        return None

    @property
    def decimal(self) -> str:
        if self._decimal is None:
            written = self._written_numbers()
            self._decimal = cells.decimal_mark(written, self.table.decimal)
            if self._decimal is None:
                raise _which_mark(*next((cell, value) for cell, value in written if value.ambiguous))
            self.table.remarks += ["the decimal mark is a comma"] if self._decimal == "," else []
        return self._decimal

    def mark(self, index: int, faulty: Array, fault: Fault) -> None:
        positions, found = self.table.distinct(index)
        for row in np.flatnonzero(faulty[positions])[:20]:
            cell = cells.text_of(found[positions[row]])
            self.faults.setdefault(Place(self.used[index], int(row)), fault.about(repr(cell[:40])))
            self.unread[Place(self.used[index], int(row))] = cell

    def numbers(
        self, index: int, name: str, *, timed: bool = False, marks: bool = False, as_blank: tuple[str, ...] = ()
    ) -> Array:
        """NaN where a cell is blank, or one of `as_blank`. With `marks` a time may be marked as a suspension."""
        self.used[index], column = name, self.table.columns[index]
        if timed:
            self.units |= {self.header(index).unit} - {""}
        if column.dtype.kind in "iuf":
            return floats(column)
        (positions, found), parsed, decimal = self.table.distinct(index), self._numbers_in(index), self.decimal
        values = floats(
            [np.nan if (n.unit and not timed) or (n.suspended and not marks) else n.read(decimal) for n in parsed]
        )
        self.units |= {n.unit for n in parsed if timed} - {""}
        self.mark(index, np.array([cell == cells.UNCOMPUTED for cell in found]), _NEVER_COMPUTED)
        filled = np.array([not (cells.is_blank(cell) or (as_blank and folded(cell) in as_blank)) for cell in found])
        is_a_clock = np.array([isinstance(cell, str) and ":" in cell for cell in found]) & ~np.isnan(values)
        least_for_a_duration = 24 if "h:mm" in folded(self.labels[index]) else 60
        if is_a_clock.any() and np.nanmax(values) < least_for_a_duration:
            self.mark(index, is_a_clock, _TIME_OF_DAY)
        self.mark(index, filled & np.isnan(values), Fault("{} is not a number.", "Correct it."))
        return floats(values[positions])

    def suspended(self, index: int) -> Array:
        """Which times are written as 410+."""
        if self.table.columns[index].dtype.kind != "O":
            return np.zeros(len(self.table.columns[index]), bool)
        return np.array([n.suspended for n in self._numbers_in(index)])[self.table.distinct(index)[0]]

    def lists(self, index: int, name: str) -> list[list[float]]:
        """A list of times in each cell."""
        self.used[index] = name
        self.units |= {self.header(index).unit} - {""}
        lists = [cells.number_list(cell, self._decimal or self.table.decimal) for cell in self.table.columns[index]]
        for row, times in enumerate(lists):
            if isinstance(times, Fault):
                self.faults[Place(name, row)] = times
        return [[] if isinstance(times, Fault) else times for times in lists]

    def setting(self, *roles: str) -> str | None:
        """A column that repeats one value for the whole table."""
        if (index := self.find(*roles)) is None or not (codes := self.codes(index)):
            return None
        if len(codes) > 1:
            raise DataError(f"Column {self.labels[index]!r} must have the same value in every row.")
        self.used[index] = roles[0]
        return codes.pop()


def _which_mark(cell: object, value: cells.Number) -> Unsettled:
    mark = "." if value.point > value.comma else ","
    thousands = Choice(f"{cells.text_of(cell)} is {editable(value.read(mark))}", {"decimal": mark})
    cause = f"{cells.two_readings(cell)} Which is the decimal mark?"
    return ask(cause, Topic.DECIMAL, "'.' or ','", ".,", likely=[thousands])


def _as_count(value: cells.Number) -> dict[str, Any]:
    """A count cannot be 1.5, so in a column of counts 1,500 shows which mark is which."""
    return {name: np.nan for name in ("point", "comma") if not getattr(value, name).is_integer()}
