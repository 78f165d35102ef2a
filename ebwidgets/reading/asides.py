"""The rule of the reader, for what stands around a table: titles, comments, closing notes, totals and other sheets.

Most of it only describes the test. A line that makes a statement, or has other figures, is quoted in a note.
"""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from ..core.basics.notes import Note
from ..core.data.base import Data
from . import cells, dates, statements, wording
from .columns import Columns
from .evidence import COUNTING, TIMES
from .header_wording import names_a_measure
from .table import Aside
from .vocabulary import folded, spaced

_MOST_QUOTED, _LONGEST_QUOTE = 3, 140
_NO_RESULT = re.compile(r"target|require|goal|spec\b|design life|rated|every|warranty|limit|ziel|soll|目标|要求")
_COMPLETENESS = re.compile(
    r"\b(only|omit\w*|exclud\w*|not (\w+ )?(listed|shown|included|recorded|counted)|no (\w+ )?(history|records?|data)|"
    r"cumulative|each|per (unit|device|item|sample|lot|group|aircraft|vehicle|machine)|nur|kumuliert)\b|仅|累计"
)
_SCALE = re.compile(r"\b(thousands?|millions?|tausend|mio|[x×] ?1,?0+|10\^\d|multiplier|scale factor)\b|万|千")
_MAY_HOLD_DATA = ("", "label", *COUNTING, *TIMES)
_DATE = re.compile(r"\d[\d./年月-]{5,}\d日?|\d\d?[ -][A-Za-z]{3,9}[ -]\d{4}")
_STANDARD = re.compile(r"\b(iso|astm|din|en|iec|ieee|sae|api|ul|gb|jesd|mil)[- /]?[a-z]?\d[\w.:-]*")
_SECONDS_OF_A_CYCLE = re.compile(r"\d+ ?(s|sec|min) (on|off|dwell|hold)\b")
_LARGE_NUMBER = re.compile(r"(?<![\w#./-])\d[\d,]+\d(?![\w./-])")
_FOOTNOTE = re.compile(r"[*†‡] ?\w|[(\[]\w[)\]] ")
_AVERAGE = re.compile(r"average|mean|mittelwert|平均")


class _Known:
    """The figures that the data already show, so that a line which repeats one adds nothing."""

    def __init__(self, columns: Columns, data: Data) -> None:
        self._columns, self._data = columns, data
        self.has_unlisted_survivors = columns.options.units is not None and columns.options.end_time is not None
        self.has_sizes = not {"units", "count"}.isdisjoint(columns.used.values())
        self.are_replaced: bool = getattr(data, "replacement", False)

    @cached_property
    def _sums(self) -> list[float]:
        return [np.nansum(self._columns.values(index)) for index in range(len(self._columns.labels))]

    def has_count(self, written: str, may_be_failures: bool) -> bool:
        units, failures = self._data.total_units, self._data.total_failures
        survivors = [units - failures] * self.has_unlisted_survivors
        return cells.is_among(written, [units, *survivors, *[failures] * may_be_failures])

    def has_time(self, written: str) -> bool:
        timed = [i for i, name in self._columns.used.items() if "time" in name or name == "duration"]
        total = getattr(self._data, "total_time", np.nan)
        told = self._columns.options.end_time or np.nan
        return any(cells.is_among(written, times) for times in (total, told, *map(self._columns.values, timed)))

    def has_sum(self, written: str) -> bool:
        return cells.is_among(written, self._sums) or self.has_count(written, may_be_failures=True)


def _may_matter(aside: Aside, known: _Known, columns: Columns) -> bool:
    text, numbers = folded(aside.text[: wording.LONGEST]), list(filter(cells.is_number, aside.cells))
    if aside.kind == "total":
        is_of_other_rows = bool(columns.options.where) or "sub" in text or _AVERAGE.search(text)
        return bool(numbers) and not is_of_other_rows and not any(map(known.has_sum, numbers))
    if aside.kind == "data":
        return True
    text = _STANDARD.sub(" ", _without_the_key(text, columns))
    # A title has numbers that name things, but a line below the table seldom does.
    closing_figures = _LARGE_NUMBER.findall(text) if aside.kind == "closing" else []
    if not all(_is_a_year(x) or known.has_time(x) or known.has_sum(x) for x in closing_figures):
        return True
    return _has_other_figures(text, known) or _makes_a_statement(text, known, columns)


def _without_the_key(text: str, columns: Columns) -> str:
    """Less the entries such as "F = fracture" that agree with the reading."""
    meaning = {"+": "suspension", "*": "suspension", ">": "suspension", **columns.meaning}

    def unless_it_agrees(entry: re.Match[str]) -> str:
        return " " if meaning.get(cells.code(entry[1])) == statements.as_an_outcome(entry[2]) else entry[0]

    return statements.KEY.sub(unless_it_agrees, text)


