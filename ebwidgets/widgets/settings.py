"""The fields that say what is asked: the figure, its time and its level."""

from typing import Literal

from ..core.basics.formats import singular
from ..core.basics.rate_units import RATE_UNITS, hours_in
from ..core.models.figures import RATES
from ..editing.drafts import Draft
from ..editing.setting_forms import NumberSetting, text_of_setting
from ..present.markup import Node
from ..review.support import as_asked
from ..snapshot import Snapshot
from ..state import StudyState
from . import fields
from .actions import Action

_USUAL_LEVELS = ("60", "80", "90", "95", "99")


class ChooseInput(Action, key="{name}"):
    name: Literal["method", "quantity"]
    value: str


class ChooseRateUnit(Action, key="rate_unit"):
    value: str


class ChooseUsualLevel(Action, key="usual_level"):
    value: str


class EnterNumber(Action, key="{name}"):
    name: NumberSetting
    value: str


SETTINGS = (ChooseInput, ChooseRateUnit, ChooseUsualLevel, EnterNumber)


def apply(state: StudyState, action: Action) -> None:
    match action:
        case ChooseInput("quantity", name) if name != state.snapshot.quantity:
            # A requirement is a value of one figure, and means nothing for another.
            state.set(quantity=name, requirement=None)
        case ChooseInput(name, value):
            state.set(**{name: value})
        case ChooseRateUnit(unit):
            state.set(rate_unit=unit or None)
        case ChooseUsualLevel(text) if text:
            state.enter_number("level", text)
        case EnterNumber(name, text):
            state.enter_number(name, text)


def number(
    state: StudyState,
    name: NumberSetting,
    label: str,
    span: tuple[float, float] | None = None,
    step: float | None = None,
    *,
    spoken: str = "",
) -> Node:
    """`spoken` is the accessible name, where the label is not enough."""
    snapshot = state.snapshot
    draft: Draft[str] = getattr(state.drafts, name) or Draft(text_of_setting(name, getattr(snapshot, name)))
    is_out_of_reach = name == "mission_time" and snapshot.failure and snapshot.failure.place.name == "at"
    faulty, cls = name if is_out_of_reach else draft.faulty_field, "" if name == "mission_time" else "eb-short"
    return fields.entry(EnterNumber(name, draft.form), label, span, step, faulty=faulty, name=spoken, cls=cls)


def level(state: StudyState) -> Node:
    levels = {"": "", **{text: f"{text}%" for text in _USUAL_LEVELS}}
    usual = fields.select(ChooseUsualLevel(""), "", levels, name="Usual levels", cls="eb-arrow")
    return fields.row(number(state, "level", "Level (%)"), usual, cls="eb-joined")


def rate_unit(snapshot: Snapshot) -> Node | None:
    if snapshot.shown not in RATES or not hours_in(snapshot.time_unit):
        return None
    units = {"": f"per {singular(snapshot.time_unit)}", **{unit: unit for unit in RATE_UNITS}}
    return fields.select(ChooseRateUnit(snapshot.rate_unit or ""), "", units, name="Unit of the rate")


def life_reliability(state: StudyState) -> Node | None:
    is_asked = as_asked(state.snapshot).shown == "reliable_life" or state.drafts.life_reliability
    return number(state, "life_reliability", "at reliability") if is_asked else None
