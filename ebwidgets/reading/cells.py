"""What a typed or saved cell means: a number in any usual spelling, or a status."""

import math
import re
import unicodedata
from collections.abc import Iterable
from datetime import timedelta
from decimal import Decimal
from functools import lru_cache
from numbers import Real
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..core.basics.errors import Fault
from ..core.basics.formats import editable
from . import wording
from .questions import Topic, ask
from .vocabulary import PLAIN_STATUS, STATUS_WORDS, TIME_UNITS, folded

_PARTS = re.compile(r"(>?)\s*([-+]?[\d.,][\d.,' ’]*?(?:[eE][-+]?\d+)?)\s*([^\W\d_]*)\.?\s*([+*]?)")
_CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d))?")
_SPELLING = {
    mark: re.compile(rf"[-+]?(\d*|[1-9]\d{{0,2}}([{group}' ’]\d{{3}})+)([{mark}]\d*)?([eE][-+]?\d+)?")
    for mark, group in (".,", ",.")
}


class Number(NamedTuple):
    point: float
    """The value if the decimal mark is a point, or NaN if it cannot be."""
    comma: float
    unit: str = ""
    suspended: bool = False
    """Written as 410+, 410* or >410."""

    def read(self, decimal: str | None) -> float:
        return self.comma if decimal == "," or (decimal is None and self.point != self.point) else self.point

    @property
    def ambiguous(self) -> bool:
        return self.point < self.comma or self.comma < self.point


NOT_A_NUMBER = Number(np.nan, np.nan)
DASHES = ("-", "–", "na", "n/a")
"""What people write in a cell that has no value."""
UNCOMPUTED = "=…"
"""Stands for a workbook's formula that has no stored value."""


class Measured(float):
    """A workbook's number whose format shows a time unit."""

    unit = ""


def is_blank(cell: object) -> bool:
    return not cell.strip() if isinstance(cell, str) else cell is None or cell != cell


def text_of(cell: object) -> str:
    if is_blank(cell):
        return ""
    return editable(float(cell)) if isinstance(cell, float) else str(cell).strip()


def _spelled(digits: str, mark: str) -> float:
    if not _SPELLING[mark].fullmatch(digits):
        return np.nan
    try:
        return float(re.sub(r"[' ’]", "", digits).replace("," if mark == "." else ".", "").replace(",", "."))
    except ValueError:
        return np.nan


def number(cell: object) -> Number:
    if isinstance(cell, str):
        return _written_number(cell) if len(cell) <= 60 else NOT_A_NUMBER
    if isinstance(cell, Real | Decimal) and not isinstance(cell, bool):
        value = np.inf if isinstance(cell, int) and cell.bit_length() > 1000 else float(cell)
        return Number(value, value, cell.unit if isinstance(cell, Measured) else "")
    if isinstance(cell, timedelta):
        hours = cell / timedelta(hours=1)
        return Number(hours, hours, "h")
    return NOT_A_NUMBER


@lru_cache(maxsize=2048)  # The first rows are looked at again under each separator.
def _written_number(cell: str) -> Number:
    if re.search("[²³¹⁰-⁹]", cell):
        return NOT_A_NUMBER
    text = unicodedata.normalize("NFKC", cell).replace("−", "-").strip(" \t\u200b\ufeff").removeprefix("'")
    if clock := _CLOCK.fullmatch(text):
        hours = sum(int(part or 0) / 60**place for place, part in enumerate(clock.groups()))
        return Number(hours, hours, "h")
    if not (parts := _PARTS.fullmatch(text.removeprefix("=").strip('"'))):
        return NOT_A_NUMBER
    before, digits, unit, after = parts.groups()
    if unit and unit.casefold() not in TIME_UNITS:
        return NOT_A_NUMBER
    return Number(
        _spelled(digits, "."), _spelled(digits, ","), TIME_UNITS.get(unit.casefold(), ""), bool(before or after)
    )


def is_number(cell: object) -> bool:
    return not math.isnan(number(cell).read(None))


