"""Reading an uploaded or pasted table, with a form for whatever the file leaves open."""

from dataclasses import replace

from ..core.basics.errors import DataError, restated
from ..core.data.base import Data
from ..core.data.stress import LAWS
from ..editing import typed
from ..present.markup import Node, el, table
from ..reading import cells, reader
from ..reading.columns import ROLES, STATUS_ROLES
from ..reading.options import Options
from ..reading.questions import Question, Topic, Unsettled
from ..reading.table import Table
from ..reading.vocabulary import header
from . import fields
from .actions import Action

_MENUS = {
    Topic.FAILED_CODE: "Code for a failure",
    Topic.DECIMAL: "Decimal mark",
    Topic.STRESS_UNIT: "Temperatures are in",
    Topic.SHEET: "Sheet",
}
_MARKS = {".": "Point: 1.5", ",": "Comma: 1,5"}
_ROLE_LABELS = {role: role.replace("_", " ").capitalize() for role in ROLES} | {
    "exposure": "Total time of the row",
    "last_good": "Last seen working",
    "entered": "Age at entry",
}


class ChooseRole(Action, key="answer:{column}"):
    column: int
    value: str


class SayIfReplaced(Action, key="answer:replacement"):
    value: bool


class ChooseLaw(Action, key="answer:law"):
    value: str


class SayIfSteps(Action, key="answer:steps"):
    value: bool


class Answer(Action, key="answer:{topic}"):
    topic: str
    value: str


class ChangeColumns(Action, key="columns"):
    pass


class Read(Action, key="read"):
    pass


class Cancel(Action, key="cancel"):
    pass


IMPORT_ANSWERS = (ChooseRole, SayIfReplaced, ChooseLaw, SayIfSteps, Answer, ChangeColumns)


class Importer:
    def __init__(self, name: str, raw: bytes) -> None:
        self.name, self._raw = name or "The pasted table", raw
        self.is_open, self._cause = False, ""
        self._table: Table | None = None
        self._questions: dict[Topic, Question] = {}
        self._answers: dict[Topic, str] = {}
        self._options = Options()
        """Holds the answers that are not to a topic's menu or box: the law, steps and replacement."""
        self._roles: dict[int, str] | None = None

    def read(self) -> Data | None:
        """The data, or None if the form must first be filled in. A fault that no answer mends is raised."""
        try:
            data = self._interpreted()
        except Unsettled as error:
            self._questions[error.cure.topic], self._cause = error.cure, error.cause
            self._open(columns=error.cure.topic is Topic.COLUMNS)
            if error.cure.topic is Topic.USE_STRESS and self._options.steps is None and self._table:
                roles = [*(header(name).role for name in self._table.names), *(self._roles or {}).values()]
                self._options.steps = "duration" in roles
            return None
        except DataError as error:
            if not self.is_open:
                raise restated(error, lead=f"{self.name} was not read, and the study is as it was. ") from None
            self._cause = str(error)
            return None
        self.is_open, self._cause = False, ""
        return data

    def _interpreted(self) -> Data:
        answers = {topic: text for topic, text in self._answers.items() if text}
        self._table = self._table or reader.load_table(self._raw, answers.get(Topic.SHEET))
        use_stress = answers.get(Topic.USE_STRESS)
        options = replace(
            self._options,
            failed_code=answers.get(Topic.FAILED_CODE),
            stress_unit=answers.get(Topic.STRESS_UNIT),
            use_stress=typed.number(use_stress, Topic.USE_STRESS, "Use stress") if use_stress else None,
        )
        unremarked = replace(self._table, remarks=list(self._table.remarks))
        return reader.interpret(unremarked, self._chosen(), answers.get(Topic.DECIMAL), options)

    def _chosen(self) -> dict[str, str | int]:
        roles = [(role, index) for index, role in (self._roles or {}).items() if role]
        if len(dict(roles)) < len(roles):
            raise DataError("Two columns have the same role.", cure="Set one of them to “Not used”.")
        return dict(roles)

    def _open(self, *, columns: bool) -> None:
        self.is_open = True
        if columns and self._roles is None and self._table:
            roles = [header(name).role for name in self._table.names[:30]]
            roles = ["status" if role in STATUS_ROLES else role for role in roles]
            self._roles = {i: role if role in ROLES and roles.count(role) == 1 else "" for i, role in enumerate(roles)}

    def answer(self, action: Action) -> None:
        match action:
            case ChangeColumns():
                self._open(columns=True)
            case ChooseRole(column, role) if self._roles is not None:
                self._roles[column] = role
            case SayIfReplaced(replaced):
                self._options.replacement = replaced
            case ChooseLaw(law):
                self._options.law = law or None
            case SayIfSteps(has_steps):
                self._options.steps = has_steps
            case Answer(topic, text):
                self._answers[Topic(topic)] = text
                if topic == Topic.SHEET:
                    self._table = self._roles = None

    def _fields_for(self, question: Question) -> list[Node]:
        topic = question.topic
        answer = Answer(topic, self._answers.get(topic, ""))
        if topic in _MENUS:
            choices = {choice: _MARKS[choice] if topic is Topic.DECIMAL else choice for choice in question.choices}
            return [fields.select(answer, _MENUS[topic], {"": "Choose…", **choices}, cls="eb-long")]
        if topic is Topic.REPLACEMENT:
            return [fields.checkbox(SayIfReplaced(bool(self._options.replacement)), "Failed units were replaced")]
        if topic is Topic.USE_STRESS:
            laws = {"": "From the header", **{law: law.title() for law in LAWS}}
            law = fields.select(ChooseLaw(self._options.law or ""), "Law", laws, cls="eb-long")
            steps = fields.checkbox(SayIfSteps(bool(self._options.steps)), "Units went through the stresses in steps")
            return [fields.entry(answer, "Use stress", cls="eb-long"), law, steps]
        return []

    def _columns(self) -> Node | None:
        if self._table is None or not self._table.columns:
            return None
        rows, options = [], {"": "Not used", **_ROLE_LABELS}
        for index, column in enumerate(self._table.columns[:30]):
            label, first = self._table.label(index), ", ".join(cells.text_of(cell)[:12] for cell in column[:3].tolist())
            role = None
            if self._roles is not None:
                role = fields.select(ChooseRole(index, self._roles[index]), "", options, name=f"Role of {label}")
            rows.append(el("tr", el("td", label), el("td", f"{first}…"), el("td", role)))
        return table(["Column", "Begins", "Role"] if self._roles is not None else ["Column", "Begins"], rows)

    def markup(self) -> Node:
        return fields.form(
            el("p", el("strong", f"{self.name}: "), self._cause or "say what each column holds.", role="status"),
            self._columns(),
            *(field for question in self._questions.values() for field in self._fields_for(question)),
            fields.row(
                fields.button(Read(), "Read", cls="eb-primary"), fields.button(Cancel(), "Cancel"), cls="eb-tight"
            ),
            cls="eb-box",
            key="import",
        )
