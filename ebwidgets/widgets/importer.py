"""The preview of an uploaded or pasted table, in which whatever the file leaves open is settled."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..core.basics.errors import DataError, Refusal, in_words, restated
from ..core.basics.formats import counted
from ..core.basics.values import changed
from ..core.data.accelerated import StressedData
from ..core.data.base import reading_notes
from ..core.data.stress import LAWS
from ..editing import typed
from ..editing.importing import Attempt, Rival, attempt
from ..present.answer import notes
from ..present.markup import Node, el
from ..reading import cells, reader
from ..reading.answering import with_answer, with_role
from ..reading.headers import header
from ..reading.options import Options
from ..reading.questions import Question, Topic, Unsettled
from ..reading.selection import MOST_LEVELS, levels_in
from ..reading.table import Table
from . import fields
from .actions import Action
from .import_preview import ChooseRole, preview

_MENUS = {Topic.DECIMAL: "Decimal mark", Topic.STRESS_UNIT: "Temperatures are in", Topic.SHEET: "Sheet"}
_BOXES = {
    Topic.USE_STRESS: "Use stress",
    Topic.AS_OF: "Watched up to (YYYY-MM-DD)",
    Topic.UNITS: "Units at the start",
    Topic.END_TIME: "Watched up to",
}
_LEFT_OUT = (Topic.UNITS, Topic.END_TIME)
"""What a list of failures or repairs may leave out. These can be given without being asked for."""
_MARKS = {".": "Point: 1.5", ",": "Comma: 1,5"}
_ALL, _SOME = "all", "some"


class ChooseGroup(Action, key="group:{column}"):
    column: int
    value: str
    """The number of one of its levels, or all."""


class ChooseRival(Action, key="rival:{column}"):
    column: int
    value: str
    """The number of the level to compare the chosen one with. Blank is none."""


class CompareTwo(Action, key="compare"):
    pass


class TickCode(Action, key="code:{number}"):
    number: int
    value: bool


class KeepCodes(Action, key="keep-codes"):
    pass


class TakeChoice(Action, key="choice"):
    value: str
    """Its number."""


class SayIfReplaced(Action, key="answer:replacement"):
    value: bool


class ChooseLaw(Action, key="answer:law"):
    value: str


class Answer(Action, key="answer:{topic}"):
    topic: str
    value: str


class StartOver(Action, key="start-over"):
    pass


class ChangeColumns(Action, key="columns"):
    pass


class Read(Action, key="read"):
    pass


class Cancel(Action, key="cancel"):
    pass


IMPORT_ANSWERS = (
    ChooseRole,
    ChooseGroup,
    ChooseRival,
    CompareTwo,
    TickCode,
    KeepCodes,
    TakeChoice,
    SayIfReplaced,
    ChooseLaw,
    Answer,
    StartOver,
    ChangeColumns,
)


class Importer:
    """It reads the table again after every answer. The study changes only when that reading is taken."""

    def __init__(self, name: str, raw: bytes, *, can_compare: bool = False) -> None:
        self.name, self._raw, self._can_compare = name or "The pasted table", raw, can_compare
        self._start_over()
        refusal = self.attempt.refusal
        if refusal and self._table is None and not isinstance(refusal, Unsettled):
            raise restated(refusal, lead=f"{self.name} was not read, and the study is as it was. ")
        self.is_open = not (self.attempt.data or self.attempt.to_mend)

    def _start_over(self) -> None:
        self._options = Options(asks_always=True)
        self._table: Table | None = None
        self._questions: dict[Topic, Question] = {}
        """All that have been asked, so that an answer can be changed."""
        self._typed: dict[Topic, str] = {}
        self._rival: tuple[str, str] | None = None
        """A column's label, and its level whose rows are to be compared with the chosen ones."""
        self._read()

    def _read(self) -> None:
        self.rival: Rival | None = None
        try:
            self._table = self._table or reader.load_table(self._raw, self._typed.get(Topic.SHEET) or None)
            self.attempt = attempt(self._table, self._with_typed_answers())
            self._read_the_rival(self._table)
        except Refusal as refusal:
            self.attempt = Attempt(refusal=refusal if isinstance(refusal, DataError) else DataError(in_words(refusal)))
        if isinstance(self.attempt.refusal, Unsettled):
            self._questions[self.attempt.refusal.cure.topic] = self.attempt.refusal.cure
        for topic in _LEFT_OUT:
            if self.attempt.columns and topic in self.attempt.columns.answers.taken:
                self._questions.setdefault(topic, Question(topic=topic))

    def _read_the_rival(self, table: Table) -> None:
        """Both sets of rows must be read, so a question about the second stands in for the first's reading."""
        options = self._with_typed_answers()
        label, level = self._rival or ("", "")
        if self.attempt.data and options.where.get(label, level) != level:
            other = attempt(table, replace(options, where={**options.where, label: level}))
            if other.data:
                first, second = (f"{label} {x or 'blank'}" for x in (options.where[label], level))
                self.rival = Rival(first, second, other.data)
            else:
                self.attempt = replace(other, to_mend=None)

    @property
    def _two_levels(self) -> list[tuple[str, str]]:
        """The column's label with each, if the open question offers the rows of just two."""
        refusal = self.attempt.refusal
        choices = refusal.cure.choices if isinstance(refusal, Unsettled) and self._can_compare else ()
        wheres = (choice.arguments.get("where") for choice in choices)
        levels = [pair for where in wheres if isinstance(where, dict) for pair in where.items()]
        return levels if len(levels) == 2 and levels[0][0] == levels[1][0] else []

    def _with_typed_answers(self) -> Options:
        answers: dict[str, object] = {}
        for topic, text in self._typed.items():
            if text.strip() and topic is not Topic.SHEET:
                is_number = topic in (Topic.USE_STRESS, *_LEFT_OUT)
                answers[topic] = typed.number(text, topic, _BOXES[topic]) if is_number else text
        return changed(self._options, **answers)

    def answer(self, action: Action) -> None:
        match action:
            case ChangeColumns():
                self.is_open = True
            case StartOver():
                self._start_over()
            case Answer(topic, text):
                self._typed[Topic(topic)] = text
                self._options = changed(self._options, **{topic: None}) if topic in _BOXES else self._options
                if topic == Topic.SHEET:
                    self._options, self._table = Options(asks_always=True), None
            case ChooseRival(column, level) if self._table:
                self._rival = (
                    (self._table.labels[column], levels_in(self._table, column)[int(level)]) if level else None
                )
            case CompareTwo() if self._two_levels:
                (label, first), self._rival = self._two_levels
                self._options = replace(self._options, where={**self._options.where, label: first})
            case _ if self._table:
                self._options = self._options_after(action, self._table)
        self._read()

    def _options_after(self, action: Action, table: Table) -> Options:
        options = self._options
        match action:
            case ChooseRole(column, role):
                changes_status = role == "status" or column == self._status_column
                return with_role(replace(options, failed_code=None) if changes_status else options, table, column, role)
            case ChooseGroup(column, level) if level != _SOME:
                label = table.labels[column]
                where = {name: value for name, value in options.where.items() if name != label}
                where |= {} if level == _ALL else {label: levels_in(table, column)[int(level)]}
                return replace(with_role(options, table, column, ""), where=where)
            case TickCode(number, is_ticked):
                codes = self._codes | {list(self._codes)[number]: is_ticked}
                return replace(options, failed_code=[code for code, is_failure in codes.items() if is_failure])
            case KeepCodes():
                return replace(options, failed_code=[code for code, is_failure in self._codes.items() if is_failure])
            case TakeChoice(number) if isinstance(self.attempt.refusal, Unsettled):
                return with_answer(options, table, self.attempt.refusal.cure.choices[int(number)].arguments)
            case SayIfReplaced(replaced):
                return replace(options, replacement=replaced)
            case ChooseLaw(law):
                return replace(options, law=law or None)
        return options

    @property
    def _status_column(self) -> int | None:
        return self.attempt.columns.status if self.attempt.columns else None

    @property
    def _codes(self) -> dict[str, bool]:
        """Those of the status column, and whether each is taken for a failure."""
        meaning = self.attempt.columns.meaning if self.attempt.columns else {}
        return {code: word == "failure" for code, word in meaning.items()}

    @property
    def _stress_unit(self) -> str:
        """In brackets, if the header of the stresses has one."""
        columns = self.attempt.columns
        units = [header(columns.table.names[index]).unit for index in columns.with_role("stress")] if columns else []
        return f" ({units[0]})" if units and units[0] else ""

    def _code_boxes(self, table: Table) -> Node | None:
        if self._status_column is None or not self._codes:
            return None
        as_written = {cells.code(cell): cell for cell in levels_in(table, self._status_column)}
        boxes = (
            fields.checkbox(TickCode(i, ticked), as_written.get(code, code) or "(blank)")
            for i, (code, ticked) in enumerate(self._codes.items())
        )
        return fields.row(el("span", f"Failures in “{table.labels[self._status_column]}”:", cls="eb-muted"), *boxes)

    def _group_menus(self, table: Table) -> Iterator[Node]:
        """For the columns whose rows were chosen or pooled."""
        chosen = {table.labels.index(str(label)): value for label, value in self._options.where.items()}
        for index in sorted({*chosen, *map(int, self._options.ignore)}):
            levels = levels_in(table, index)
            if 1 < len(levels) <= min(MOST_LEVELS, len(table) - 1) or index in chosen:
                options = {_ALL: "All, pooled"} | {str(i): f"Only {x or 'blank'}" for i, x in enumerate(levels)}
                if isinstance(chosen.get(index), list):  # As an answer that leaves out some rows has it.
                    yield fields.select(ChooseGroup(index, _SOME), table.labels[index], {_SOME: "Some rows", **options})
                    continue
                value = str(levels.index(str(chosen[index]))) if index in chosen else _ALL
                yield fields.select(ChooseGroup(index, value), table.labels[index], options)
                if self._can_compare and index in chosen:
                    yield self._rival_menu(table, index, value)

    def _rival_menu(self, table: Table, index: int, chosen: str) -> Node:
        levels = {str(i): level for i, level in enumerate(levels_in(table, index)) if str(i) != chosen}
        rival = next((i for i, level in levels.items() if (table.labels[index], level) == self._rival), "")
        options = {"": "Nothing", **{i: level or "blank" for i, level in levels.items()}}
        return fields.select(ChooseRival(index, rival), "Compare with", options)

    def _fields_for(self, question: Question) -> Iterator[Node]:
        topic = question.topic
        chosen = getattr(self._options, topic, None) if topic in _BOXES else None
        answer = Answer(topic, self._typed.get(topic) or cells.text_of(chosen))
        if topic in _MENUS:
            values = {value: _MARKS[value] if topic is Topic.DECIMAL else value for value in question.values}
            yield fields.select(answer, _MENUS[topic], {"": "Choose…", **values})
        elif topic in _BOXES:
            label = _BOXES[topic] + (self._stress_unit if topic is Topic.USE_STRESS else "")
            yield fields.entry(answer, label, cls="eb-date" if topic is Topic.AS_OF else "")
        elif topic is Topic.REPLACEMENT:
            yield fields.checkbox(SayIfReplaced(bool(self._options.replacement)), "Failed units were replaced")
        if topic is Topic.USE_STRESS:
            laws = {"": "From the header", **{law: law.title() for law in LAWS}}
            yield fields.select(ChooseLaw(self._options.law or ""), "Law", laws)

    def _question(self, refusal: Unsettled) -> Iterator[Node]:
        cause = re.sub(r"(?<!\w)'(.*?)'(?!\w)", r"“\1”", refusal.cause.partition(" The columns are")[0])
        yield el("p", el("strong", cause), role="status")
        has_ticks = refusal.cure.topic is Topic.FAILED_CODE and any(self._codes.values())
        yield fields.row(
            fields.button(KeepCodes(), "Only the ticked codes") if has_ticks else None,
            fields.button(CompareTwo(), "Compare the two", cls="eb-primary") if self._two_levels else None,
            *(fields.choice(TakeChoice(str(i)), x.words, x.outcome) for i, x in enumerate(refusal.cure.choices)),
            cls="eb-tight eb-answers" + " eb-listed" * refusal.cure.lacks_a_layout,
        )

    def _outcome(self) -> Iterator[Node]:
        data, refusal = self.attempt.data, self.attempt.refusal
        if data:
            stresses = len(np.unique(data.stress)) if isinstance(data, StressedData) else 0
            noun = "temperature" if getattr(data, "law", "") == "arrhenius" else "stress level"
            totals = f"{data}, at {counted(stresses, noun)}." if stresses else f"{data}."
            if self.rival:
                totals = f"{self.rival.first_name}: {totals} {self.rival.name}: {self.rival.data}."
            yield el("p", el("strong", totals), " ", el("span", data.reading, cls="eb-muted"), role="status")
            yield from filter(None, [notes(reading_notes(data))])
        elif isinstance(refusal, Unsettled):
            yield from self._question(refusal)
        else:
            yield el(
                "p",
                in_words(refusal) if refusal else "",
                cls="eb-problem",
                role="alert",
            )

    def markup(self) -> Node:
        table, can_read = self._table, bool(self.attempt.data or self.attempt.to_mend)
        size = f", {counted(len(table), 'row')}" if table else ""
        return fields.form(
            el("p", el("strong", self.name), size),
            preview(table, self.attempt) if table else None,
            self._code_boxes(table) if table else None,
            fields.row(
                *(self._group_menus(table) if table else ()),
                *(field for question in self._questions.values() for field in self._fields_for(question)),
            ),
            fields.form(*self._outcome(), key="outcome"),
            fields.row(
                fields.button(Read(), "Read", cls="eb-primary", disabled=not can_read),
                fields.button(StartOver(), "Start over"),
                fields.button(Cancel(), "Cancel"),
                cls="eb-tight",
            ),
            cls="eb-box eb-import",
            key="import",
        )