def is_among(written: str, values: ArrayLike) -> bool:
    """With either decimal mark, and to three digits."""
    return any(np.isclose(value, values, rtol=1e-3).any() for value in number(written)[:2])


def decimal_mark(cells: Iterable[tuple[object, Number]], usual: str | None = None) -> str | None:
    """The mark that the cells show, `usual` if they show none, and None if that leaves one of them open."""
    shown: dict[str, object] = {}
    undecided = False
    for cell, value in cells:
        if (value.point == value.point) != (value.comma == value.comma):
            shown.setdefault("." if value.point == value.point else ",", cell)
        undecided = undecided or value.ambiguous
    if len(shown) == 2:
        cause = f"The numbers mix decimal marks: {shown['.']!r} and {shown[',']!r}."
        raise ask(cause, Topic.DECIMAL, "'.' or ','", ".,")
    return next(iter(shown), usual if undecided else ".")


def two_readings(cell: object) -> str:
    low, high = sorted(number(cell)[:2])
    return f"{text_of(cell)} can be {editable(low)} or {editable(high)}."


def code(cell: object) -> str:
    """A status as written, so that 1, "1" and 1.0 are the same code."""
    value = number(cell).read(None)
    return folded(text_of(cell) if np.isnan(value) else editable(value))


def plain_meaning(code: str) -> str:
    """Of a code that can only be a status. It may go on, as "failed - seal" does, unless it takes itself back."""
    if code in PLAIN_STATUS:
        return STATUS_WORDS[code]
    if code.startswith("end of ") and not re.search("life|fail", code):
        return "end"
    if re.fullmatch(r"no \w+", code) and wording.denies_a_failure(code):
        return "suspension"
    lead = re.split(r" [-–] |[,;:(!]|(?<=^fail) |(?<=^failed) ", code)[0].strip()
    kind = STATUS_WORDS[lead] if lead in PLAIN_STATUS else ""
    if kind == "failure":
        return "" if wording.denies_a_failure(code) else kind
    is_in_doubt = wording.tells_of_a_failure(code.removeprefix(lead)) or wording.tells_of_a_second_try(code)
    return kind if kind == "suspension" and not is_in_doubt else ""


def kind_of(code: str) -> str:
    """One of the kinds in `STATUS_WORDS`, or "" if the code is unknown."""
    return STATUS_WORDS.get(code) or plain_meaning(code)


def meanings(codes: Iterable[str], role: str) -> dict[str, str]:
    """Each code as "failure", "suspension", "interval", "left", or "" if only the user can say."""
    words = {one: kind_of(one) for one in codes}
    if "f" in words and "t" in words:
        words["f"] = "no"
    elif set(words) == {"f"} and role == "event":
        words["f"] = ""  # A failure, or False.
    # A repair is a failure only in a log that also marks its ends, and has no other kind of it.
    kinds = list(words.values())
    repair = "failure" if "end" in kinds and kinds.count("repair") == 1 and "failure" not in kinds else ""
    yes, no = {"status": ("", ""), "mode": ("", ""), "censored": ("suspension", "failure")}.get(
        role, ("failure", "suspension")
    )
    return {
        one: {"yes": yes, "no": no, "repair": repair, "end": "suspension"}.get(word, word)
        for one, word in words.items()
    }


def number_list(cell: object, decimal: str | None = None) -> list[float] | Fault:
    """Several numbers in one cell, or what is wrong with them."""
    words = [word for word in re.split(r"[;，、\s]+|,\s+|,$", text_of(cell).strip("[]")) if word not in ("", "-", "–")]
    for word in words:
        if np.isnan((value := number(word)).read(decimal)) or value.suspended or value.unit:
            return Fault(f"{word!r} is not a number.", "Separate the times by spaces.")
        if decimal is None and "," in word:
            return Fault(f"{word!r} can be one number or two.", "Use a decimal point, and spaces between the times.")
    return [number(word).read(decimal) for word in words]
