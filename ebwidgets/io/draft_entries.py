"""Drafts in a study file. Each has the `fields` of its form, its `problem`, and the `place` of that."""

import math
from collections.abc import Callable, Collection, Mapping
from copy import copy
from dataclasses import replace
from functools import partial
from typing import Any

from ..core.basics.arguments import choice
from ..core.basics.arrays import floats
from ..core.basics.errors import EstimationError, Refusal
from ..core.basics.notes import Note
from ..core.inference.losses import NAMED_LOSSES
from ..core.models.registry import MODELS, model_of
from ..core.priors.conjugate import Prior
from ..core.priors.hyperpriors import SHAPES
from ..core.priors.past_tests import Pool
from ..editing.drafts import Draft, Drafts, Form
from ..editing.forecast_form import ForecastForm
from ..editing.layouts import DATA_LAYOUTS, FLEET, GROUPS, LAYOUTS, Layout, Settings
from ..editing.plan_form import GOALS, PlanForm
from ..editing.prior_form import FIXED, FROM_DATA, RATE_PRIORS, BeliefForm, Mode, ParameterForm, PriorForm
from ..editing.setting_forms import LOSSES_WITH_CONSTANT, NUMBER_SETTINGS, LossForm, setting_from
from ..editing.sheet import Sheet
from .value_entries import Entries, decoded, required

_POOL = "pool"
"""The place of a problem that pooling cures."""


def _entry(fields: Mapping[str, object], draft: Draft[Any] | None = None) -> Entries:
    refusal = draft.refusal if draft else None
    place = _POOL if refusal and isinstance(refusal.cure, Pool) else draft.faulty_field if draft else ""
    return {"fields": fields, "problem": str(refusal or ""), "place": place}


def encoded_drafts(drafts: Drafts) -> Entries:
    entries = {}
    # A valid table with no blank row says nothing that the data do not.
    if drafts.data and (drafts.data.refusal or not drafts.data.form.filled().all()):
        entries["data"] = _entry({"sheet": _sheet_entries(drafts.data.form)}, drafts.data)
    if drafts.prior:
        entries["prior"] = _entry(_prior_fields(drafts.prior.form), drafts.prior)
    if drafts.loss:
        entries["loss"] = _entry({"loss": drafts.loss.form.name, "constant": drafts.loss.form.constant}, drafts.loss)
    for name in (*NUMBER_SETTINGS, "requirement"):
        draft = getattr(drafts, name)
        if draft:
            entries[name] = _entry({name: draft.form}, draft)
    if drafts.plan:
        entries["plan"] = _entry(vars(drafts.plan))
    if drafts.forecast:
        entries["forecast"] = _entry(_forecast_fields(drafts.forecast))
    if drafts.other_priors:
        entries["other_priors"] = _entry({model_of(prior).name: prior for prior in drafts.other_priors})
    if drafts.model_follows_data:
        entries["model_follows_data"] = _entry({})
    return entries


def decoded_drafts(entries: Entries) -> Drafts:
    return Drafts(**{name: _decoded_draft(name, entry) for name, entry in entries.items()})


def _decoded_draft(name: str, entry: Entries) -> Any:
    fields = entry["fields"]
    if name == "data":
        sheet = _sheet(fields["sheet"], DATA_LAYOUTS)
        return _draft(sheet, sheet.data, entry)
    if name == "prior":
        form = _prior_form(fields)
        return _draft(form, form.prior, entry)
    if name == "loss":
        loss = choice("loss", fields["loss"], [*NAMED_LOSSES, *LOSSES_WITH_CONSTANT])
        loss_form = LossForm(loss, required(fields["constant"], str))
        return _draft(loss_form, loss_form.loss, entry)
    if name in NUMBER_SETTINGS:
        text = required(fields[name], str)
        return _draft(text, partial(setting_from, name, text), entry)
    if name == "requirement":
        return Draft(required(fields[name], str), EstimationError(required(entry["problem"], str), name))
    if name == "plan":
        choice("goal", fields["goal"], GOALS)
        return PlanForm(**_like(vars(PlanForm()), fields))
    if name == "forecast":
        texts = _like(_forecast_fields(ForecastForm()), fields)
        return ForecastForm(fleet=_sheet(texts.pop("fleet"), [FLEET]), **texts)
    if name == "other_priors":
        return tuple(required(decoded(prior), Prior) for prior in fields.values())
    if name == "model_follows_data":
        return True
    raise KeyError(name)


def _draft(form: Form, meaning: Callable[[], object], entry: Entries) -> Draft[Form]:
    """The file has only the words of a problem. Reading the form again gives its places and its cure."""
    problem, place = required(entry["problem"], str), required(entry["place"], str)
    if not problem:
        return Draft(form)
    try:
        meaning()
    except Refusal as refusal:
        return Draft(form, copy(refusal))
    return Draft(form, EstimationError(problem, place))


