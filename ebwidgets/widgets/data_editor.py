"""The table of test data."""

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from ..core.basics.errors import DataError, Fault, Place
from ..core.basics.values import arguments_of
from ..core.data.base import Data
from ..core.data.records import LifeTest
from ..core.data.steps import LAWS
from ..core.models.registry import MODELS
from ..datasets import EXAMPLES
from ..drafts import Draft
from ..editing.layouts import DATA_LAYOUTS, LAYOUTS, converted
from ..editing.sheet import Sheet
from ..io import study_file
from ..present.answer import notes, reading
from ..present.markup import Node, el
from ..reading.text import is_headed
from ..study import Study
from . import fields, table
from .base import InputWidget
from .control import Upload
from .importer import Importer
from .switching import recent_models, to_model


class _State(NamedTuple):
    """What undo brings back."""

    sheet: Sheet
    model: str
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

    css_class = "eb-data-editor"
    input_name = "data"

    def __init__(self, study: Study | None = None, **traits: Any) -> None:
        super().__init__(study, **traits)
        self._table, self._history = table.Table("Test data", 12), table.History[_State]()
        self._importer: Importer | None = None
        self._pasting = False
        self._shown: tuple[Data | None, Sheet] | None = None
        self._faults: tuple[Sheet | None, Mapping[Place, Fault]] = (None, {})
        self._converted_from: tuple[Sheet, Sheet] | None = None
        self._notice: tuple[Sheet | None, str] = None, ""
        self.children = [self._control]
        self._start()

    @property
    def _sheet(self) -> Sheet:
        if draft := self.study.drafts.get("data"):
            sheet: Sheet = draft.fields["sheet"]
            return sheet
        if self._shown is None or self._shown[0] is not (data := self.study.data):
            data = self.study.data
            self._shown = data, Sheet.showing(data) if data else Sheet.of(DATA_LAYOUTS[0], {})
        return self._shown[1]

    def _fitting_model(self, sheet: Sheet) -> str:
        has_steps = sheet.layout.name.startswith("steps")
        return next(name for name in recent_models(self.study) if MODELS[name].takes_steps == has_steps)

    def _apply(self, sheet: Sheet, model: str = "", data: Data | None = None, **inputs: Any) -> None:
        try:
            data, problem = data or (sheet.made() if sheet.filled().any() else None), ""
        except DataError as error:
            data, problem = None, str(error)
        drafts, switched = to_model(self.study, model or self._fitting_model(sheet), data)
        self.study.edit({**drafts, "data": Draft({"sheet": sheet}, problem)}, data=data, **switched, **inputs)

    def _load(self, data: Data, model: str = "") -> None:
        """New data have their own times, so the mission time follows them again."""
        self._table.top, self._pasting = 0, False
        self._apply(Sheet.showing(data), model, data, mission_time=None)

    def _import(self, upload: Upload) -> None:
        self._importer = None
        if study_file.is_study(raw := table.content(upload)):
            self.study.reopen(raw)
        else:
            self._importer = Importer(upload.name, raw)
            self._read()

    def _read(self) -> None:
        if self._importer and (data := self._importer.read()):
            # Counting passes would throw away the failure times, or cannot be done at all.
            timed = data.total_failures and (isinstance(data, LifeTest) or arguments_of(data).get("replacement"))
            switch = timed and self.study.snapshot.model.counts_units
            self._load(data, "exponential" if switch else "")
            if switch:
                self._notice = self._sheet, "These data suit a life model, so the model is now exponential life."

    def _relayout(self, name: str) -> None:
        old, data, layout = self._sheet, self.study.data, LAYOUTS[name]
        if self._converted_from and self._converted_from[1] is old and self._converted_from[0].layout is layout:
            new = self._converted_from[0]
        else:
            new = Sheet.of(layout, converted(data, layout) if data else old.settings)
        self._converted_from = old, new
        self._apply(new)
        if data and self.study.data and not math.isclose(data.total_time, self.study.data.total_time):
            self._notice = (
                new,
                f"This layout cannot hold all that the last one did: that had {data}. Undo brings it back.",
            )

    def handle(self, key: str, value: Any) -> None:
        command, _, name = key.partition(":")
        if command == "upload" or (command == "paste" and (not name or is_headed(value.content.decode()))):
            self._import(value)
        elif command in table.KEYS:
            if (sheet := self._table.edited(self._sheet, key, value)) is not self._sheet:
                self._apply(sheet)
        elif command in ("undo", "redo"):
            if state := self._history.step(command):
                self._restore(state)
        elif command == "setting":
            self._apply(self._sheet.with_setting(name, value))
        elif command == "layout":
            self._relayout(value)
        elif command == "example":
            self._example(value)
        else:
            self._handle_import(command, name, value)

    def _restore(self, state: _State) -> None:
        self._apply(state.sheet, state.model, mission_time=state.mission_time)

    def _example(self, name: str) -> None:
        if name in EXAMPLES:
            self._load(EXAMPLES[name].data, EXAMPLES[name].model)
        elif name == "blank":
            self._apply(
                Sheet.of(self._sheet.layout, {"time_unit": self._sheet.settings["time_unit"]}), mission_time=None
            )

    def _handle_import(self, command: str, name: str, value: Any) -> None:
        if command == "show-paste":
            self._pasting = not self._pasting
        elif command == "cancel":
            self._importer = None
        elif command == "read":
            self._read()
        elif self._importer and command == "answer":
            self._importer.answer(name, value)
        elif self._importer and command == "columns":
            self._importer.open(columns=True)

    def _settings(self, sheet: Sheet, faults: Mapping[Place, Fault]) -> list[Node]:
        def field(name: str, label: str, cls: str = "eb-short") -> Node:
            key = f"setting:{name}"
            return fields.entry(key, label, sheet.settings[name], faulty=key if Place(name) in faults else "", cls=cls)

        makers: dict[str, Callable[[Any], Node]] = {
            "time_unit": lambda _: field("time_unit", "Time unit", ""),
            "units": lambda _: field("units", "Units on test"),
            "use_stress": lambda _: field("use_stress", "Use stress"),
            "stress_unit": lambda _: field("stress_unit", "Stress unit"),
            "law": lambda law: fields.select("setting:law", "Law", {x: x.title() for x in LAWS}, law),
            "replacement": lambda on: fields.checkbox("setting:replacement", "Failed units were replaced", on),
        }
        return [make(sheet.settings[name]) for name, make in makers.items() if name in sheet.settings]

    def _toolbar(self) -> Node:
        data = self.study.data
        current = next((name for name, example in EXAMPLES.items() if example.data == data), "")
        examples = {"": "Examples…", **{name: x.title for name, x in EXAMPLES.items()}, "blank": "An empty table"}
        return fields.row(
            fields.select("example", "", examples, current, name="Example", cls="eb-wide"),
            fields.upload("upload", "Upload", ".csv,.tsv,.txt,.dat,.xlsx,.json"),
            fields.button("show-paste", "Paste", aria_pressed=str(self._pasting).lower()),
            cls="eb-tight",
        )

    def _remember(self) -> None:
        state = _State(self._sheet, self.study.snapshot.model.name, self.study.given["mission_time"])
        if self._history.present and self._history.present.sheet is state.sheet:
            self._history.present = state
        self._history.record(state, len(state.sheet))

    def refresh(self) -> None:
        self._remember()
        sheet, data, draft = self._sheet, self.study.data, self.study.drafts.get("data")
        if self._faults[0] is not sheet:
            self._faults = sheet, table.faults_in(sheet.made) if draft and draft.problem else {}
        if self._importer and self._importer.is_open:
            self._control.show(self._toolbar(), fields.problem(self._message), self._importer.markup())
            return
        hint = "Paste a table here, with its header. To fill only some cells, paste into the first of them."
        layouts = fields.select("layout", "Layout", {x.name: x.label for x in DATA_LAYOUTS}, sheet.layout.name)
        read_from = data.reading if data else ""
        change = fields.button("columns", "Change columns") if read_from and self._importer else None
        self._control.show(
            self._toolbar(),
            el("textarea", placeholder=hint, aria_label="Paste a table", data_focus=id(sheet))
            if self._pasting
            else None,
            fields.problem(self._message),
            *self._table.markup(sheet, sheet.settings["time_unit"], self._faults[1]),
            el(
                "div",
                fields.problem(draft.problem if draft else "") or el("p", reading(data) if data else ""),
                data_id="reading",
            ),
            notes([self._notice[1]] if self._notice[0] is sheet else []),
            fields.remark(read_from),
            fields.row(
                fields.button("insert:", "Add row", title="Ctrl+Enter"),
                *self._history.buttons(),
                change,
                cls="eb-tight",
            ),
            fields.row(layouts, *self._settings(sheet, self._faults[1])),
        )
