"""The prior on the rate or the reliability, as fields."""

from collections.abc import Iterator
from typing import Literal

from ..core.models.model import BeliefWording
from ..editing.drafts import Draft
from ..editing.prior_form import RATE_PRIORS, Mode, PriorForm
from ..present.basis import prior_in_words
from ..present.markup import Node, el
from ..review.presets import preset_of, presets_for
from ..snapshot import Snapshot
from . import fields
from .actions import Action
from .parameter_fields import parameter

NO_PRIOR, AGAIN = "none", "again"
_MODE_LABELS: dict[str, str] = {
    Mode.OWN: "Your own values",
    Mode.BELIEF: "A belief in words",
    Mode.HISTORY: "From past tests",
    Mode.JEFFREYS: "Jeffreys' prior",
}


class ChooseSource(Action, key="source"):
    value: str
    """A preset's label, a mode, `NO_PRIOR`, or `AGAIN` for the prior that was set aside."""


class EnterBelief(Action, key="{box}"):
    box: Literal["median", "low", "sureness"]
    value: str


class EnterReference(Action, key="{name}"):
    name: Literal["reference_time", "reference_stress"]
    value: str


class ChooseRatePrior(Action, key="family"):
    value: str


class ChooseFit(Action, key="fit"):
    value: str


class ClearPastTests(Action, key="clear"):
    pass


class ShowExample(Action, key="example"):
    pass


def source_menu(form: PriorForm, snapshot: Snapshot, *, is_used: bool) -> Node:
    modes = _MODE_LABELS if form.model.belief else {Mode.OWN.value: _MODE_LABELS[Mode.OWN]}
    sources = {NO_PRIOR: "None: the data alone", **modes, **{x: x for x in presets_for(form.model, snapshot.data)}}
    stated = (preset_of(snapshot.prior, snapshot.data) or Mode.OWN) if form.mode is Mode.OWN else form.mode
    return fields.select(ChooseSource(stated if is_used else NO_PRIOR), "Prior", sources, cls="eb-wide")


def ways_to_add(form: PriorForm, snapshot: Snapshot, *, has_one: bool) -> Node:
    """For a study that uses no prior. It `has_one` that was set aside, unless none was ever given."""
    ways = {}
    if form.mode is not Mode.JEFFREYS and has_one:
        ways[AGAIN] = "Use the prior again", f"It was set aside: {prior_in_words(snapshot)}."
    if form.model.belief:
        ways[Mode.BELIEF] = "Add a belief", "What you expected, in two numbers."
        ways[Mode.HISTORY] = "Add past tests", "Failures in earlier lots or like products."
    for label in list(presets_for(form.model, snapshot.data))[:1]:
        ways[label] = "Add a paper's prior", f"{label}."
    lead = el("p", "The answer rests on the data alone. What you knew before can stand in for some testing.")
    return fields.form(
        lead, *(fields.choice(ChooseSource(x), *words) for x, words in ways.items()), cls="eb-group", key="ways"
    )


def own_values(draft: Draft[PriorForm], time_unit: str) -> Iterator[Node]:
    form, model = draft.form, draft.form.model
    if len(model.rate_priors) > 1:
        names = {kind: name for name, kind in RATE_PRIORS.items()}
        kinds = {names[kind]: f"{names[kind].title()}(a, b)" for kind in model.rate_priors}
        menu = fields.select(ChooseRatePrior(form.rate_prior), "Prior on the rate in use", kinds, cls="eb-long")
        yield fields.form(menu, key="family")
    for argument in model.hyperparameters:
        yield parameter(argument, draft, time_unit)


def belief(draft: Draft[PriorForm], wording: BeliefWording, time_unit: str) -> Iterator[Node]:
    typed, step = draft.form.belief, 0.001 if wording.is_of_reliability else None
    rows = (
        (EnterBelief("median", typed.median), wording.median.label, wording.median.span, step),
        (EnterBelief("low", typed.low), wording.low.label, wording.low.span, step),
        (EnterBelief("sureness", typed.sureness), "How sure that it is above that (%)", (55, 99), 1),
    )
    for action, template, span, slider_step in rows:
        label = template.format(time_unit)
        box = fields.entry(action, "", span, slider_step, faulty=draft.faulty_field, name=label)
        yield fields.form(el("p", label), box, cls="eb-group", key=action.key)


def references(draft: Draft[PriorForm], time_unit: str) -> Iterator[Node]:
    """The time and the stress that the prior speaks of."""
    form, boxes = draft.form, {}
    if form.model.has_reference_time:
        boxes[EnterReference("reference_time", form.reference_time)] = f"Reference time, t₀ ({time_unit})"
    if form.model.is_accelerated:
        boxes[EnterReference("reference_stress", form.reference_stress)] = "Reference stress, if not the highest"
    for action, label in boxes.items():
        yield fields.form(fields.entry(action, label, faulty=draft.faulty_field, cls="eb-long"), key=action.key)
