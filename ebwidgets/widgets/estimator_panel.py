"""The settings of the analysis, and the methods side by side."""

import time
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from ..core.basics.errors import in_words
from ..core.data.base import has_time, longest_time
from ..core.inference.losses import NAMED_LOSSES
from ..core.models.figures import METHODS
from ..editing.drafts import Draft
from ..editing.setting_forms import LOSSES_WITH_CONSTANT, LossForm
from ..present import answer
from ..present.chart import Scale
from ..present.formulas import formulas
from ..present.markup import Node, el
from ..present.verdicts import requirement_in_words
from ..snapshot import Snapshot, usual_mission
from ..study import Study
from . import fields, settings
from .actions import Action
from .base import StudyWidget
from .control import ORIGIN
from .note_lines import ApplyRemedy, NoteLines, line
from .settings import SETTINGS, ChooseInput

_LOSS_LABELS = {name: name.title() for name in NAMED_LOSSES} | {
    name: x.label for name, x in LOSSES_WITH_CONSTANT.items()
}
_NOTICEABLE_SECONDS = 0.015
_SIDE_LABELS = {"one": "One-sided", "two": "Two-sided"}


class ChooseSides(Action, key="two_sided"):
    value: str


class ChooseLoss(Action, key="loss"):
    value: str


class EnterLossConstant(Action, key="constant"):
    value: str


class Show(Action, key="{detail}"):
    detail: Literal["digits", "formula", "settings"]
    value: bool


class EstimatorPanel(StudyWidget):
    """The method, loss, level and mission time, with every method's estimate and limits, and the notes.

    Parameters
    ----------
    study : Study, optional
        By default it makes its own, of the engine example.
    """

    _css_class = "eb-estimator-panel"
    _actions = (*SETTINGS, ChooseSides, ChooseLoss, EnterLossConstant, Show, ApplyRemedy)
    _shows_notes = True

    def __init__(self, study: Study | None = None, **traits: object) -> None:
        super().__init__(study, **traits)
        self._shows = {"digits": False, "formula": False, "settings": False}
        self._notes = NoteLines(self._state, has_pages=False)
        if self._shows_notes:
            self._chores.append(self._notes)
        self.children = [self._control]
        self._draw()

    @property
    def _loss(self) -> Draft[LossForm]:
        return self._state.drafts.loss or Draft(LossForm.of(self._state.snapshot.loss))

    def _handle(self, action: Action) -> None:
        match action:
            case ChooseSides(sides):
                self._state.set(two_sided=sides == "two")
            case ChooseLoss(name):
                self._state.enter_loss(LossForm.starting(name))
            case EnterLossConstant(text):
                self._state.enter_loss(replace(self._loss.form, constant=text))
            case Show(detail, is_shown):
                self._shows[detail] = is_shown
            case ApplyRemedy(label):
                self._notes.apply(label)
            case _:
                settings.apply(self._state, action)

    def _mission_time(self) -> Node:
        snapshot = self._state.snapshot
        longest = max(longest_time(snapshot.data) if snapshot.data else 0, usual_mission(snapshot.data))
        high = longest if snapshot.model.counts_units else Scale.around("", [0, 2 * longest]).high
        _, _, exponent = f"{high / 100:e}".partition("e")
        step = float(f"1e{exponent}")
        return settings.number(self._state, "mission_time", f"Mission time ({snapshot.time_unit})", (step, high), step)

    def _loss_fields(self) -> Iterator[Node]:
        snapshot, draft = self._state.snapshot, self._loss
        if snapshot.method != "mle" or snapshot.loss != "squared" or draft.refusal:
            yield fields.select(ChooseLoss(draft.form.name), "Loss", _LOSS_LABELS)
        if draft.form.name in LOSSES_WITH_CONSTANT:
            symbol = LOSSES_WITH_CONSTANT[draft.form.name].symbol
            yield fields.entry(
                EnterLossConstant(draft.form.constant), symbol, faulty=draft.faulty_field, cls="eb-short"
            )

    def _method(self) -> Node:
        snapshot = self._state.snapshot
        methods = {name: METHODS[name].label for name in (*answer.methods_shown(snapshot), snapshot.method)}
        return fields.select(ChooseInput("method", snapshot.method), "Method", methods)

    def _sides(self) -> Node:
        sides = ChooseSides("two" if self._state.snapshot.two_sided else "one")
        return fields.select(sides, "", _SIDE_LABELS, name="Sides")

    def _details(self) -> list[Node]:
        shows = self._shows
        return [
            fields.checkbox(Show("digits", shows["digits"]), "Digits"),
            fields.checkbox(Show("formula", shows["formula"]), "Formula"),
        ]

    def _controls(self) -> Iterator[Node]:
        state, snapshot = self._state, self._state.snapshot
        yield fields.row(self._method(), *self._loss_fields(), settings.level(state), self._sides())
        figures = {name: figure.label for name, figure in snapshot.figures.items()}
        yield fields.row(
            fields.select(ChooseInput("quantity", snapshot.shown), "Figure", figures) if len(figures) > 1 else None,
            settings.rate_unit(snapshot),
            settings.life_reliability(state),
            self._mission_time() if has_time(snapshot.data) or state.drafts.mission_time else None,
            *self._details(),
        )

    def _review(self) -> Node | None:
        """What the dashboard's card would say, and a caution on the estimate that the table shows."""
        snapshot, notes = self._state.snapshot, self._notes
        notes.refresh(can_wait=self._control.is_shown)
        if snapshot.result is None:
            return None
        cautions = [line("warning", x, key=x.kind) for x in snapshot.result.notes if x.kind == "no-failures"]
        said = f"The requirement of {requirement_in_words(snapshot)} is {snapshot.verdict}. {notes.further_test}"
        verdict = line("plan", said, is_stale=notes.is_behind) if snapshot.verdict else None
        lines = [notes.basis(), verdict, *notes.lines(), *cautions]
        return el("div", *lines, cls="eb-card eb-review", data_id="review")

    def _refresh(self) -> None:
        snapshot = self._state.snapshot
        unexplained = snapshot.problem or snapshot.data is None
        self._control.show(
            *self._controls(),
            answer.methods_table(snapshot, 8 if self._shows["digits"] else 3),
            fields.problem(self._message),
            fields.problem(in_words(snapshot.failure) if snapshot.failure and unexplained else "", "withdrawn"),
            self._review(),
            formulas(snapshot) if self._shows["formula"] else None,
        )


