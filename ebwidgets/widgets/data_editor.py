"""The table of test data."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from ..core.basics.errors import Fault, Place, faults_of
from ..core.basics.values import changed
from ..core.data.base import Data
from ..core.data.stress import LAWS
from ..core.models.model import Model
from ..core.models.registry import MODELS, default_model
from ..datasets import EXAMPLES
from ..editing.conversion import content_of, layout_for
from ..editing.drafts import Draft
from ..editing.layouts import DATA_LAYOUTS, GROUPS, LAYOUTS, Content, Layout, Settings
from ..editing.sheet import Sheet
from ..io import study_file
from ..present.answer import notes, reading
from ..present.markup import Node, el
from ..reading.text import is_headed
from ..study import Study
from . import fields, table
from .actions import Action, Upload
from .base import InputWidget
from .importer import IMPORT_ANSWERS, Cancel, ChangeColumns, Importer, Read
from .table import TABLE_EDITS, AddRow, PasteBlock, Redo, Undo

_SETTING_BOXES = {
    "time_unit": "Time unit",
    "units": "Units on test",
    "use_stress": "Use stress",
    "stress_unit": "Stress unit",
}
_FAILED_AT = {"unknown": "At unknown times", "start": "At the start (Han 2006)"}
_COLUMN_HINTS = {
    "last_good": "Last good: when a failed unit was last seen working. 0 is never, and blank is an exact failure.",
    "entered": "Entered: the age from which a unit was watched. Blank is from new.",
}
_EMPTY_TABLE = "blank"
_PASTE_HINT = "Paste a table here, with its header. To fill only some cells, paste into the first of them."


class UploadFile(Action, key="upload"):
    value: Upload


class PasteTable(UploadFile, key="paste:"):
    pass


class TogglePasteBox(Action, key="show-paste"):
    pass


class ChooseExample(Action, key="example"):
    value: str


class ChooseLayout(Action, key="layout"):
    value: str


class SetReplacement(Action, key="setting:replacement"):
    value: bool


class EnterSetting(Action, key="setting:{name}"):
    name: str
    value: str


class _Step(NamedTuple):
    """What undo brings back."""

    sheet: Sheet
    model: Model
    mission_time: float | None


class DataEditor(InputWidget):
    """A table to type, paste or upload test data into.

    Parameters
    ----------
    study : Study, optional
        By default it makes its own, of the engine example.

    Attributes
    ----------
    value : test data or None
        A trait. It is None while the table has a fault.
    """

    _css_class = "eb-data-editor"
    _input_name = "data"
    _actions = (
        *(*TABLE_EDITS, Undo, Redo, ChooseExample, ChooseLayout, SetReplacement, EnterSetting),
        *(UploadFile, PasteTable, TogglePasteBox, *IMPORT_ANSWERS, Read, Cancel),
    )

    def __init__(self, study: Study | None = None, **traits: object) -> None:
        super().__init__(study, **traits)
        self._table, self._history = table.Table("Test data", 12), table.History[_Step]()
        self._importer: Importer | None = None
        self._pasting = False
        self._shown: tuple[Data | None, Sheet] | None = None
        """The sheet of data that were set by code."""
        self._converted_from: tuple[Sheet, Sheet] | None = None
        self._notice: tuple[Sheet | None, Model | None, str] = None, None, ""
        """It shows so long as that sheet and that model stand."""
        self.children = [self._control]
        self._start()

    @property
    def _sheet(self) -> Sheet:
        draft, data = self._state.drafts.data, self._state.snapshot.data
        if draft:
            return draft.form
        if self._shown is None or self._shown[0] is not data:
            self._shown = data, Sheet.showing(data) if data else Sheet.of(GROUPS)
        return self._shown[1]

    def _handle(self, action: Action) -> None:
        sheet = self._sheet
        match action:
            case PasteBlock(value=upload) if is_headed(upload.content.decode("utf-8", "replace")):
                self._import(upload)
            case Undo() | Redo():
                self._restore(self._history.step(action))
            case SetReplacement(replaced):
                self._enter(sheet.with_settings(replace(sheet.settings, replacement=replaced)))
            case EnterSetting(name, text):
                self._enter(sheet.with_settings(changed(sheet.settings, **{name: text})))
            case ChooseLayout(name):
                self._change_layout(LAYOUTS[name])
            case ChooseExample(name):
                self._load_example(name)
            case _ if isinstance(action, TABLE_EDITS):
                edited = self._table.edited(sheet, action)
                if edited is not sheet:
                    self._enter(edited)
            case _:
                self._handle_import(action)

    def _handle_import(self, action: Action) -> None:
        match action:
            case UploadFile(upload):
                self._import(upload)
            case TogglePasteBox():
                self._pasting = not self._pasting
            case Cancel():
                self._importer = None
            case Read():
                self._read()
            case _ if self._importer:
                self._importer.answer(action)

    def _model_for(self, layout: Layout) -> Model:
        """The latest that the study has had and that takes this layout."""
        return next(model for model in self._state.recent_models() if layout.data_type in model.data_types)

    def _enter(self, sheet: Sheet) -> None:
        self._state.enter_table(sheet, self._model_for(sheet.layout))

    def _restore(self, step: _Step | None) -> None:
        if step:
            self._state.replace_table(step.sheet, step.model, step.mission_time)

    def _load(self, data: Data, model: Model) -> None:
        """New data have their own times, so the mission time follows them again."""
        self._table.top, self._pasting = 0, False
        self._state.replace_table(Sheet.showing(data), model, None, data)

    def _load_example(self, name: str) -> None:
        if name in EXAMPLES:
            self._load(EXAMPLES[name].data, MODELS[EXAMPLES[name].model])
        elif name == _EMPTY_TABLE:
            layout, time_unit = self._sheet.layout, self._sheet.settings.time_unit
            self._state.replace_table(
                Sheet.of(layout, Content(settings=Settings(time_unit, failed_at="unknown"))),
                self._model_for(layout),
                None,
            )

    def _import(self, upload: Upload) -> None:
        self._importer = None
        raw = table.content(upload)
        if study_file.is_study(raw):
            self._state.reopen(*study_file.loads(raw))
        else:
            self._importer = Importer(upload.name, raw)
            self._read()

    def _read(self) -> None:
        data = self._importer.read() if self._importer else None
        if data is None:
            return
        latest = self._model_for(layout_for(data))
        model = latest if latest.suits(data) else default_model(data)
        self._load(data, model)
        if model is not latest:
            self._notice = (
                self._sheet,
                model,
                f"These data suit a life model, so the model is now {model.label.lower()}.",
            )

    def _change_layout(self, layout: Layout) -> None:
        old, data = self._sheet, self._state.snapshot.data
        before, after = self._converted_from or (None, None)
        if before and after is old and before.layout is layout:
            new = before
        else:
            new = Sheet.of(layout, content_of(data, layout) if data else Content(settings=old.settings))
        self._converted_from = old, new
        # Counting passes would waste what the columns for inspections and late entry say.
        needs_ages = {"last_good", "entered"} & set(layout.names)
        models = (model for model in self._state.recent_models() if model.family)
        self._state.enter_table(new, next(models) if needs_ages else self._model_for(layout))
        converted = self._state.snapshot.data
        if data and converted and not math.isclose(data.total_time, converted.total_time):
            self._notice = (
                new,
                self._state.snapshot.model,
                f"This layout cannot hold all that the last one did: that had {data}. Undo brings it back.",
            )

    def _settings(self, sheet: Sheet, faults: Mapping[Place, Fault]) -> Iterator[Node]:
        settings, applying = sheet.settings, sheet.layout.settings
        for name, label in _SETTING_BOXES.items():
            if name in applying:
                action = EnterSetting(name, getattr(settings, name))
                faulty = action.key if Place(name) in faults else ""
                yield fields.entry(action, label, faulty=faulty, cls="" if name == "time_unit" else "eb-short")
        if "law" in applying:
            yield fields.select(EnterSetting("law", settings.law), "Law", {law: law.title() for law in LAWS})
        if "failed_at" in applying and not settings.replacement:
            yield fields.select(EnterSetting("failed_at", settings.failed_at), "Failures came", _FAILED_AT)
        if "replacement" in applying:
            yield fields.checkbox(SetReplacement(settings.replacement), "Failed units were replaced")

    def _toolbar(self) -> Node:
        current = next((name for name, example in EXAMPLES.items() if example.data == self._state.snapshot.data), "")
        examples = {"": "Examples…", **{name: x.title for name, x in EXAMPLES.items()}, _EMPTY_TABLE: "An empty table"}
        return fields.row(
            fields.select(ChooseExample(current), "", examples, name="Example", cls="eb-wide"),
            fields.upload(UploadFile(Upload()), "Upload", ".csv,.tsv,.txt,.dat,.xlsx,.json"),
            fields.button(TogglePasteBox(), "Paste", aria_pressed=str(self._pasting).lower()),
            cls="eb-tight",
        )

    def _remember(self) -> None:
        step = _Step(self._sheet, self._state.snapshot.model, self._state.given.mission_time)
        # A change of model or mission time alone is no step of the table's.
        if self._history.present and self._history.present.sheet is step.sheet:
            self._history.present = step
        self._history.record(step, len(step.sheet))

    def _refresh(self) -> None:
        self._remember()
        if self._importer and self._importer.is_open:
            self._control.show(self._toolbar(), fields.problem(self._message), self._importer.markup())
            return
        sheet, data = self._sheet, self._state.snapshot.data
        draft = self._state.drafts.data or Draft(sheet)
        faults, read_from = faults_of(draft.refusal), data.reading if data else ""
        paste_box = el("textarea", placeholder=_PASTE_HINT, aria_label="Paste a table", data_focus=id(sheet))
        totals = fields.problem(draft.problem) or el("p", reading(self._state.snapshot))
        add_row = fields.button(AddRow(), "Add row", title="Ctrl+Enter")
        change_columns = fields.button(ChangeColumns(), "Change columns") if read_from and self._importer else None
        layouts = {layout.name: layout.label for layout in DATA_LAYOUTS}
        self._control.show(
            self._toolbar(),
            paste_box if self._pasting else None,
            fields.problem(self._message),
            *self._table.markup(sheet, sheet.settings.time_unit, faults),
            el("div", totals, data_id="reading"),
            notes([self._notice[2]] if self._notice[:2] == (sheet, self._state.snapshot.model) else []),
            fields.remark(read_from or " ".join(_COLUMN_HINTS[x] for x in sheet.layout.names if x in _COLUMN_HINTS)),
            fields.row(add_row, *self._history.buttons(), change_columns, cls="eb-tight"),
            fields.row(
                fields.select(ChooseLayout(sheet.layout.name), "Layout", layouts), *self._settings(sheet, faults)
            ),
        )
