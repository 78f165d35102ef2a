"""A table with a row for each unit or lot, and a column for each time at which it was looked at."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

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
OUT_OF = re.compile(r"(\d+) ?/ ?(\d+)")


def _look_at(name: object) -> tuple[str, object] | None:
    """The word and the time in a header such as 500 h, Day 7 or DH500."""
    if cells.is_number(name):
        return "", name
    parts = _WORD_AND_TIME.fullmatch(folded(name)) if isinstance(name, str) else None
    return (parts[1], parts[2]) if parts else None


def _columns_of_times(names: Row) -> slice | None:
    """The longest run of times in a header, if it rises and comes after a name."""
    looks = list(map(_look_at, names[:_MOST_COLUMNS]))
    words = groupby(range(len(looks)), lambda i: look[0] if (look := looks[i]) else None)
    word, run = max(
        ((word, list(run)) for word, run in words if word is not None), key=lambda x: len(x[1]), default=("", [])
    )
    times = [cells.number(look[1]).point for i in run if (look := looks[i])]
    only_numbers_things = word and word not in TIME_UNITS and (np.diff(times) == 1).all()  # Sample 1, Sample 2.
    is_a_run = len(run) >= _FEWEST_LOOKS and run[0] > 0 and (np.diff(times) > 0).all() and not only_numbers_things
    return slice(run[0], run[-1] + 1) if is_a_run else None


def _has_several_times(row: Row) -> bool:
    if len(row) < _FEWEST_LOOKS:
        return False
    return sum(map(cells.is_number, row[:60])) >= _FEWEST_LOOKS or _columns_of_times(row[:60]) is not None


def _is_what_a_look_finds(code: str) -> bool:
    return cells.kind_of(code) in ("failure", "suspension") or bool(OUT_OF.fullmatch(code))


def find_header(rows: Sequence[Row]) -> int | None:
    """The first row with several times, if each has a unit after it, or no number stands under them."""
    top = next((i for i, row in enumerate(rows[:-1]) if _has_several_times(row)), None)
    if top is None or not (times := _columns_of_times(rows[top])):
        return None
    below = rows[top + 1]
    if any(header(cells.text_of(cell)).role in _SIDEWAYS for cell in below[: times.start]):
        return None
    under = [cell for cell in below[times] if cells.code(cell) not in ("", *cells.DASHES)]
    if not cells.is_number(rows[top][times.start]):
        under = [cell for cell in under if _is_what_a_look_finds(cells.code(cell))]
    have_units = all(cells.number(name).unit for name in rows[top][times])
    return top if len(under) > 1 and (have_units or not any(map(cells.is_number, under))) else None


def made_long(rows: Sequence[Row], top: int) -> list[Row]:
    """As inspections, or as read-outs if the cells are such as 1/77. The other columns stay."""
    names, times = rows[top], _columns_of_times(rows[top])
    assert times is not None
    are_counted = any(OUT_OF.fullmatch(cells.code(cell)) for cell in rows[top + 1][times])
    words, ages = zip(*filter(None, map(_look_at, names[times])), strict=True)
    above = [word for row in rows[:top][-1:] for cell in row[times] for word in spaced(cells.text_of(cell)).split()]
    named = words[0] or next((word for word in above if word in TIME_UNITS and not cells.number(ages[0]).unit), "")
    unit = f" ({named})" if named else ""
    new_names = (
        (f"Read-out{unit}", "At risk", "Failures") if are_counted else (f"Last good{unit}", f"Time{unit}", "Status")
    )
    long = [*rows[:top], [*names[: times.start], *new_names, *names[times.stop :]]]
    first_looks = Counter(cells.code(cell) for row in rows[top + 1 :] for cell in row[times][:1])
    sound = first_looks.most_common(1)[0][0]  # Whatever the mark for it is.
    for row in rows[top + 1 :]:
        seen = zip(ages, row[times], strict=False)
        looks = [(time, cell) for time, cell in seen if cells.code(cell) not in ("", *cells.DASHES)]
        parts = list(_read_outs(looks)) if are_counted else [_last_look(looks, sound)] if looks else []
        long += [[*row[: times.start], *part, *row[times.stop :]] for part in parts] or [row[: times.start]]
    return long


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