def _has_other_figures(text: str, known: _Known) -> bool:
    times = wording.times_in(_SECONDS_OF_A_CYCLE.sub(" ", text))
    counts = wording.counts_in(_SECONDS_OF_A_CYCLE.sub(" ", text)) - set(times)
    return bool(
        _SCALE.search(text)
        or not all(known.has_count(count, wording.tells_of_a_failure(text)) or _is_a_year(count) for count in counts)
        or (not _NO_RESULT.search(text) and not all(map(known.has_time, times)))
    )


def _makes_a_statement(text: str, known: _Known, columns: Columns) -> bool:
    if known.has_unlisted_survivors and (wording.tells_of_the_rest(text) or re.search(r"\b(only|other)\b", text)):
        return False
    has_no_unit = "time" in columns.used.values() and not (columns.units or columns.options.time_unit)
    return bool(
        _COMPLETENESS.search(text)
        or _FOOTNOTE.match(text)
        or any(entry[1] in (*columns.meaning, "blank") for entry in statements.KEY.finditer(text))
        or statements.has_a_small_word(text)
        or re.search(r"\b(not|downtime)\b", text)
        or wording.tells_of_the_rest(text)
        or (wording.tells_of_looking(text) and "last_good" not in columns.used.values())
        or (wording.tells_of_replacing(text) and not known.are_replaced)
        or (has_no_unit and statements.names_a_time_unit(text))
    )


def _is_a_year(written: str) -> bool:
    return bool(re.fullmatch(r"(19|20)[1-9]\d", written))


def _constants(columns: Columns) -> Iterator[tuple[int, Aside]]:
    """A column that repeats one number says what a line of the title would, with its name before it or after."""
    for index, role in columns.role.items():
        if (
            index in columns.used
            or role not in _MAY_HOLD_DATA
            or columns.levels(index).max()
            or not columns.codes(index)
        ):
            continue
        name, unit, cell = spaced(columns.labels[index]), columns.header(index).unit, columns.table.sample(index)[0]
        is_a_setting = names_a_measure(name) or (unit and unit not in columns.units)
        is_a_plain_number = cells.is_number(cell) and not cells.number(cell).unit
        if is_a_plain_number and not is_a_setting and (value := cells.code(cell)) not in ("0", "1"):
            yield index, Aside((value, unit or name, name, value))


def on_the_asides(columns: Columns, data: Data) -> Iterator[Note]:
    known = _Known(columns, data)
    for index, aside in _constants(columns):
        names_things = not columns.role[index] and re.search(r"[^su\W]s$", spaced(columns.labels[index]))
        if (names_things and not known.has_sizes) or _may_matter(aside, known, columns):
            yield Note("reading", f"“{columns.labels[index]}” is {aside.cells[0]} throughout, and was not read.")
    doubtful = [aside.text for aside in columns.table.asides if _may_matter(aside, known, columns)]
    if doubtful:
        quotes = [text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}…" for text in doubtful]
        listed = "; ".join(f"“{quote}”" for quote in quotes[:_MOST_QUOTED])
        more = ", and more" * (len(quotes) > _MOST_QUOTED)
        yield Note("reading", f"Outside the table, the file also says {listed}{more}. Check that the data agree.")


def dates_beside(columns: Columns) -> list[str]:
    """Those in the headers and the text around them that can be read in one way only, with their year first."""
    texts = (*columns.labels, *(aside.text for aside in columns.table.asides))
    written = (word for text in texts for word in _DATE.findall(text[: wording.LONGEST]))
    days = [set(np.array(both)[~np.isnan(both)]) for both in map(dates.readings, written)]
    return sorted({str(np.datetime64(int(day), "D")) for ways in days if len(ways) == 1 for day in ways})


def _texts_beside(columns: Columns) -> list[str]:
    return [folded(aside.text[: wording.LONGEST]) for aside in columns.table.asides if aside.kind != "total"]


def _amounts(written: Iterable[str]) -> list[float]:
    """In a sentence, 1,500 and 1.500 are both taken for thousands."""
    amounts = {float(np.fmax(*cells.number(text)[:2])) for text in written}
    return sorted(int(amount) if amount.is_integer() else amount for amount in amounts if amount > 0)


def times_beside(columns: Columns) -> list[float]:
    """Those in the text around the table, in rising order."""
    return _amounts(time for text in _texts_beside(columns) for time in wording.times_in(text))


def sizes_beside(columns: Columns) -> list[float]:
    """The numbers of units in all that the text around the table suggests, in rising order."""
    sizes = set[float]()
    for text in _texts_beside(columns):
        for count in _amounts(wording.counts_in(text) - set(wording.times_in(text))):
            is_the_rest = re.search(rf"\b(other|remaining) {count}\b|\b{count} (more|others?)\b", text)
            sizes.add(count + len(columns.table) if is_the_rest else count)
    return sorted(size for size in sizes if isinstance(size, int) and not _is_a_year(str(size)))
