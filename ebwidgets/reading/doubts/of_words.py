"""The rule of the reader, for the words in a row: they only name things, they agree with it, or they are quoted."""

import re
from abc import ABC, abstractmethod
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
from ..vocabulary import STATUS_WORDS, folded, spaced

_MOST_TEXTS = 1000
"""That are looked at in a column, from its top and again from its bottom."""
_MOST_QUOTED, _MOST_LISTED, _LONGEST_QUOTE = 3, 8, 80
_OF_PROSE = re.compile(r"remark|comment|note|observation|finding|bemerkung|备注")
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


class _Words(ABC):
    """Those of one column."""

    def __init__(self, columns: Columns, evidence: Evidence, index: int) -> None:
        self._columns, self._evidence, self._index = columns, evidence, index
        self._positions, self._cells = columns.table.distinct(index)
        every_one = range(len(self._cells))
        looked_at = sorted({*every_one[:_MOST_TEXTS], *every_one[-_MOST_TEXTS:]})
        texts = {i: folded(cells.text_of(self._cells[i])[: wording.LONGEST]) for i in looked_at}
        self._texts = {i: text for i, text in texts.items() if text not in ("", *cells.DASHES)}

    def findings(self) -> list[Finding]:
        """Each text is judged in the first row with a failure that has it, and in the first with none."""
        found, label = [], self._columns.labels[self._index]
        for has_failed in (True, False):
            rows = np.flatnonzero(self._evidence.rows_with_failures == has_failed)[::-1]
            first_row = np.full(len(self._cells), -1)
            first_row[self._positions[rows]] = rows
            for position, text in self._texts.items():
                if (row := int(first_row[position])) >= 0 and (concern := self._concern(text, row, has_failed)):
                    found.append(Finding(concern, row, label, cells.text_of(self._cells[position])))
        return found

    @abstractmethod
    def _concern(self, text: str, row: int, has_failed: bool) -> Concern: ...

    def _beyond_its_row(self, text: str, row: int) -> str:
        """The text without the figures that were read from its row."""
        if not any(map(str.isdigit, text)):
            return text
        table = self._columns.table
        return statements.without_figures(text, (cells.number(table.columns[i][row]).point for i in self._columns.used))

    def _names_several(self, text: str) -> bool:
        if {"count", "units"} & set(self._columns.used.values()):
            return False
        return statements.names_several(text) and not (self._are_dashed_codes and wording.is_a_range(text))

    @cached_property
    def _are_dashed_codes(self) -> bool:
        """Whether all the texts are such as 01-002, and cannot be ranges, which would not overlap."""
        texts = list(self._texts.values())
        if not all("-" in text for text in texts):
            return False
        ends = {end for text in texts for end in text.split("-")}
        return not all(map(wording.is_a_range, texts)) or len(ends) != 2 * len(texts)


class _Statuses(_Words):
    """Each says whether its unit failed, and may go on to say when, or how many."""

    def _concern(self, text: str, row: int, has_failed: bool) -> Concern:
        has_a_bound = has_failed and _BOUNDS_A_TIME.search(text) and not self._evidence.has_intervals
        has_an_amount = not cells.is_number(text) and statements.has_an_amount(self._beyond_its_row(text, row))
        return Concern.HAS_AN_AMOUNT if has_a_bound or has_an_amount else Concern.NONE


class _Names(_Words):
    """Of units, lots or sites. Any word can be a name, so only one that is unlike the others matters."""

    def _concern(self, text: str, row: int, has_failed: bool) -> Concern:
        has_a_time = statements.has_a_time(text) and statements.has_a_time(self._beyond_its_row(text, row))
        if has_a_time or self._names_several(text):
            return Concern.HAS_AN_AMOUNT
        has_a_temperature = self._have_several_temperatures and statements.temperatures_in(text)
        return Concern.SETS_THE_ROW_APART if has_a_temperature or text in self._odd_ones else Concern.NONE

    @cached_property
    def _have_several_temperatures(self) -> bool:
        found = {degrees for text in self._texts.values() for degrees in statements.temperatures_in(text)}
        return len(found) > 1 and "stress" not in self._columns.used.values()

    @cached_property
    def _odd_ones(self) -> set[str]:
        names = set(self._texts.values())
        if len(names) < 3:
            return set()
        unlike = {name for name in names if _stem(name) != name and _stem(name) in names}
        shape, count = Counter(map(statements.shape_of, names)).most_common(1)[0]
        name_the_rows = self._index == 0 or self._columns.role[self._index] == "unit_id"
        if name_the_rows and "9" in shape and count > len(names) / 2:
            unlike |= {name for name in names if statements.shape_of(name) != shape}
        if len(unlike) > min(len(names) / 2, _MOST_LISTED):
            unlike = set()  # They are too many to be exceptions.
        of_no_units = set(filter(statements.names_no_data, names))
        return unlike if of_no_units == names else unlike | of_no_units


def _stem(name: str) -> str:
    """That of "2a" and of "2 retest" is "2"."""
    return re.sub(r"(?<=\d)[a-z]$| .*", "", name)


