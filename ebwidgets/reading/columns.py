"""A table's columns, by the role that each plays, read as numbers and statuses."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..core.basics.arrays import Array, floats
from ..core.basics.errors import DataError, Fault, Place
from . import cells
from .questions import Topic, Unsettled, ask
from .table import Table
from .vocabulary import STATUS_WORDS, TIME_UNITS, folded, header

ROLES = (
    "time",
    "units",
    "failures",
    "status",
    "count",
    "exposure",
    "failure_time",
    "suspension_time",
    "stress",
    "duration",
    "last_good",
    "entered",
)
"""The roles that a user can give to a column."""
STATUS_ROLES = ("status", "event", "failed", "censored")
_NUMERIC = (*(role for role in ROLES if role != "status"), "survivors", "failed", "censored", "condition", "use_stress")
_ENDLESS = ("inf", "+inf", "infinity", "∞")
_COUNTS = ("units", "failures", "count", "survivors")
_UNIT_HEADERS = ("unit", "units", "time unit", "time_unit", "uom", "einheit", "单位")


class Columns:
    def __init__(self, table: Table, chosen: Mapping[str, str | int], decimal: str | None) -> None:
        self.table, self._decimal = table, decimal
        self.labels = [table.label(i) for i in range(len(table.names))]
        self.used: dict[int, str] = {}
        """The name under which each column that has been read appears in the reading."""
        self.faults: dict[Place, Fault] = {}
        self.units: set[str] = set()
        self.chosen = bool(chosen)
        self._parsed: dict[int, list[cells.Number]] = {}
        self.roles: dict[str, list[int]] = {}
        for role, index in self._chosen(chosen) if chosen else self._named():
            self.roles.setdefault(role, []).append(index)

    def _named(self) -> list[tuple[str, int]]:
        roles = []
        for index, name in enumerate(self.table.names):
            if folded(name) in _UNIT_HEADERS and (words := self.codes(index)) and words <= set(TIME_UNITS):
                self.units |= {TIME_UNITS[word] for word in words}
            elif name or any(self.table.names):
                roles.append((header(name).role, index))
            elif words := self.codes(index):
                roles.append(("status" if words <= set(STATUS_WORDS) - {"0", "1"} else "", index))
        if not any(self.table.names) and [role for role, _ in roles].count("") == 1:
            return [(role or "time", index) for role, index in roles]
        return roles

    def _chosen(self, chosen: Mapping[str, str | int]) -> list[tuple[str, int]]:
        roles = []
        for role, name in chosen.items():
            if role not in ROLES:
                raise DataError(f"columns has no role {role!r}.", "columns", f"The roles are {', '.join(ROLES)}.")
            matches = [i for i, label in enumerate(self.labels) if name == i or folded(name) == folded(label)]
            if not matches:
                raise self.ask(f"There is no column {name!r}.")
            own = header(self.table.names[matches[0]]).role
            roles.append((own if role == "status" and own in STATUS_ROLES else role, matches[0]))
        return roles

    def ask(self, cause: str) -> Unsettled:
        listed = ", ".join(map(repr, self.labels[:12]))
        example = "{'time': …, 'status': …} or {'time': …, 'units': …, 'failures': …}"
        return ask(f"{cause} The columns are {listed}.", Topic.COLUMNS, example, self.labels)

    def find(self, *roles: str) -> int | None:
        """The column with the first of these roles that any has."""
        for role in roles:
            if len(found := self.roles.get(role, [])) > 1:
                raise self.ask(f"More than one column could hold the {role.replace('_', ' ')}.")
            if found:
                return found[0]
        return None

    def require_all_used(self) -> None:
        """A column that varies and was not read may change the answer, unless it only labels the rows."""
        harmless = {*self.used, *self.roles.get("label", [])}
        for index, label in enumerate(self.labels):
            if not self.chosen and index not in harmless and len(self.codes(index)) > 1:
                raise self.ask(f"Column {label!r} varies, and may change the answer. Say which columns to use.")

    def codes(self, index: int) -> set[str]:
        """Enough of a column's distinct cells to tell what kind it is."""
        return {cells.code(cell) for cell in self.table.distinct(index)[1][:200]} - {""}

    def _numbers_in(self, index: int) -> list[cells.Number]:
        if index not in self._parsed:
            self._parsed[index] = [cells.number(cell) for cell in self.table.distinct(index)[1]]
        return self._parsed[index]

    @property
    def decimal(self) -> str:
        if self._decimal is None:
            written = [
                (cell, value._replace(**_as_count(value)) if role in _COUNTS and value.ambiguous else value)
                for role in _NUMERIC
                for index in self.roles.get(role, [])
                if self.table.columns[index].dtype.kind == "O"
                for cell, value in zip(self.table.distinct(index)[1], self._numbers_in(index), strict=True)
            ]
            self._decimal = cells.decimal_mark(written, self.table.decimal)
            if self._decimal is None:
                cell = next(cell for cell, value in written if value.ambiguous)
                raise ask(f"{cells.two_readings(cell)} Which is the decimal mark?", Topic.DECIMAL, "'.' or ','", ".,")
            self.table.remarks += ["the decimal mark is a comma"] if self._decimal == "," else []
        return self._decimal

    def _mark(self, index: int, faulty: Array, fault: Fault) -> None:
        positions, found = self.table.distinct(index)
        for row in np.flatnonzero(faulty[positions])[:20]:
            self.faults[Place(self.used[index], int(row))] = fault.about(
                repr(cells.text_of(found[positions[row]])[:40])
            )

    def numbers(
        self, index: int, name: str, *, timed: bool = False, marks: bool = False, endless: bool = False
    ) -> Array:
        """NaN where a cell is blank. With `marks` a time may be marked as a suspension, and with `endless` infinite."""
        self.used[index], column = name, self.table.columns[index]
        if timed:
            self.units |= {header(self.table.names[index]).unit} - {""}
        if column.dtype.kind in "iuf":
            return floats(column)
        (positions, found), parsed, decimal = self.table.distinct(index), self._numbers_in(index), self.decimal
        values = floats(
            [np.nan if (n.unit and not timed) or (n.suspended and not marks) else n.read(decimal) for n in parsed]
        )
        self.units |= {n.unit for n in parsed if timed} - {""}
        filled = np.array([not (cells.is_blank(cell) or (endless and folded(cell) in _ENDLESS)) for cell in found])
        self._mark(index, filled & np.isnan(values), Fault("{} is not a number.", "Correct it."))
        return floats(values[positions])

    def suspended(self, index: int) -> Array:
        """Which times are written as 410+."""
        if self.table.columns[index].dtype.kind != "O":
            return np.zeros(len(self.table.columns[index]), bool)
        return np.array([n.suspended for n in self._numbers_in(index)])[self.table.distinct(index)[0]]

    def lists(self, index: int, name: str) -> list[list[float]]:
        """A list of times in each cell."""
        self.used[index] = name
        self.units |= {header(self.table.names[index]).unit} - {""}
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

    def marked(self, index: int, meaning: str) -> Array:
        """Which rows of a status column have a word with this meaning."""
        positions, found = self.table.distinct(index)
        return np.array([STATUS_WORDS.get(cells.code(cell)) == meaning for cell in found])[positions]

    def failed(self, index: int, failed_code: object) -> Array:
        self.used[index], label = "failed", self.labels[index]
        positions, found = self.table.distinct(index)
        if len(found) > 50:
            raise self.ask(f"Column {label!r} has too many different values to be a status.")
        codes = [cells.code(cell) for cell in found]
        role = next(role for role, indices in self.roles.items() if index in indices)
        meaning = cells.meanings(sorted(set(codes) - {""}), role)
        meaning = {one: "failure" if word in ("interval", "left") else word for one, word in meaning.items()}
        if failed_code is not None:
            meaning = _told(meaning, failed_code, label)
        elif unknown := [one for one, word in meaning.items() if not word]:
            cause = f"Column {label!r} has the codes {', '.join(meaning)}, and sources differ on which is a failure."
            if any(meaning.values()):
                row = np.flatnonzero(np.array([one == unknown[0] for one in codes])[positions])[0]
                cause = f"Column {label!r} has the code {unknown[0]!r} in row {row + 1}. Which code is a failure?"
            raise ask(cause, Topic.FAILED_CODE, " or ".join(map(_literal, meaning)), list(meaning))
        self._mark(index, np.array([not one for one in codes]), Fault("missing.", "Say whether the unit failed."))
        self.table.remarks.append(
            ", ".join(f"{one.upper() if len(one) == 1 else one} is a {word}" for one, word in meaning.items())
        )
        return np.array([meaning.get(one) == "failure" for one in codes])[positions]


def _literal(code: str) -> str:
    return code if re.fullmatch(r"-?\d+", code) else repr(code)


def _as_count(value: cells.Number) -> dict[str, Any]:
    """A count cannot be 1.5, so in a column of counts 1,500 shows which mark is which."""
    return {name: np.nan for name in ("point", "comma") if not getattr(value, name).is_integer()}


def _told(meaning: dict[str, str], failed_code: object, label: str) -> dict[str, str]:
    given = failed_code if isinstance(failed_code, list | tuple | set) else [failed_code]
    named = {cells.code(one) for one in given}
    named |= {one for one in meaning if STATUS_WORDS.get(one) in {STATUS_WORDS.get(n) for n in named} & {"yes", "no"}}
    others = [one for one, word in meaning.items() if one not in named and word != "suspension"]
    if len(others) > 1 and not (given is failed_code and named <= set(meaning)):
        cause = (
            f"Column {label!r} has the codes {', '.join(meaning)}, which leaves more than one beside {failed_code!r}."
        )
        raise ask(cause, Topic.FAILED_CODE, "a list of the codes for a failure", list(meaning))
    return {one: "failure" if one in named else "suspension" for one in meaning}