class _OtherMethods:
    """Where their rows are slow enough to hold a slider back, they wait until the drag pauses."""

    is_behind = _are_slow = False

    def catch_up(self) -> None:
        self.is_behind = False

    def table(self, snapshot: Snapshot, digits: int) -> Node:
        origin, others = ORIGIN.get(), set(snapshot.model.methods) - {snapshot.method, "mle"}
        self.is_behind = bool(origin and origin.is_drag and self._are_slow)
        is_new, start = not others & snapshot.estimates.keys(), time.monotonic()
        table = answer.methods_table(snapshot, digits, put_off=others if self.is_behind else ())
        if is_new and not self.is_behind:
            self._are_slow = time.monotonic() - start > _NOTICEABLE_SECONDS
        return table


class MethodsTable(EstimatorPanel):
    """For the dashboard, whose card has the figure, the level and the notes."""

    _shows_notes = False

    def __init__(self, study: Study) -> None:
        self._others = _OtherMethods()
        super().__init__(study)
        self._chores.append(self._others)

    def _table(self) -> Node | None:
        snapshot, digits = self._state.snapshot, 8 if self._shows["digits"] else 3
        if snapshot.method == "mle":  # It has no prior that anyone chose, so it shows no figure that rests on one.
            return answer.methods_table(snapshot, digits, ["mle"]) if snapshot.result else None
        return self._others.table(snapshot, digits) if snapshot.data else None

    def _refresh(self) -> None:
        snapshot = self._state.snapshot
        is_open = self._shows["settings"] or self._loss.refusal is not None
        more = fields.checkbox(Show("settings", is_open), "More")
        others = [*self._loss_fields(), self._sides(), *self._details()] if is_open else []
        self._control.show(
            self._table(),
            fields.row(self._method(), more, *others),
            fields.problem(self._message),
            formulas(snapshot) if is_open and self._shows["formula"] else None,
        )
