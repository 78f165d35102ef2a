"""A student's exercises, with their answers."""

import re
from collections.abc import Iterable, Mapping
from functools import cache

import pandas as pd

from ..core.basics.errors import EstimationError
from ..editing import typed
from ..io.exports import csv
from ..present.markup import Node, el
from ..reading import cells
from ..widgets import fields
from ..widgets.actions import Action, Payload, Save, action_from
from .exercise import Exercise, Question
from .page import OneControl


class EnterStudent(Action, key="student"):
    value: str


class EnterAnswer(Action, key="answer:{exercise}"):
    exercise: str
    value: str


class ToggleHint(Action, key="hint:{exercise}"):
    exercise: str


class Check(Action, key="check"):
    """Leaving the box has sent the answer already."""


class DownloadAnswers(Action, key="download"):
    pass


class Worksheet(OneControl):
    """Exercises that check themselves.

    Parameters
    ----------
    exercises : iterable of Exercise
    student : str or int
        A name or number, which seeds the numbers in the questions.
    answers : dict, optional
        By the name of the exercise. A grader who reruns the notebook sees these, but not what was typed.

    Examples
    --------
    >>> from ebwidgets.teaching import exercises
    >>> sheet = Worksheet(exercises(1), student=17, answers={"1a": 0.5})
    >>> sheet.results().right.tolist()
    [False, False]
    >>> sheet.close()
    """

    def __init__(
        self,
        exercises: Iterable[Exercise],
        student: str | int = "",
        answers: Mapping[str, float | None] | None = None,
        **traits: object,
    ) -> None:
        self._exercises = {exercise.name: exercise for exercise in exercises}
        for name in answers or ():
            self._require_exercise(name)
        self._student, self._hinted = str(student), set[str]()
        self._typed = {name: cells.text_of(value) for name, value in (answers or {}).items()}
        self._question = cache(lambda name, student: self._exercises[name].question(student))
        for name in self._exercises:
            self._question(name, self._student)
        super().__init__(self._receive, "eb-worksheet", **traits)
        self._draw()

    @property
    def answers(self) -> dict[str, float]:
        """The numbers given so far, in code or by typing."""
        return {name: cells.number(text).read(None) for name, text in self._typed.items() if not typed.fault_in(text)}

    def answer(self, name: str, value: float) -> str:
        """Give an answer in code, and get the feedback."""
        self._require_exercise(name)
        self._handle(EnterAnswer(name, cells.text_of(value)))
        return self._feedback(name)

    def _require_exercise(self, name: str) -> None:
        if name not in self._exercises:
            raise EstimationError(f"There is no exercise {name!r}.", "name", f"These are {', '.join(self._exercises)}.")

    def _is_right(self, name: str) -> bool:
        return name in self.answers and self._question(name, self._student).is_right(self.answers[name])

    def _feedback(self, name: str) -> str:
        text = self._typed.get(name, "")
        if not text.strip():
            return ""
        return str(typed.fault_in(text) or self._question(name, self._student).feedback(self.answers[name]))

    def results(self) -> pd.DataFrame:
        """A row for each exercise: `student`, `exercise`, `answer` and whether it is `right`."""
        rows = [(self._student, name, self.answers.get(name), self._is_right(name)) for name in self._exercises]
        return pd.DataFrame(rows, columns=["student", "exercise", "answer", "right"]).astype({"answer": float})

    def _receive(self, key: str, value: Payload) -> None:
        self._handle(action_from((EnterStudent, EnterAnswer, ToggleHint, Check, DownloadAnswers, Save), key, value))

    def _handle(self, action: Action) -> None:
        match action:
            case EnterStudent(student):
                self._student = student
            case EnterAnswer(name, text):
                # The questions write 1,500 for fifteen hundred, so an answer may too.
                self._typed[name] = text.replace(",", "") if cells.number(text).ambiguous else text
            case ToggleHint(name):
                self._hinted ^= {name}
            case DownloadAnswers() | Save():
                words = re.findall(r"\w+", f"answers {self._student[:40]} {next(iter(self._exercises), '')}")
                self._control.download(f"{'-'.join(words)}.csv", csv(self.results()))
        self._draw()

    def _exercise(self, name: str, question: Question) -> Node:
        feedback, hinted = self._feedback(name), name in self._hinted
        hint = fields.button(ToggleHint(name), "Hint", aria_pressed=str(hinted).lower(), aria_label=f"Hint for {name}")
        return fields.form(
            el("p", el("strong", f"{name}. "), question.text, cls="eb-question"),
            fields.row(
                fields.entry(EnterAnswer(name, self._typed.get(name, "")), "Answer", name=f"Answer to {name}"),
                fields.button(Check(), "Check", aria_label=f"Check {name}"),
                hint if question.hint else None,
                el("span", feedback, cls="eb-right" if self._is_right(name) else "eb-failed", role="status"),
                cls="eb-tight",
            ),
            fields.remark(question.working if self._is_right(name) else question.hint if hinted else ""),
            cls="eb-group",
            key=name,
        )

    def _draw(self) -> None:
        right = sum(map(self._is_right, self._exercises))
        self._control.show(
            fields.row(
                fields.entry(EnterStudent(self._student), "Your name or number", cls="eb-name", is_text=True),
                el("span", f"{right} of {len(self._exercises)} right", cls="eb-push"),
                fields.button(DownloadAnswers(), "Download answers"),
            ),
            *(self._exercise(name, self._question(name, self._student)) for name in self._exercises),
        )

    def __repr__(self) -> str:
        questions = {name: self._question(name, self._student).text for name in self._exercises}
        return "\n".join(f"{name}. {text} {self._feedback(name)}".strip() for name, text in questions.items())
