"""An editable table: a page of a sheet as markup, and the edits that come back."""

from collections.abc import Mapping
from typing import Generic, TypeVar

from ..core.basics.errors import DataError, Fault, Place
from ..editing.pasting import with_paste
from ..editing.sheet import Sheet
from ..editing.uploads import sheet_from
from ..present.markup import Node, el
from ..reading import sources
from ..reading.text import is_headed
from . import fields
from .actions import Action, Upload

T = TypeVar("T")
_MOST_UNDOS = 200
_MOST_ROWS_KEPT = 6_000_000


class TypeCell(Action, key="cell:{row},{column}"):
    row: int
    column: int
    value: str


class PasteBlock(Action, key="paste:{row},{column}"):
    row: int
    column: int
    value: Upload


class InsertRow(Action, key="insert:{row}"):
    row: int


class AddRow(Action, key="insert:"):
    pass


class DeleteRow(Action, key="delete:{row}"):
    row: int


class GoToRow(Action, key="row"):
    value: str
    """Counted from 1."""


class TurnPage(GoToRow, key="row:"):
    """A button's key is its own, or the box would wait for it."""


class UploadTable(Action, key="upload-table"):
    value: Upload


class Undo(Action, key="undo"):
    pass


class Redo(Action, key="redo"):
    pass


TABLE_EDITS = (TypeCell, PasteBlock, InsertRow, AddRow, DeleteRow, GoToRow, TurnPage)


