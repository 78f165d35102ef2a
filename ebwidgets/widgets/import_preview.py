"""The first rows of a file, with a role above each column and, once it is read, each row's meaning beside it."""

from ..editing.importing import Attempt
from ..present.markup import Node, el
from ..reading import cells
from ..reading.retelling import retold
from ..reading.roles import ROLES
from ..reading.table import Table
from . import fields
from .actions import Action

_ROWS_SHOWN, _MOST_COLUMNS = 5, 40


class ChooseRole(Action, key="answer:{column}"):
    column: int
    value: str


def _shortened(table: Table, row: int, column: int) -> str:
    text = cells.text_of(table.columns[column][row : row + 1].tolist()[0])
    return text if len(text) <= 24 else f"{text[:23]}…"


def _role(attempt: Attempt, index: int) -> str:
    columns = attempt.columns
    if columns is None or (attempt.data and index not in columns.used):
        return ""
    is_only_a_name = columns.role.get(index) == "unit_id" and index not in (*columns.named, *columns.used)
    return "" if is_only_a_name else columns.role_as_offered(index)


def _menu(table: Table, attempt: Attempt, index: int) -> Node:
    """A column can be read in a role that no menu offers."""
    role, read_as = _role(attempt, index), attempt.columns.used.get(index) if attempt.columns else None
    blank = read_as.replace("_", " ").capitalize() if read_as and not role else "Not used"
    return fields.select(ChooseRole(index, role), "", {"": blank, **ROLES}, name=f"Role of {table.labels[index]}")


def preview(whole_table: Table, attempt: Attempt) -> Node:
    """It shows the rows that were chosen."""
    table = attempt.columns.table if attempt.columns else whole_table
    shown, rows = range(min(len(table.names), _MOST_COLUMNS)), range(min(len(table), _ROWS_SHOWN))
    sentences = retold(attempt.reading, attempt.data.time_unit, len(rows)) if attempt.reading and attempt.data else []

    def cell(tag: str, index: int, content: str) -> Node:
        is_used = _role(attempt, index) or (attempt.columns and index in attempt.columns.used)
        return el(tag, content, cls=None if is_used else "eb-unused", scope="col" if tag == "th" else None)

    def last(tag: str, content: str) -> Node | None:
        return el(tag, content, cls="eb-retold", scope="col" if tag == "th" else None) if sentences else None

    head = el(
        "thead",
        el("tr", *(el("td", _menu(table, attempt, i)) for i in shown), last("td", "")),
        el("tr", *(cell("th", i, table.labels[i]) for i in shown), last("th", "Read as")),
    )
    body = (
        el(
            "tr",
            *(cell("td", i, _shortened(table, row, i)) for i in shown),
            last("td", "".join(sentences[row : row + 1])),
        )
        for row in rows
    )
    grid = el("table", head, el("tbody", *body), aria_label="The first rows of the file")
    return el("div", grid, cls="eb-preview", tabindex=0, data_id="preview")
