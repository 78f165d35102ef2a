"""The settings of the analysis, and the methods side by side."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from ..core.basics.formats import singular
from ..core.basics.rate_units import RATE_UNITS, hours_in
from ..core.data.base import has_time, longest_time
from ..core.inference.losses import NAMED_LOSSES
from ..core.models.figures import METHODS, RATES
from ..editing.drafts import Draft
from ..editing.setting_forms import LOSSES_WITH_CONSTANT, LossForm, NumberSetting, text_of_setting
from ..present import answer
from ..present.chart import Scale
from ..present.formulas import formulas
from ..present.markup import Node
from ..snapshot import usual_mission
from ..study import Study
from . import fields
from .actions import Action
from .base import StudyWidget

_LOSS_LABELS = {name: name.title() for name in NAMED_LOSSES} | {
    name: x.label for name, x in LOSSES_WITH_CONSTANT.items()
}
_USUAL_LEVELS = ("60", "80", "90", "95", "99")
_SIDE_LABELS = {"one": "One-sided", "two": "Two-sided"}


class ChooseInput(Action, key="{name}"):
    name: Literal["method", "quantity"]
    value: str


class ChooseRateUnit(Action, key="rate_unit"):
    value: str


class ChooseUsualLevel(Action, key="usual_level"):
    value: str


class ChooseSides(Action, key="two_sided"):
    value: str


class EnterNumber(Action, key="{name}"):
    name: NumberSetting
    value: str


class ChooseLoss(Action, key="loss"):
    value: str


class EnterLossConstant(Action, key="constant"):
    value: str


class Show(Action, key="{detail}"):
    detail: Literal["digits", "formula"]
    value: bool


class EstimatorPanel(StudyWidget):
    """The method, loss, level and mission time, with every method's estimate and limits.

    Parameters
    ----------
    study : Study, optional
        By default it makes its own, of the engine example.
    """

    _css_class = "eb-estimator-panel"
    _actions = (
        ChooseInput,
        ChooseRateUnit,
        ChooseUsualLevel,
        ChooseSides,
        EnterNumber,
        ChooseLoss,
        EnterLossConstant,
        Show,
    )

    def __init__(self, study: Study | None = None, **traits: object) -> None:
        super().__init__(study, **traits)
        self._shows = {"digits": False, "formula": False}
        self.children = [self._control]
        self._draw()

    @property
    def _loss(self) -> Draft[LossForm]:
        return self._state.drafts.loss or Draft(LossForm.of(self._state.snapshot.loss))

    def _handle(self, action: Action) -> None:
        match action:
            case ChooseInput(name, value):
                self._state.set(**{name: value})
            case ChooseRateUnit(unit):
                self._state.set(rate_unit=unit or None)
            case ChooseUsualLevel(text) if text:
                self._state.enter_number("level", text)
            case ChooseSides(sides):
                self._state.set(two_sided=sides == "two")
            case EnterNumber(name, text):
                self._state.enter_number(name, text)
            case ChooseLoss(name):
                self._state.enter_loss(LossForm.starting(name))
            case EnterLossConstant(text):
                self._state.enter_loss(replace(self._loss.form, constant=text))
            case Show(detail, is_shown):
                self._shows[detail] = is_shown

    def _number(
        self, name: NumberSetting, label: str, span: tuple[float, float] | None = None, step: float | None = None
    ) -> Node:
        snapshot = self._state.snapshot
        draft: Draft[str] = getattr(self._state.drafts, name) or Draft(text_of_setting(name, getattr(snapshot, name)))
        is_out_of_reach = name == "mission_time" and snapshot.failure and snapshot.failure.place.name == "at"
        faulty = name if is_out_of_reach else draft.faulty_field
        return fields.entry(
            EnterNumber(name, draft.form), label, span, step, faulty=faulty, cls="" if span else "eb-short"
        )

    def _level(self) -> Node:
        levels = {"": "", **{text: f"{text}%" for text in _USUAL_LEVELS}}
        usual = fields.select(ChooseUsualLevel(""), "", levels, name="Usual levels", cls="eb-arrow")
        return fields.row(self._number("level", "Level (%)"), usual, cls="eb-joined")

    def _rate_unit(self) -> Node | None:
        snapshot = self._state.snapshot
        if snapshot.shown not in RATES or not hours_in(snapshot.time_unit):
            return None
        units = {"": f"per {singular(snapshot.time_unit)}", **{unit: unit for unit in RATE_UNITS}}
        return fields.select(ChooseRateUnit(snapshot.rate_unit or ""), "", units, name="Unit of the rate")

    def _mission_time(self) -> Node:
        snapshot = self._state.snapshot
        longest = max(longest_time(snapshot.data) if snapshot.data else 0, usual_mission(snapshot.data))
        high = longest if snapshot.model.counts_units else Scale.around("", [0, 2 * longest]).high
        _, _, exponent = f"{high / 100:e}".partition("e")
        step = float(f"1e{exponent}")
        return self._number("mission_time", f"Mission time ({snapshot.time_unit})", (step, high), step)

    def _loss_fields(self) -> Iterator[Node]:
        snapshot, draft = self._state.snapshot, self._loss
        if snapshot.method != "mle" or snapshot.loss != "squared" or draft.refusal:
            yield fields.select(ChooseLoss(draft.form.name), "Loss", _LOSS_LABELS)
        if draft.form.name in LOSSES_WITH_CONSTANT:
            symbol = LOSSES_WITH_CONSTANT[draft.form.name].symbol
            yield fields.entry(
                EnterLossConstant(draft.form.constant), symbol, faulty=draft.faulty_field, cls="eb-short"
            )

    def _controls(self) -> Iterator[Node]:
        snapshot = self._state.snapshot
        methods = {name: METHODS[name].label for name in (*answer.methods_shown(snapshot), snapshot.method)}
        yield fields.row(
            fields.select(ChooseInput("method", snapshot.method), "Method", methods),
            *self._loss_fields(),
            self._level(),
            fields.select(ChooseSides("two" if snapshot.two_sided else "one"), "", _SIDE_LABELS, name="Sides"),
        )
        figures = {name: figure.label for name, figure in snapshot.figures.items()}
        asks_for_life = snapshot.shown == "reliable_life" or self._state.drafts.life_reliability
        yield fields.row(
            fields.select(ChooseInput("quantity", snapshot.shown), "Figure", figures) if len(figures) > 1 else None,
            self._rate_unit(),
            self._number("life_reliability", "at reliability") if asks_for_life else None,
            self._mission_time() if has_time(snapshot.data) or self._state.drafts.mission_time else None,
            fields.checkbox(Show("digits", self._shows["digits"]), "Digits"),
            fields.checkbox(Show("formula", self._shows["formula"]), "Formula"),
        )

    def _refresh(self) -> None:
        snapshot = self._state.snapshot
        unexplained = snapshot.problem or snapshot.data is None
        self._control.show(
            *self._controls(),
            answer.methods_table(snapshot, 8 if self._shows["digits"] else 3),
            fields.problem(self._message),
            fields.problem(snapshot.error if unexplained else "", "withdrawn"),
            answer.notes(snapshot.result.notes if snapshot.result else ()),
            formulas(snapshot) if self._shows["formula"] else None,
        )
