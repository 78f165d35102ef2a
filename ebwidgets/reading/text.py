"""Delimited text: which separator it has, and its cells."""

import csv
import io
import re
import warnings
from collections import Counter
from contextlib import suppress
from itertools import zip_longest

import numpy as np
import pandas as pd

from ..core.basics.arrays import Array
from ..core.basics.errors import DataError
from . import wide
from .aligned import split_aligned, with_tabs
from .cells import decimal_mark, is_number, number
from .finding import (
    COMMENT,
    HEAD,
    Rows,
    assembled,
    cells_of,
    find_header,
    from_rows,
    has_data,
    headed_rows,
    names_at,
    roles_in,
    sideways,
    unknown_header,
)
from .table import RULE, Table
from .vocabulary import STATUS_WORDS, folded

_MOST_COLUMNS = 2000
_SEPARATORS = ("\t", ";", "|", ",", "，", "  ", " ")


def split(line: str, separator: str) -> list[str]:
    if separator == "  ":
        return split_aligned(line)
    try:
        return next(
            csv.reader([line.strip() if separator == " " else line], delimiter=separator, skipinitialspace=True)
        )
    except csv.Error:
        return [line]


def _all_rows(text: str, separator: str) -> list[list[str]]:
    """A quoted cell can hold line breaks."""
    if separator not in (" ", "  "):
        with suppress(csv.Error):
            return list(csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True))
    return [split(line, separator) for line in text.split("\n")]


def _choose_separator(lines: list[str]) -> tuple[str, list[list[str]]]:
    head = [line[:100_000] for line in lines[:HEAD]]
    if _is_a_list_under_a_title(head):
        return "\t", [[line] for line in head]
    present = [separator for separator in _SEPARATORS if any(separator in line for line in head)]
    rows = {separator: [split(line, separator) for line in head] for separator in ("\t", *present)}
    separator = max(rows, key=lambda one: (*_merit_of_shape(rows[one], one), *_merit_of_names(rows[one], one)))
    return separator, rows[separator]


def _is_a_list_under_a_title(lines: list[str]) -> bool:
    """Between its title and any closing sentence, each line is one number. The words are then no names of columns."""
    filled = [line for line in lines if line.strip()]
    numbered = [i for i, line in enumerate(filled) if re.fullmatch(r"\s*>?\d+(\.\d+)?[+*]?\s*", line)]
    if len(numbered) < 3 or numbered[-1] - numbered[0] >= len(numbered):
        return False
    title, closing = filled[: numbered[0]], filled[numbered[-1] + 1 :]
    are_sentences = all(line[:1].isalpha() and len(line.split()) > 3 for line in closing)
    return are_sentences and not any(re.search(r"[\t;|]|,\S|,$", line) for line in title + closing)


def _merit_of_shape(rows: Rows, separator: str) -> tuple[int, bool]:
    """Any words split at their spaces, so under a single space each row must be as long as the header."""
    if separator != " " and wide.find_header(rows) is not None:
        return len(rows), True
    fitting = headed_rows(rows, may_be_short=separator != " ")[0]
    return fitting, bool(fitting) and separator != " "


def _merit_of_names(rows: Rows, separator: str) -> tuple[int, int]:
    score, top = find_header(rows)
    if score < 2 and sideways(rows):
        return 2, 0
    if score and len(rows[top]) == 1:
        return 1, 0
    if {len(row) for row in rows[top + 1 :] if has_data(row)} == {1} and separator == ",":
        return 0, 0  # The comma is part of the one name.
    if score == 1 and any(len(row) == len(rows[top]) for row in rows[top + 1 : top + 3]):
        return 1, 1
    widths = Counter(len(row) for row in rows if len(row) > 1 and has_data(row))
    first = next((row for row in rows[top + 1 :] if has_data(row)), rows[top])
    if score and separator == " " and len(first) < len(rows[top]):
        return 0, 0  # The names have spaces in them.
    return score, max(widths.values(), default=0) * (not score)


