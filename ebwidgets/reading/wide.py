"""A table with a row for each unit or lot, and a column for each time at which it was looked at."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from ..core.basics.errors import DataError
from . import cells
from .headers import header
from .vocabulary import TIME_UNITS, folded, spaced

Row = Sequence[object]
Look = tuple[object, object]
"""A time, and what was seen then."""

_FEWEST_LOOKS, _MOST_COLUMNS = 3, 2000
_SIDEWAYS = ("status", "failed", "event", "censored", "mode", "units", "count", "failures", "survivors", "at_risk")
"""A row that begins with one of these belongs to a table that lies sideways."""
_WORD_AND_TIME = re.compile(r"([^\W\d_]{2,12})[ _]?(\d+(?:\.\d+)?)")
_MULTIPLE = re.compile(r"(\d+(?:\.\d)?)(k|M(?= ))( \w+)?")
OUT_OF = re.compile(r"(\d+) ?/ ?(\d+)")


def _look_at(name: object) -> tuple[str, object] | None:
    """The word and the time in a header such as 500 h, 10k cycles, Day 7 or DH500."""
    if isinstance(name, str) and (multiple := _MULTIPLE.fullmatch(name.strip())):
        name = f"{float(multiple[1]) * (1e6 if multiple[2] == 'M' else 1e3):.0f}{multiple[3] or ''}"
    if cells.is_number(name):
        return None if re.match(r"\+|0\d", cells.text_of(name)) else ("", name)  # Further hours, or a time of day.
    parts = _WORD_AND_TIME.fullmatch(folded(name)) if isinstance(name, str) else None
    return (parts[1], parts[2]) if parts else None


class Looks(NamedTuple):
    """The columns that are headed by times, from the earliest."""

    columns: list[int]
    times: list[object]
    word: str
    """That each header has before its time."""

    def cells_in(self, row: Row) -> list[object]:
        return [row[index] if index < len(row) else None for index in self.columns]

    def others_in(self, row: Row, width: int) -> list[object]:
        return [cell for index, cell in zip_longest(range(width), row[:width]) if index not in self.columns]

    @property
    def are_in_a_run(self) -> bool:
        """Whether they stand side by side in the order of time, after a name."""
        return self.columns[0] > 0 and bool((np.diff(self.columns) == 1).all())

    @property
    def are_bare_numbers(self) -> bool:
        return not self.word and not all(cells.number(time).unit for time in self.times)


def _looks_in(names: Row) -> Looks | None:
    found = {index: look for index, name in enumerate(names[:_MOST_COLUMNS]) if (look := _look_at(name))}
    if len(found) < _FEWEST_LOOKS:
        return None
    word = Counter(word for word, _ in found.values()).most_common(1)[0][0]
    ages = {index: cells.number(time).point for index, (own, time) in found.items() if own == word}
    columns = sorted(ages, key=ages.__getitem__)
    looks, steps = Looks(columns, [found[index][1] for index in columns], word), np.diff(sorted(ages.values()))
    only_numbers_things = word and word not in TIME_UNITS and (steps == 1).all()  # Sample 1, Sample 2.
    if len(columns) < _FEWEST_LOOKS or not (steps > 0).all() or only_numbers_things:
        return None
    return looks if looks.are_in_a_run or not looks.are_bare_numbers else None


def _has_several_times(row: Row) -> bool:
    if len(row) < _FEWEST_LOOKS:
        return False
    return sum(map(cells.is_number, row[:60])) >= _FEWEST_LOOKS or _looks_in(row[:60]) is not None


def _is_what_a_look_finds(code: str) -> bool:
    return cells.kind_of(code) in ("failure", "suspension") or bool(OUT_OF.fullmatch(code))


def find_header(rows: Sequence[Row]) -> int | None:
    """The first row with several times, if what stands under them can be found at a look."""
    top = next((i for i, row in enumerate(rows[:-1]) if _has_several_times(row)), None)
    if top is None or not (looks := _looks_in(rows[top])):
        return None
    below = next((row for row in rows[top + 1 :] if not all(map(cells.is_blank, row))), ())
    if any(header(cells.text_of(cell)).role in _SIDEWAYS for cell in below[: min(looks.columns)]):
        return None
    under = [cell for cell in looks.cells_in(below) if cells.code(cell) not in ("", *cells.DASHES)]
    if looks.word:
        under = [cell for cell in under if _is_what_a_look_finds(cells.code(cell))]
    may_hold_numbers = looks.are_in_a_run and not looks.are_bare_numbers
    return top if len(under) > 1 and (may_hold_numbers or not any(map(cells.is_number, under))) else None


def made_long(rows: Sequence[Row], top: int) -> list[Row]:
    """As inspections, or as read-outs if the cells are such as 1/77. The other columns stay."""
    looks, body = _looks_in(rows[top]), rows[top + 1 :]
    assert looks is not None
    width = max(map(len, rows[top:]))
    first_looks = Counter(filter(None, (cells.code(looks.cells_in(row)[0]) for row in body)))
    are_counted = any(OUT_OF.fullmatch(cells.code(cell)) for row in body for cell in looks.cells_in(row))
    sound = max(first_looks, key=first_looks.__getitem__, default="")  # Whatever the mark for it is.
    unit = f" ({named})" if (named := _unit_of(looks, rows[: top + 1])) else ""
    new_names = (
        (f"Read-out{unit}", "At risk", "Failures") if are_counted else (f"Last good{unit}", f"Age{unit}", "Status")
    )

    def with_the_others(row: Row, part: Row) -> Row:
        others, place = looks.others_in(row, width), min(looks.columns)
        return [*others[:place], *part, *others[place:]]

    long = [*rows[:top], with_the_others(rows[top], new_names)]
    for row in body:
        pairs = zip(looks.times, looks.cells_in(row), strict=True)
        seen = [(time, cell) for time, cell in pairs if cells.code(cell) not in ("", *cells.DASHES)]
        parts = list(_read_outs(seen)) if are_counted else [_last_look(seen, sound)] if seen else []
        long += [with_the_others(row, part) for part in parts or [[None] * len(new_names)]]
    return long


def _unit_of(looks: Looks, head: Sequence[Row]) -> str:
    """Unless each time has its own. It can stand in the row above, or in the corner."""
    beside = [*(cell for row in head[-2:-1] for cell in looks.cells_in(row)), head[-1][0]]
    words = [word for cell in beside for word in re.findall(r"\w\w+", spaced(cells.text_of(cell)))]
    return looks.word or next(
        (word for word in words if word in TIME_UNITS and word != "tag" and looks.are_bare_numbers), ""
    )


def _read_outs(looks: list[Look]) -> Iterator[Row]:
    for time, cell in looks:
        counts = OUT_OF.fullmatch(cells.code(cell))
        if not counts or int(counts[1]) > int(counts[2]) / 2:  # It may as well count the passes.
            raise wide_read_outs()
        yield time, int(counts[2]), int(counts[1])


def _last_look(looks: list[Look], sound: str) -> Row:
    """A unit ends at the first look that does not find it sound, unless that is no plain failure and it goes on."""
    last_good: object = 0
    codes = [cells.code(cell) for _, cell in looks]
    are_sound = [code == sound or cells.kind_of(code) == "suspension" for code in codes]
    for index, (time, cell) in enumerate(looks):
        if cells.is_number(cell):
            raise wide_read_outs()
        if cells.kind_of(codes[index]) == "failure":
            return last_good, time, cell
        if not any(are_sound[index:]):
            if later := next((code for code in codes[index:] if code != codes[index]), ""):
                cause = f"A unit goes from {codes[index]!r} to {later!r}, and either may be its failure."
                raise DataError(cause, cure="Mark each look as pass or fail.")
            return last_good, time, cell
        last_good = time
    return last_good, *looks[-1]


def wide_read_outs() -> DataError:
    return DataError(
        "The table has a column for each read-out, with counts or measurements.",
        cure="Give it a row for each instead, with the time, the units at the start and the new failures.",
    )
