"""Reading an uploaded or pasted table, with a form for whatever the file leaves open."""

from dataclasses import fields as dataclass_fields
from dataclasses import replace
from typing import Any

from ..core.basics.errors import DataError
from ..core.data.base import Data
from ..core.data.steps import LAWS
from ..editing import typed
from ..present.markup import Node, el, table
from ..reading import cells, reader
from ..reading.columns import ROLES, STATUS_ROLES
from ..reading.layouts import Options
from ..reading.questions import Topic, Unsettled
from ..reading.table import Table
from ..reading.vocabulary import header
from . import fields

_QUESTIONS = {
    "failed_code": "Code for a failure",
    "decimal": "Decimal mark",
    "stress_unit": "Temperatures are in",
    "sheet": "Sheet",
}
_MARKS = {".": "Point: 1.5", ",": "Comma: 1,5"}
_ROLE_LABELS = {role: role.replace("_", " ").capitalize() for role in ROLES} | {"exposure": "Total time of the row"}


class Importer:
    def __init__(self, name: str, raw: bytes) -> None:
        self.name, self._raw = name or "The pasted table", raw
        self.is_open, self._cause = False, ""
        self._table: Table | None = None
        self._answers: dict[str, Any] = {}
        self._asked: dict[str, tuple[str, ...]] = {}
        self._roles: dict[int, str] | None = None

    def read(self) -> Data | None:
        """The data, or None if the form must first be filled in. A fault that no answer mends is raised."""
        answers = {name: value for name, value in self._answers.items() if value != ""}
        try:
            self._table = self._table or reader.load_table(self._raw, answers.get("sheet"))
            if "use_stress" in answers:
                answers["use_stress"] = typed.number(answers, "use_stress", "Use stress")
            options = Options(**{x.name: answers.get(x.name) for x in dataclass_fields(Options)})
            fresh = replace(self._table, remarks=list(self._table.remarks))
            data = reader.interpret(fresh, self._chosen(), answers.get("decimal"), options)
        except Unsettled as error:
            self._asked[error.cure.topic], self._cause = error.cure.choices, error.cause
            self.open(columns=error.cure.topic is Topic.COLUMNS)
            return None
        except DataError as error:
            if not self.is_open:
                raise DataError(f"{self.name} was not read, and the study is as it was. {error}") from None
            self._cause = str(error)
            return None
        self.is_open, self._cause = False, ""
        return data

    def _chosen(self) -> dict[str, str | int]:
        roles = [(role, index) for index, role in (self._roles or {}).items() if role]
        if len(dict(roles)) < len(roles):
            raise DataError("Two columns have the same role.", cure="Set one of them to “Not used”.")
        return dict(roles)

    def open(self, *, columns: bool) -> None:
        self.is_open = True
        if columns and self._roles is None and self._table:
            roles = [header(name).role for name in self._table.names[:30]]
            roles = ["status" if role in STATUS_ROLES else role for role in roles]
            self._roles = {i: role if role in ROLES and roles.count(role) == 1 else "" for i, role in enumerate(roles)}

    def answer(self, name: str, value: Any) -> None:
        if name.isdecimal() and self._roles is not None:
            self._roles[int(name)] = value
        else:
            self._answers[name] = value
        if name == "sheet":
            self._table = self._roles = None

    def _question(self, name: str, options: tuple[str, ...]) -> list[Node]:
        key, given = f"answer:{name}", self._answers.get(name, "")
        if name in _QUESTIONS:
            choices = {"": "Choose…", **{x: _MARKS[x] if name == "decimal" else x for x in options}}
            return [fields.select(key, _QUESTIONS[name], choices, given, cls="eb-long")]
        if name == "replacement":
            return [fields.checkbox(key, "Failed units were replaced", bool(given))]
        if name == "use_stress":
            laws = {"": "From the header", **{law: law.title() for law in LAWS}}
            law = fields.select("answer:law", "Law", laws, self._answers.get("law", ""), cls="eb-long")
            return [fields.entry(key, "Use stress", given, cls="eb-long"), law]
        return []

    def _columns(self) -> Node | None:
        if self._table is None or not self._table.columns:
            return None
        rows, options = [], {"": "Not used", **_ROLE_LABELS}
        for index, column in enumerate(self._table.columns[:30]):
            label, first = self._table.label(index), ", ".join(cells.text_of(cell)[:12] for cell in column[:3].tolist())
            role = None
            if self._roles is not None:
                role = fields.select(f"answer:{index}", "", options, self._roles[index], name=f"Role of {label}")
            rows.append(el("tr", el("td", label), el("td", f"{first}…"), el("td", role)))
        return table(["Column", "Begins", "Role"] if self._roles is not None else ["Column", "Begins"], rows)

    def markup(self) -> Node:
        return fields.form(
            el("p", el("strong", f"{self.name}: "), self._cause or "say what each column holds.", role="status"),
            self._columns(),
            *(field for name, options in self._asked.items() for field in self._question(name, options)),
            fields.row(
                fields.button("read", "Read", cls="eb-primary"), fields.button("cancel", "Cancel"), cls="eb-tight"
            ),
            cls="eb-box",
            key="import",
        )