class History(Generic[T]):
    """The states to which undo and redo lead."""

    def __init__(self) -> None:
        self.past: list[T] = []
        self.future: list[T] = []
        self.present: T | None = None

    def record(self, state: T, rows: int) -> None:
        if self.present is not None and state != self.present:
            self.past = [*self.past, self.present][-min(_MOST_UNDOS, _MOST_ROWS_KEPT // rows + 1) :]
            self.future = []
        self.present = state

    def step(self, action: Undo | Redo) -> T | None:
        source, target = (self.past, self.future) if isinstance(action, Undo) else (self.future, self.past)
        if not source or self.present is None:
            return None
        target.append(self.present)
        self.present = source.pop()
        return self.present

    def buttons(self) -> list[Node]:
        return [
            fields.button(Undo(), "Undo", disabled=not self.past, title="Ctrl+Z"),
            fields.button(Redo(), "Redo", disabled=not self.future, title="Ctrl+Y"),
        ]


def content(upload: Upload) -> bytes:
    """The browser sends nothing of a file that is too large, unless it is a study."""
    if upload.size > sources.LARGEST_FILE and not upload.content:
        raise sources.too_large()
    if upload.size != len(upload.content):
        raise DataError("The file did not arrive whole.", cure="Try again.")
    return upload.content


def upload_button() -> Node:
    return fields.upload(UploadTable(Upload()), "Upload", ".csv,.tsv,.txt,.xlsx")


class Table:
    def __init__(self, name: str, page_size: int) -> None:
        self._name, self._page_size, self.top = name, page_size, 0
        self._focus_row, self._focus_requests = -1, 0

    def edited(self, sheet: Sheet, action: Action) -> Sheet:
        """The same sheet, if the action only turns the page."""
        match action:
            case TypeCell(row, column, text):
                return sheet.with_block(row, column, [[text]])
            case PasteBlock(row, column, upload):
                return with_paste(sheet, row, column, content(upload).decode("utf-8", "replace"))
            case InsertRow(row):
                return self._with_row(sheet, min(row, len(sheet)))
            case AddRow():
                return self._with_row(sheet, len(sheet))
            case DeleteRow(row) if row < len(sheet):
                return sheet.without_row(row)
            case GoToRow(text):
                digits = text.replace(",", "").strip()
                if not digits.isdecimal():
                    raise DataError(f"{text!r} is not a row.", "row", "Type a row's number.")
                self.reveal(int(digits) - 1)
        return sheet

    def edited_or_replaced(self, sheet: Sheet, action: Action, time_unit: str) -> Sheet:
        """For a small table. A file, or pasted text with a header, takes its place."""
        if isinstance(action, UploadTable | PasteBlock):
            raw = content(action.value)
            if isinstance(action, UploadTable) or is_headed(raw.decode("utf-8", "replace")):
                self.top = 0
                return sheet_from(raw, sheet.layout, time_unit)
        return self.edited(sheet, action)

    def _with_row(self, sheet: Sheet, row: int) -> Sheet:
        self._focus_row, self._focus_requests = row, self._focus_requests + 1
        self.reveal(row)
        return sheet.with_row(row)

    def reveal(self, row: int) -> None:
        self.top = max(row, 0) // self._page_size * self._page_size

    def markup(self, sheet: Sheet, unit: str, faults: Mapping[Place, Fault]) -> list[Node | None]:
        """A blank row stands ready under the last."""
        width = len(sheet.layout.columns)
        rows = len(sheet) + any(sheet.text(len(sheet) - 1, column) for column in range(width))
        self.reveal(min(self.top, rows - 1))
        labels = sheet.headings(unit)
        lists = ["eb-list" if column.kind == "list" else None for column in sheet.layout.columns]
        head = [
            el("td", style=f"width: {0.6 * len(str(self.top + self._page_size)) + 0.6}em"),
            *(el("th", label, scope="col", cls=cls) for label, cls in zip(labels, lists, strict=True)),
            el("td"),
        ]
        body = (self._row(sheet, row, labels, faults) for row in range(self.top, min(self.top + self._page_size, rows)))
        table = el("table", el("thead", el("tr", *head)), el("tbody", *body), cls="eb-sheet", aria_label=self._name)
        return [table, self._pager(len(sheet), rows, faults)]

    def _row(self, sheet: Sheet, row: int, labels: list[str], faults: Mapping[Place, Fault]) -> Node:
        def cell(index: int) -> Node:
            fault = faults.get(Place(sheet.layout.columns[index].name, row))
            text = sheet.text(row, index) if row < len(sheet) else ""
            is_list = sheet.layout.columns[index].kind == "list"
            box = el(
                "textarea" if is_list else "input",
                type=None if is_list else "text",
                rows=min(len(text) // 20 + 1, 6) if is_list else None,
                value=text,
                data_key=TypeCell(row, index, text).key,
                data_cell=f"{row},{index}",
                data_focus=self._focus_requests if (row, index) == (self._focus_row, 0) else None,
                aria_label=f"{labels[index]}, row {row + 1}",
                aria_invalid="true" if fault else None,
                title=str(fault) if fault else None,
                placeholder="missing" if fault else None,
                spellcheck="false",
                autocomplete="off",
            )
            return el("td", box)

        delete = fields.button(
            DeleteRow(row), "×", aria_label=f"Delete row {row + 1}", title="Ctrl+Delete", tabindex=-1
        )
        number = el("th", str(row + 1), scope="row")
        return el("tr", number, *map(cell, range(len(labels))), el("td", delete if row < len(sheet) else None))

    def _pager(self, filled: int, rows: int, faults: Mapping[Place, Fault]) -> Node | None:
        if rows <= self._page_size:
            return None
        end, first_fault = self.top + self._page_size, min((row for _, row in faults if row is not None), default=None)
        elsewhere = first_fault is not None and not self.top <= first_fault < end
        return fields.row(
            fields.button(
                TurnPage(str(self.top)), "‹", aria_label="Previous rows", disabled=not self.top, data_id="back"
            ),
            fields.entry(GoToRow(str(self.top + 1)), "From row"),
            f"of {filled:,}",
            fields.button(TurnPage(str(end + 1)), "›", aria_label="Next rows", disabled=end >= rows, data_id="on"),
            fields.button(TurnPage(str((first_fault or 0) + 1)), "To the fault") if elsewhere else None,
            cls="eb-tight",
        )