def _with_header_on_one_line(text: str) -> str:
    """A quoted name can hold line breaks. They move to the front, so that each row keeps its line."""
    first_data = re.search(r"\n[^\n\"]*?(?<![^\n,;\t])[-+]?\d[\d.,]*[,;\t\n]", text[:20_000])
    above = text[: first_data.start()] if first_data else ""
    if above.count('"') % 2 or '"' not in above:
        return text
    joined = re.sub(r'"[^"]*"', lambda quoted: quoted[0].replace("\n", " "), above)
    return "\n" * (above.count("\n") - joined.count("\n")) + joined + text[len(above) :] if joined != above else text


def _without_preamble(lines: list[str]) -> list[str]:
    """Over a header that is underlined, with numbers below, all is a title, whatever words or numbers it holds."""
    for rule in range(2, min(len(lines), HEAD) - 1):
        if RULE.match(lines[rule]) and lines[rule - 1].strip() and not re.search(r"\d", lines[rule - 1]):
            if re.fullmatch(r"[-+\d.eE\s]*\d\s*", lines[rule + 1]) and len(lines[rule - 1].split()) == len(
                lines[rule + 1].split()
            ):
                return [""] * (rule - 1) + [lines[rule - 1], "", *lines[rule + 1 :]]
            break
    return lines


def _has_row_names(names: list[str], rows: Rows, lines: list[str], separator: str) -> bool:
    """R's write.table starts each row with its name, for which the header has no cell."""
    rows = [row for row in rows if any(row)]
    if not names or not rows or any(len(row) != len(names) + 1 or not row[-1] for row in rows):
        return False
    # Otherwise the extra cell can be half of a number such as 1,500.
    is_a_name = separator in "\t;|" or lines[0].startswith('"') or not any(is_number(row[0]) for row in rows)
    return is_a_name and len({row[0] for row in rows}) == len(rows)


def from_text(text: str) -> Table:
    as_written = _with_header_on_one_line(text).split("\n", HEAD)
    lines = _without_preamble(as_written)
    if not text or text.isspace():
        raise DataError("The file is empty.", cure="It needs a header and at least one row.")
    separator, head = _choose_separator(lines)
    score, top = find_header(head)
    if wide.find_header(head) is not None:
        table = from_rows(_all_rows(text, separator))
    elif score < 2 and sideways(head):
        table = from_rows(_all_rows("\n".join(lines[:HEAD]), separator))
    else:
        names, top = names_at(head, score, top if score else unknown_header(head))
        names = ["Row name", *names] if _has_row_names(names, head[top + 1 :], lines[top + 1 :], separator) else names
        width = max(len(names), 1, *map(len, head[top + 1 :]))
        body, comments = _without_comments("\n".join(lines[top + 1 :]), names, separator)
        if separator == "  ":
            body = with_tabs(body, lines[top], len(names) or width)
        decimal = _plain_decimal(body, separator, head[top + 1 :])
        sample = [set(column) for column in zip_longest(*head[top + 1 :], fillvalue="")]
        wordy = [i for i, seen in enumerate(sample[:width]) if len(seen) < 10 and not any(map(is_number, seen))]
        around = [_cells_of_text(line, separator) for line in (*as_written[: max(top, 0)], *comments[:HEAD])]
        table = assembled(names, _parsed(body, separator, width, top, decimal, wordy), top, around)
        table.decimal = decimal
        if separator in ", " or separator == "  ":
            _require_no_spill(table, len(names))
    if separator == "," and not re.search(r'"[^"\n]*\d,\d{3}', text[:1_000_000]):
        table.decimal = "."
    return table


def _cells_of_text(line: str, separator: str) -> list[str]:
    """A title is parted as a row is, but not within a number such as 1,500."""
    return [line.strip(',"')] if separator == "," and re.search(r"\d,\d{3}\b", line) else split(line, separator)


