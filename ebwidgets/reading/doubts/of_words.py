"""The rule of the reader, for the words in a row: they only name things, they agree with it, or they are quoted."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .. import cells, dates, statements, wording
from ..columns import Columns
from ..evidence import TIMES, Evidence
from ..questions import Doubt
from ..roles import DATED
from ..vocabulary import folded

_MOST_TEXTS = 1000
"""That are looked at in a column, from its top and again from its bottom."""
_MOST_QUOTED, _MOST_LISTED, _LONGEST_QUOTE = 3, 8, 80
_BOUNDS_A_TIME = re.compile(r"\b(before|by|between|found|prior)\b|[<≤]|中途|后")


class Concern(IntEnum):
    """The greatest are quoted first."""

    NONE = 0
    SETS_THE_ROW_APART = 1
    HAS_AN_AMOUNT = 2
    CONTRADICTS = 3


class Finding(NamedTuple):
    concern: Concern
    row: int
    label: str
    text: str


class _Words:
    """Those of one column."""

    def __init__(self, columns: Columns, evidence: Evidence, index: int) -> None:
        self._columns, self._evidence, self._index = columns, evidence, index
        self._positions, self._cells = columns.table.distinct(index)
        looked_at = {*range(len(self._cells))[:_MOST_TEXTS], *range(len(self._cells))[-_MOST_TEXTS:]}
        texts = {i: folded(cells.text_of(self._cells[i])[: wording.LONGEST]) for i in sorted(looked_at)}
        self._texts = {i: text for i, text in texts.items() if text not in ("", *cells.DASHES)}

    def findings(self) -> list[Finding]:
        found = list(self._in_each_kind_of_row())
        is_usual = not self._is_sparse and not self._holds_names and len({x.text for x in found}) == len(self._texts)
        # Where every row has a figure, they are codes, such as the types of bearing.
        return [x for x in found if x.concern != Concern.HAS_AN_AMOUNT or not is_usual or self._is_no_code(x.text)]

    def _is_no_code(self, text: str) -> bool:
        is_a_factor = text.endswith("%") or re.fullmatch(r"\d* ?[x×] ?\d+", text)
        return bool(self._index == self._columns.status or statements.has_a_time(folded(text)) or is_a_factor)

    def _in_each_kind_of_row(self) -> Iterator[Finding]:
        """Each text is judged in the first row with a failure that has it, and in the first with none."""
        failed = self._evidence.rows_with_failures
        for has_failed in (True, False):
            rows = np.flatnonzero(failed == has_failed)[::-1]
            first_row = np.full(len(self._cells), -1)
            first_row[self._positions[rows]] = rows
            for position, text in self._texts.items():
                if (row := int(first_row[position])) >= 0 and (concern := self._concern(text, row, has_failed)):
                    yield Finding(concern, row, self._columns.labels[self._index], cells.text_of(self._cells[position]))

    def _concern(self, text: str, row: int, has_failed: bool) -> Concern:
        if self._holds_names:
            return self._of_a_name(text, row)
        if cells.is_number(text) and not self._is_sparse:
            return Concern.NONE
        unknown_part = self._beyond_its_row(text, row)
        if self._index == self._columns.status:
            has_a_bound = has_failed and _BOUNDS_A_TIME.search(text) and not self._evidence.has_intervals
            return Concern.HAS_AN_AMOUNT if has_a_bound or statements.has_an_amount(unknown_part) else Concern.NONE
        if self._contradicts(text, row, has_failed):
            return Concern.CONTRADICTS
        if not unknown_part.strip(" ."):
            return Concern.NONE
        is_planned_work = self._evidence.is_a_log and not has_failed and wording.tells_of_routine(text)
        if (
            is_planned_work
            or statements.says_only_that_all_is_well(unknown_part)
            or (has_failed and dates.is_date(text))
        ):
            return Concern.NONE
        if statements.has_an_amount(unknown_part) or self._names_several(text):
            return Concern.HAS_AN_AMOUNT
        # A failure calls for a remark, but a sound row has one only if there is more to it.
        is_unexplained = self._is_sparse and not has_failed and not self._explains_a_suspension(text)
        is_prose = self._is_sparse or self._columns.role[self._index] == "remark" or len(self._texts) == 1
        says_more = (is_prose and statements.has_a_small_word(unknown_part)) or self._names_another_unit(unknown_part)
        return Concern.SETS_THE_ROW_APART if is_unexplained or says_more else Concern.NONE

    def _names_another_unit(self, text: str) -> bool:
        is_in_doubt = self._is_sparse or ("time" in self._columns.used.values() and not self._columns.units)
        return is_in_doubt and not self._columns.options.time_unit and statements.names_a_time_unit(text)

    def _beyond_its_row(self, text: str, row: int) -> str:
        if not any(map(str.isdigit, text)):
            return text
        table = self._columns.table
        return statements.without_figures(text, (cells.number(table.columns[i][row]).point for i in self._columns.used))

    def _contradicts(self, text: str, row: int, has_failed: bool) -> bool:
        if len(self._texts) == 1 and not self._is_sparse and not cells.plain_meaning(text):
            return False  # Such as the name of the test.
        if not has_failed:
            runs_on = "start_date" in self._columns.used.values() and not self._has_left(row)
            return wording.tells_of_a_failure(text) or (runs_on and wording.tells_of_leaving(text))
        if self._evidence.has_failures is not None:
            return wording.denies_a_failure(text) or (
                self._evidence.has_whole_groups and wording.tells_of_replacing(text)
            )
        was_only_found = wording.tells_of_looking(text) and not self._evidence.has_intervals
        return wording.denies_a_failure(text) or wording.tells_of_planned_work(text) or was_only_found

    def _has_left(self, row: int) -> bool:
        removal = self._columns.read_as("removal_date")
        return removal is not None and not cells.is_blank(self._columns.table.columns[removal][row])

    def _explains_a_suspension(self, text: str) -> bool:
        """Only a row with a time of its own can have ended early."""
        has_own_time = self._evidence.failed is not None and "start_date" not in self._columns.used.values()
        return has_own_time and (wording.denies_a_failure(text) or wording.tells_of_withdrawing(text))

    def _of_a_name(self, text: str, row: int) -> Concern:
        if self._names_several(text) or (
            statements.has_a_time(text) and statements.has_a_time(self._beyond_its_row(text, row))
        ):
            return Concern.HAS_AN_AMOUNT
        if text in self._odd_names or (self._has_several_temperatures and statements.temperatures_in(text)):
            return Concern.SETS_THE_ROW_APART
        return Concern.NONE

    def _names_several(self, text: str) -> bool:
        if {"count", "units"} & set(self._columns.used.values()):
            return False
        return statements.names_several(text) and not (self._have_dashes and wording.is_a_range(text))

    @cached_property
    def _have_dashes(self) -> bool:
        """Whether the names are such as 01-002. Ranges would not overlap."""
        dashed = [text.split("-") for text in self._texts.values() if "-" in text]
        starts, ends = [parts[0] for parts in dashed], [parts[-1] for parts in dashed]
        all_are_ranges = all(map(wording.is_a_range, self._texts.values())) and len({*starts, *ends}) == 2 * len(starts)
        return len(starts) == len(self._texts) and not all_are_ranges

    @cached_property
    def _is_sparse(self) -> bool:
        return not self._columns.filled(self._index).all()

    @cached_property
    def _holds_names(self) -> bool:
        role = self._columns.role[self._index]
        is_first = self._index == 0 and role in ("", "remark") and not self._is_sparse
        return self._index != self._columns.status and (is_first or role in ("unit_id", "label", "group"))

    @cached_property
    def _has_several_temperatures(self) -> bool:
        found = {degrees for text in self._texts.values() for degrees in statements.temperatures_in(text)}
        return len(found) > 1 and "stress" not in self._columns.used.values()

    @cached_property
    def _odd_names(self) -> set[str]:
        """The few that are built otherwise than the rest, add words to another, or name no unit at all."""
        names = set(self._texts.values())
        if len(names) < 3:
            return set()
        shape, count = Counter(map(statements.shape_of, names)).most_common(1)[0]
        name_the_rows = self._index == 0 or self._columns.role[self._index] == "unit_id"
        have_one_shape = name_the_rows and "9" in shape and count > len(names) / 2
        odd = {
            name
            for name in names
            if (have_one_shape and statements.shape_of(name) != shape)
            or (name != (stem := re.sub(r"(?<=\d)[a-z]$| .*", "", name)) and stem in names)
        }
        no_data = set(filter(statements.names_no_data, names))
        return (odd if len(odd) <= min(len(names) / 2, _MOST_LISTED) else set()) | (
            no_data if no_data != names else set()
        )


def _holds_words(columns: Columns, index: int) -> bool:
    if columns.table.columns[index].dtype.kind in "iufb":
        return False
    if index in columns.used:
        return index in (columns.status, columns.read_as("system"))
    if columns.role[index] in DATED or (
        columns.role[index] in ("share", "other", *TIMES) and columns.levels(index).max()
    ):
        return False
    may_hold_names = index == 0 or columns.role[index] in ("unit_id", "label", "remark")
    return may_hold_names or not columns.is_numeric(index)


def on_unread_words(columns: Columns, evidence: Evidence, tell: Callable[[int], str]) -> Iterator[Doubt]:
    """`tell` says how a row was read."""
    findings = [
        finding
        for index in columns.role
        if _holds_words(columns, index)
        for finding in _Words(columns, evidence, index).findings()
    ]
    by_row: dict[int, Finding] = {}
    for finding in sorted(findings, key=lambda finding: (-finding.concern, finding.row)):
        by_row.setdefault(finding.row, finding)
    quoted, others = list(by_row.values())[:_MOST_QUOTED], list(by_row.values())[_MOST_QUOTED:]
    sentences = [f"{tell(x.row)} Its “{x.label}” says “{_shortened(x.text)}”." for x in quoted]
    if others:
        listed = "; ".join(f"“{_shortened(x.text)}” in row {x.row + 1}" for x in others[:_MOST_LISTED])
        sentences.append(f"Also check {listed}{', and more' * (len(others) > _MOST_LISTED)}.")
    if sentences:
        yield Doubt(" ".join(sentences))


def _shortened(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}…"
