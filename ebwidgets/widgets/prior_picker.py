"""The model and its prior."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from ..core.basics.errors import EstimationError, faults_of, in_words
from ..core.basics.formats import editable
from ..core.basics.values import changed
from ..core.data.accelerated import StressedData
from ..core.models.accelerated.prior import tell_coefficient
from ..core.models.model import Argument, BeliefWording, Model
from ..core.models.registry import MODELS
from ..core.priors.conjugate import Prior, conjugate_of, origin_of, settings_of, with_settings
from ..core.priors.hyperpriors import SHAPES, Hyperprior
from ..core.priors.past_tests import FITS, PastTests, Pool
from ..editing.drafts import Draft
from ..editing.prior_form import FIXED, FROM_DATA, RATE_PRIORS, Mode, PriorForm, example_past_tests, past_tests_sheet
from ..editing.sheet import Sheet
from ..present import acceleration, priors
from ..present.densities import prior_chart, rate_label
from ..present.markup import Node, el
from ..study import Study
from . import fields, table
from .actions import Action
from .base import InputWidget
from .chart_markup import legend
from .chart_view import ChartView
from .control import Control
from .table import TABLE_EDITS, Redo, Undo

_SHAPE_LABELS = {
    FROM_DATA: "From the data",
    FIXED: "Fixed",
    **{name: name.replace("LogU", "Log-u") for name in SHAPES},
    "Between": "Probably between",
}
_BOX_LABELS = {"value": "value", "low": "from", "high": "to", "root": "root", "level": "sure (%)"}
_MODE_LABELS: dict[str, str] = {
    Mode.OWN: "Your own values",
    Mode.BELIEF: "A belief in words",
    Mode.HISTORY: "From past tests",
    Mode.JEFFREYS: "Jeffreys' prior",
}
_FIT_LABELS = {fit: fit.title().replace("Pooled", "Pooling") for fit in FITS}


class ChooseModel(Action, key="model"):
    value: str


class ChooseSource(Action, key="source"):
    value: str
    """A preset's label, or a mode."""


class EnterParameter(Action, key="{parameter}.{box}"):
    parameter: str
    box: str
    """A field of `ParameterForm`."""
    value: str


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