def _plain_decimal(body: str, separator: str, rows: Rows) -> str | None:
    """The decimal mark, if it is so plain that pandas can be left to read the numbers, which is far quicker."""
    if separator == "," and '"' not in body:
        return "."
    if len(body) < 1_000_000:
        return None
    marked = [(cell, value) for row in rows for cell in row if (value := number(cell)).point != value.comma]
    try:
        shown = decimal_mark(marked, None)
    except DataError:
        return None
    has_evidence = any(not value.ambiguous and is_number(cell) for cell, value in marked)
    return shown if has_evidence or not re.search(r"\d[.,]\d{3}", body) else None


def _without_comments(body: str, names: list[str], separator: str) -> tuple[str, list[str]]:
    """The rest, and the comments."""
    if "#" not in body and "/" not in body:
        return body, []
    # Under a first column of labels, "#12" is a label if its row has the shape of the others.
    labelled, comments = not roles_in(names[:1]), []

    def kept(line: re.Match[str]) -> str:
        if labelled and len(split(line[0], separator)) == len(names):
            return line[0]
        comments.append(line[0])
        return ""

    return COMMENT.sub(kept, body), comments


def _parsed(body: str, separator: str, width: int, top: int, decimal: str | None, wordy: list[int]) -> list[Array]:
    """The `wordy` columns repeat a few words, and are far quicker as categories."""
    if width > _MOST_COLUMNS or (width > 6 and width * body.count("\n") > 60_000_000):
        raise DataError(
            f"The table has {width:,} columns, which is too many.", cure="Keep only those with the test data."
        )
    if not body or body.isspace():
        return []
    try:
        # A full first line keeps pandas from taking a longer row's first cells for an index.
        text = separator.replace("  ", "\t").join("x" * width) + "\n" + body
        with warnings.catch_warnings(action="ignore", category=pd.errors.DtypeWarning):
            frame = pd.read_csv(
                io.BytesIO((text.replace("，", ",") if separator == "，" else text).encode("utf-8", "replace")),
                sep={" ": r"\s+", "  ": "\t", "，": ","}.get(separator, separator),
                names=range(width),
                header=0,
                dtype=dict.fromkeys(wordy, "category") if decimal else object,
                decimal=decimal or ".",
                keep_default_na=False,
                na_values=[""],
                skip_blank_lines=False,
                skipinitialspace=separator not in ("\t", "  "),
            )
    except (ValueError, OverflowError) as error:
        if place := re.search(r"fields in line (\d+)", str(error)):
            raise DataError(
                f"Line {int(place[1]) + top} has more cells than the header.", cure="Mend that line."
            ) from None
        raise DataError("A quotation mark in the file is never closed.", cure="Close it or remove it.") from None
    if not isinstance(frame.index, pd.RangeIndex):
        raise DataError(f"Line {top + 2} has more cells than the header.", cure="Mend that line.")
    return [cells_of(frame[name]) for name in frame.columns]


def _require_no_spill(table: Table, width: int) -> None:
    for column in table.columns[width:] if width else ():
        for row in np.flatnonzero(~pd.isna(column))[:100]:
            if is_number(column[row]) and table.lines is not None:
                raise DataError(
                    f"Line {table.lines[row]} has more cells than the header. "
                    "A number may hold the separator, as 1,500 or 1 500 do.",
                    cure="Write it without, or in quotes.",
                )


def is_headed(text: str) -> bool:
    """Whether pasted text is a whole table, and not a block of cells."""
    rows = _choose_separator(text.split("\n", HEAD))[1]
    words = [cell for cell in rows[0] if cell.strip() and folded(cell) not in STATUS_WORDS]
    has_unknown_header = len(words) > 1 and not has_data(rows[0]) and any(map(any, rows[1:]))
    return has_unknown_header or find_header(rows)[0] > 0 or bool(sideways(rows))