class _Remarks(_Words):
    """Any other text."""

    def findings(self) -> list[Finding]:
        found = super().findings()
        if self._is_sparse or len({finding.text for finding in found}) < len(self._texts):
            return found
        # Figures in every row are codes, such as the types of bearing, unless they are times or factors.
        return [x for x in found if x.concern != Concern.HAS_AN_AMOUNT or statements.is_a_quantity(folded(x.text))]

    def _concern(self, text: str, row: int, has_failed: bool) -> Concern:
        is_in_every_row = len(self._texts) == 1 and not self._is_sparse  # Such as the name of the test.
        said = self._in_full(text)
        contradicts = self._denies_the_failure(said) if has_failed else self._denies_that_it_runs(said, row)
        if contradicts and (not is_in_every_row or cells.plain_meaning(text)):
            return Concern.CONTRADICTS
        rest = self._beyond_its_row(text, row)
        is_planned_work = self._evidence.is_a_log and not has_failed and wording.tells_of_routine(text)
        is_a_figure = (cells.is_number(text) and not self._is_sparse) or (has_failed and dates.is_date(text))
        if is_planned_work or is_a_figure or not rest.strip(" .") or statements.says_only_that_all_is_well(rest):
            return Concern.NONE
        if statements.has_an_amount(rest) or self._names_several(text):
            return Concern.HAS_AN_AMOUNT
        # A failure calls for a remark, but a sound row has one only if there is more to it.
        is_unexplained = self._is_sparse and not has_failed and not self._explains_a_suspension(text)
        is_prose = self._is_sparse or is_in_every_row or self._columns.role[self._index] == "remark"
        says_more = (is_prose and statements.has_a_small_word(rest)) or self._names_another_unit(rest)
        return Concern.SETS_THE_ROW_APART if is_unexplained or says_more else Concern.NONE

    def _in_full(self, text: str) -> str:
        """A yes says what the header does, and a no denies it."""
        answer = STATUS_WORDS.get(text)
        if answer not in ("yes", "no") or not self._columns.says_yes_or_no(self._index):
            return text
        name = spaced(self._columns.labels[self._index])
        return name if answer == "yes" else f"not {name}" if not wording.denies_a_failure(name) else ""

    @cached_property
    def _is_sparse(self) -> bool:
        return not self._columns.filled(self._index).all()

    def _denies_the_failure(self, text: str) -> bool:
        """Or the way in which it was read."""
        if wording.denies_a_failure(text):
            return True
        if self._evidence.has_failures is not None:
            changes_the_group = wording.tells_of_replacing(text) or wording.tells_of_withdrawing(text)
            return changes_the_group and self._evidence.has_whole_groups
        was_only_found = wording.tells_of_looking(text) and not self._evidence.has_intervals
        return was_only_found or wording.tells_of_planned_work(text)

    def _denies_that_it_runs(self, text: str, row: int) -> bool:
        if wording.tells_of_a_failure(text):
            return True
        removal = self._columns.read_as("removal_date")
        has_left = removal is not None and not cells.is_blank(self._columns.table.columns[removal][row])
        return self._is_timed_by_dates and not has_left and wording.tells_of_leaving(text)

    @property
    def _is_timed_by_dates(self) -> bool:
        return self._columns.read_as("start_date") is not None

    def _explains_a_suspension(self, text: str) -> bool:
        """Only a row with a time of its own can have ended early."""
        has_own_time = self._evidence.failed is not None and not self._is_timed_by_dates
        return has_own_time and (wording.denies_a_failure(text) or wording.tells_of_withdrawing(text))

    def _names_another_unit(self, text: str) -> bool:
        is_in_doubt = self._is_sparse or (self._columns.read_as("time") is not None and not self._columns.units)
        return is_in_doubt and not self._columns.options.time_unit and statements.names_a_time_unit(text)


def _kind_of_words(columns: Columns, index: int) -> type[_Words] | None:
    """None if the column has none, or only those of dates and figures."""
    role = columns.role[index]
    if columns.table.columns[index].dtype.kind in "iufb":
        return None
    if index in columns.used:
        return {columns.read_as("system"): _Names, columns.status: _Statuses}.get(index)
    if role in DATED or (role in ("share", "other", *TIMES) and columns.levels(index).max()):
        return None
    leads_its_row = index == 0 and columns.filled(index).all() and not _OF_PROSE.search(spaced(columns.labels[index]))
    if role in ("unit_id", "label") or (leads_its_row and role in ("", "remark", "group")):
        return _Names
    return _Remarks if role == "remark" or not columns.is_numeric(index) else None


def on_unread_words(columns: Columns, evidence: Evidence, tell: Callable[[int], str]) -> Iterator[Doubt]:
    """`tell` says how a row was read."""
    findings = [
        finding
        for index in columns.role
        if (words := _kind_of_words(columns, index))
        for finding in words(columns, evidence, index).findings()
    ]
    by_row: dict[int, Finding] = {}
    for finding in sorted(findings, key=lambda finding: (-finding.concern, finding.row)):
        by_row.setdefault(finding.row, finding)
    quoted, others = list(by_row.values())[:_MOST_QUOTED], list(by_row.values())[_MOST_QUOTED:]
    sentences = [
        f"{tell(x.row)} Its “{x.label}” says “{_shortened(x.text)}”." for x in sorted(quoted, key=lambda x: x.row)
    ]
    if others:
        listed = "; ".join(f"“{_shortened(x.text)}” in row {x.row + 1}" for x in others[:_MOST_LISTED])
        sentences.append(f"Also check {listed}{', and more' * (len(others) > _MOST_LISTED)}.")
    if sentences:
        yield Doubt(" ".join(sentences))


def _shortened(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}…"