class PriorPicker(InputWidget):
    """The model and its prior: by preset, by slider, by a belief in words, or from past tests.

    Parameters
    ----------
    study : Study, optional
        By default it makes its own, of the engine example.

    Attributes
    ----------
    value : prior
        A trait. While the form has a fault, it keeps the last valid prior.
    """

    _css_class = "eb-prior-picker"
    _input_name = "prior"
    _actions = (
        *(ChooseModel, ChooseSource, EnterParameter, EnterBelief, EnterReference, ChooseRatePrior),
        *(ChooseFit, ClearPastTests, ShowExample, *TABLE_EDITS, Undo, Redo),
    )

    def __init__(self, study: Study | None = None, **traits: object) -> None:
        super().__init__(study, **traits)
        self._table, self._history = table.Table("Past tests", 6), table.History[Sheet]()
        self._picture, self._foot = self._own(ChartView(128)), self._own(Control())
        self._drawn: object = None
        self._shown: tuple[Prior, PriorForm] | None = None
        """The form of the study's prior, kept so that undo sees the same table of past tests."""
        self.children = [self._control, self._picture, self._foot]
        self._start()

    @property
    def _draft(self) -> Draft[PriorForm]:
        draft, prior = self._state.drafts.prior, self._state.snapshot.prior
        if draft and (draft.form.reference_time or not draft.form.model.has_reference_time):
            return draft
        if self._shown is None or self._shown[0] is not prior:
            self._shown = prior, PriorForm.of(prior)
        if draft is None:
            return Draft(self._shown[1])
        # A blank reference time shows the one that the study has settled on.
        return replace(draft, form=replace(draft.form, reference_time=self._shown[1].reference_time))

    def _handle(self, action: Action) -> None:
        if isinstance(action, ChooseModel):
            self._history = table.History()
            self._state.choose_model(MODELS[action.value])
        else:
            self._state.enter_prior(self._edited(self._draft.form, action))
            if self._needs_bayes():
                self._state.set(method="bayes")

    def _needs_bayes(self) -> bool:
        """MLE has no use for a belief about the coefficient, and no answer if the data cannot tell it either."""
        snapshot = self._state.snapshot
        is_believed = isinstance(settings_of(snapshot.prior).get("coefficient"), Hyperprior)
        return (
            snapshot.method == "mle"
            and is_believed
            and isinstance(snapshot.data, StressedData)
            and not tell_coefficient(snapshot.data)
        )

    def _edited(self, form: PriorForm, action: Action) -> PriorForm:
        match action:
            case EnterParameter(parameter, box, text):
                return form.with_box(parameter, box, text)
            case EnterBelief(box, text):
                return replace(form, belief=replace(form.belief, **{box: text}))
            case EnterReference(name, text):
                return changed(form, **{name: text})
            case ChooseRatePrior(name):
                return replace(form, rate_prior=name)
            case ChooseFit(fit):
                return replace(form, fit=fit)
            case ChooseSource(source):
                return self._started_from(form, source)
        return replace(form, past_tests=self._edited_past_tests(form, action))

    def _started_from(self, form: PriorForm, source: str) -> PriorForm:
        if source in form.model.presets:
            return form.with_values_of(form.model.presets[source])
        if source == Mode.OWN and form.mode is not Mode.OWN:
            return form.with_values_of(self._state.snapshot.prior)
        stresses = acceleration.stresses_of(self._state.snapshot)
        if stresses and source in (Mode.BELIEF, Mode.HISTORY):
            # What is stated of one stress must not pass to another when a hotter row is typed.
            form = replace(form, reference_stress=editable(stresses.reference))
        return replace(form, mode=Mode(source))

    def _edited_past_tests(self, form: PriorForm, action: Action) -> Sheet:
        match action:
            case Undo() | Redo():
                return self._history.step(action) or form.past_tests
            case ClearPastTests():
                return past_tests_sheet(form.model)
            case ShowExample():
                return example_past_tests(form.model)
        return self._table.edited(form.past_tests, action)

    def _is_offered(self, model: Model) -> bool:
        """Data with stresses and data without have models of their own."""
        draft, data = self._state.drafts.data, self._state.snapshot.data
        kind = draft.form.layout.data_type if draft else type(data)
        return kind in model.data_types if issubclass(kind, StressedData) else not model.is_accelerated

    def _acceleration(self, draft: Draft[PriorForm]) -> Iterator[Node | None]:
        snapshot = self._state.snapshot
        is_open = draft.form.parameters["coefficient"].shape == FROM_DATA
        if is_open and snapshot.failure and snapshot.failure.place.name == "coefficient":
            yield fields.problem(snapshot.failure.cause, "needed")
            known, believed = (EnterParameter("coefficient", "shape", shape) for shape in (FIXED, "Between"))
            yield fields.row(
                fields.button(known, "It is known", cls="eb-primary"),
                fields.button(believed, "It is probably between…"),
                cls="eb-tight",
            )
        elif not draft.problem:
            yield fields.remark(acceleration.implied(snapshot), "implied")

    def _header(self, form: PriorForm) -> Node:
        model, prior = form.model, self._state.snapshot.prior
        # A preset leaves these as they are.
        stated = with_settings(prior, reference_time=None, reference_stress=None, coefficient=None)
        preset = next((label for label, preset in model.presets.items() if preset == stated), Mode.OWN)
        modes = _MODE_LABELS if model.belief else {Mode.OWN.value: _MODE_LABELS[Mode.OWN]}
        sources = {label: label for label in model.presets} | modes
        models = {name: each.label for name, each in MODELS.items() if each is model or self._is_offered(each)}
        return fields.form(
            fields.select(ChooseModel(model.name), "Model", models, cls="eb-wide"),
            fields.select(
                ChooseSource(preset if form.mode is Mode.OWN else form.mode), "Prior", sources, cls="eb-wide"
            ),
            key="header",
        )

    def _parameter(self, argument: Argument, draft: Draft[PriorForm]) -> Node:
        label, typed = (
            argument.label.replace("{}", self._state.snapshot.time_unit),
            draft.form.parameters[argument.name],
        )
        shape = EnterParameter(argument.name, "shape", typed.shape)
        boxes = (
            fields.entry(
                EnterParameter(argument.name, box, text),
                _BOX_LABELS[box],
                None if box in ("root", "level") else argument.span,
                faulty=draft.faulty_field,
                name=label if box == "value" else f"{label}, {_BOX_LABELS[box]}",
                takes_focus=box in ("value", "low") and not any(typed.boxes.values()),
            )
            for box, text in typed.boxes.items()
        )
        applies = {"Between": argument not in draft.form.model.hyperparameters, FROM_DATA: argument.may_be_open}
        offered = {name: text for name, text in _SHAPE_LABELS.items() if applies.get(name, True)}
        shapes = fields.select(shape, label, offered, name=f"{label}, hyperprior", cls="eb-long")
        return fields.form(shapes, *boxes, cls="eb-group", key=argument.name)

    def _own_values(self, draft: Draft[PriorForm]) -> Iterator[Node]:
        form, model = draft.form, draft.form.model
        if len(model.rate_priors) > 1:
            names = {kind: name for name, kind in RATE_PRIORS.items()}
            kinds = {names[kind]: f"{names[kind].title()}(a, b)" for kind in model.rate_priors}
            menu = fields.select(ChooseRatePrior(form.rate_prior), "Prior on the rate in use", kinds, cls="eb-long")
            yield fields.form(menu, key="family")
        for argument in model.hyperparameters:
            yield self._parameter(argument, draft)

    def _belief(self, draft: Draft[PriorForm], wording: BeliefWording) -> Iterator[Node]:
        typed, step = draft.form.belief, 0.001 if wording.is_of_reliability else None
        rows = (
            (EnterBelief("median", typed.median), wording.median.label, wording.median.span, step),
            (EnterBelief("low", typed.low), wording.low.label, wording.low.span, step),
            (EnterBelief("sureness", typed.sureness), "How sure that it is above that (%)", (55, 99), 1),
        )
        for action, template, span, slider_step in rows:
            label = template.format(self._state.snapshot.time_unit)
            box = fields.entry(action, "", span, slider_step, faulty=draft.faulty_field, name=label)
            yield fields.form(el("p", label), box, cls="eb-group", key=action.key)

    def _past_tests(self, draft: Draft[PriorForm]) -> Iterator[Node | None]:
        sheet = draft.form.past_tests
        self._history.record(sheet, len(sheet))
        yield from self._table.markup(sheet, self._state.snapshot.time_unit, faults_of(draft.refusal))
        undo, _ = self._history.buttons()
        fill = (
            fields.button(ClearPastTests(), "Clear")
            if sheet.filled().any()
            else fields.button(ShowExample(), "Example")
        )
        yield fields.row(fields.select(ChooseFit(draft.form.fit), "Fit by", _FIT_LABELS), undo, fill, cls="eb-tight")

    def _body(self, draft: Draft[PriorForm]) -> Iterator[Node | None]:
        form, model = draft.form, draft.form.model
        for argument in model.parameters_for(self._state.snapshot.data):
            yield self._parameter(argument, draft)
            if argument.name == "coefficient":
                yield from self._acceleration(draft)
        if form.mode is Mode.OWN or model.belief is None:
            yield from self._own_values(draft)
        elif form.mode is Mode.BELIEF:
            yield from self._belief(draft, model.belief)
        elif form.mode is Mode.HISTORY:
            yield from self._past_tests(draft)
        if model.has_reference_time:
            label = f"Reference time, t₀ ({self._state.snapshot.time_unit})"
            box = fields.entry(
                EnterReference("reference_time", form.reference_time), label, faulty=draft.faulty_field, cls="eb-long"
            )
            yield fields.form(box, key="reference")
        if model.is_accelerated:
            action, label = (
                EnterReference("reference_stress", form.reference_stress),
                "Reference stress, if not the highest",
            )
            yield fields.form(fields.entry(action, label, faulty=draft.faulty_field, cls="eb-long"), key="stress")

    def _refresh(self) -> None:
        draft, snapshot = self._draft, self._state.snapshot
        worth, stated = priors.worth(snapshot), priors.stated(snapshot.prior, snapshot.time_unit)
        said = f"{worth} {stated} {acceleration.where_the_prior_holds(snapshot)}"
        can_pool = draft.refusal is not None and isinstance(draft.refusal.cure, Pool)
        self._control.show(
            self._header(draft.form),
            *self._body(draft),
            fields.problem(self._message or draft.problem),
            fields.row(fields.button(ChooseFit("pooled"), "Pool them", cls="eb-primary")) if can_pool else None,
            None if draft.problem else el("p", said.strip(), cls="eb-group", data_id="worth"),
        )
        pictured = (
            conjugate_of(snapshot.prior),
            origin_of(snapshot.prior),
            snapshot.model,
            snapshot.method == "bayes",
            rate_label(snapshot),
            draft.problem,
            draft.form.mode,
        )
        if pictured != self._drawn:
            self._drawn = pictured
            self._draw_picture(draft)

    def _draw_picture(self, draft: Draft[PriorForm]) -> None:
        snapshot = self._state.snapshot
        try:
            if draft.problem:
                raise EstimationError("No prior to draw.")
            from_past_tests = isinstance(origin_of(snapshot.prior), PastTests)
            chart = priors.shrinkage_chart(snapshot) if from_past_tests else prior_chart(snapshot)
        except EstimationError as error:
            self._picture.blank(in_words(error))
            self._foot.show()
        else:
            self._picture.draw(chart)
            has_legend = any(series.label for series in chart.series)
            self._foot.show(legend(chart) if has_legend else None, fields.remark(chart.caption))