def _like(example: Mapping[str, object], fields: Entries) -> Entries:
    """The fields, if they have the names and the types of the example's."""
    if {name: type(x) for name, x in fields.items()} != {name: type(x) for name, x in example.items()}:
        raise ValueError("a draft does not fit its form")
    return fields


def _sheet_entries(sheet: Sheet) -> Entries:
    return {
        "type": "Sheet",
        "layout": sheet.layout.name,
        "columns": [[None if math.isnan(x) else x for x in column.tolist()] for column in sheet.numbers],
        "texts": [[*cell, text] for cell, text in sorted(sheet.texts.items())],
        "settings": {name: getattr(sheet.settings, name) for name in sheet.layout.settings},
        **({"reading": sheet.reading, "notes": [[x.kind, str(x)] for x in sheet.notes]} if sheet.reading else {}),
    }


def _sheet(entries: Entries, layouts: Collection[Layout]) -> Sheet:
    layout = LAYOUTS[entries["layout"]]
    settings = _like({name: getattr(Settings(), name) for name in layout.settings}, entries["settings"])
    texts = {(required(row, int), required(column, int)): required(x, str) for row, column, x in entries["texts"]}
    reading = required(entries.get("reading", ""), str)
    notes = tuple(Note(kind, required(text, str)) for kind, text in entries.get("notes", ()))
    sheet = Sheet(layout, tuple(map(floats, entries["columns"])), texts, Settings(**settings), reading, notes)
    has_its_shape = [column.shape for column in sheet.numbers] == [(len(sheet),)] * len(layout.columns)
    texts_fit = all(0 <= row < len(sheet) and 0 <= column < len(layout.columns) for row, column in texts)
    if layout not in layouts or not (len(sheet) and has_its_shape and texts_fit):
        raise ValueError("a table's cells do not fit its layout")
    return sheet


def _forecast_fields(form: ForecastForm) -> Entries:
    return vars(form) | {"fleet": _sheet_entries(form.fleet)}


def _prior_fields(form: PriorForm) -> Entries:
    """Only those that the model has."""
    model = form.model
    fields: Entries = {"model": model.name, "mode": form.mode.value}
    for name, parameter in form.parameters.items():
        fields |= {f"{name}.{box}": text for box, text in vars(parameter).items()}
    if len(model.rate_priors) > 1:
        fields["family"] = form.rate_prior
    if model.has_reference_time:
        fields["reference_time"] = form.reference_time
    if model.is_accelerated:
        fields["reference_stress"] = form.reference_stress
    if model.belief:
        fields |= {**vars(form.belief), "fit": form.fit, "history": _sheet_entries(form.past_tests)}
    return fields


def _prior_form(fields: Entries) -> PriorForm:
    blank = PriorForm.of(MODELS[fields["model"]].default_prior())
    _like(_prior_fields(blank), fields)
    parameters = {}
    for argument in blank.model.arguments:
        boxes = {box: fields[f"{argument.name}.{box}"] for box in vars(blank.parameters[argument.name])}
        choice("shape", boxes["shape"], [FIXED, *SHAPES, *([FROM_DATA] if argument.may_be_open else [])])
        parameters[argument.name] = ParameterForm(**boxes)
    form = replace(
        blank,
        mode=Mode(fields["mode"]),
        parameters=parameters,
        rate_prior=choice("family", fields.get("family", blank.rate_prior), RATE_PRIORS),
        reference_time=fields.get("reference_time", ""),
        reference_stress=fields.get("reference_stress", ""),
    )
    if "history" not in fields:
        return form
    belief = BeliefForm(fields["median"], fields["low"], fields["sureness"])
    past_tests = _sheet(fields["history"], [blank.past_tests.layout])
    return replace(form, belief=belief, past_tests=past_tests, fit=fields["fit"])


def from_version_1(entries: Entries) -> Entries:
    """It lacked a group's `failed_at`, a range's `level`, a Weibull belief, and some fields of a plan."""
    if "plan" in entries:
        entries["plan"]["fields"] = vars(PlanForm()) | entries["plan"]["fields"]
    if "data" in entries and entries["data"]["fields"]["sheet"]["layout"] == GROUPS.name:
        entries["data"]["fields"]["sheet"]["settings"]["failed_at"] = "start"
    if "prior" in entries:
        fields = entries["prior"]["fields"]
        entries["prior"]["fields"] = _prior_fields(PriorForm.of(MODELS[fields["model"]].default_prior())) | fields
    return entries
