"""The model and its prior."""

from collections.abc import Iterator
from dataclasses import replace

from ..core.basics.errors import EstimationError, faults_of, in_words
from ..core.basics.formats import editable
from ..core.basics.values import changed
from ..core.models.registry import MODELS
from ..core.priors.conjugate import Prior, conjugate_of, hyperpriors_of, origin_of, settings_of
from ..core.priors.hyperpriors import SHAPES, mean_of
from ..core.priors.past_tests import FITS, HIERARCHICAL, PastTests, Pool
from ..editing.drafts import Draft, page_of
from ..editing.prior_form import (
    FITTED,
    BeliefForm,
    Mode,
    PriorForm,
    example_past_tests,
    past_tests_sheet,
)
from ..editing.sheet import Sheet
from ..present import acceleration, priors
from ..present.densities import prior_chart, rate_label
from ..present.forest import forest_chart
from ..present.markup import Node, el
from ..review.alternatives import ANY_SHAPE, with_a_shape
from ..review.presets import first_belief, presets_for
from ..review.requirement import likely_value
from ..review.support import FLAT_RATE
from ..study import Study
from . import fields, model_fields, prior_fields, table
from .actions import Action
from .base import InputWidget
from .chart_markup import legend
from .chart_view import ChartView
from .control import Control
from .model_fields import ChooseModel, ChooseTypicalShape
from .parameter_fields import EnterParameter
from .prior_fields import (
    AGAIN,
    NO_PRIOR,
    ChooseFit,
    ChooseRatePrior,
    ChooseSource,
    ClearPastTests,
    EnterBelief,
    EnterReference,
    ShowExample,
)
from .table import TABLE_EDITS, Redo, Undo, UploadTable

_FIT_LABELS = {fit: fit.title().replace("Pooled", "Pooling as one") for fit in FITS}
_PICTURE_HEIGHT, _FOREST_ROW = 128, 19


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
    _parts_shown: tuple[str, ...] = ("model", "prior")
    _actions = (
        *(ChooseModel, ChooseTypicalShape, ChooseSource, EnterParameter, EnterBelief, EnterReference, ChooseRatePrior),
        *(ChooseFit, ClearPastTests, ShowExample, UploadTable, *TABLE_EDITS, Undo, Redo),
    )

    def __init__(self, study: Study | None = None, **traits: object) -> None:
        super().__init__(study, **traits)
        self._table, self._history = table.Table("Past tests", 6), table.History[Sheet]()
        self._picture, self._foot = self._own(ChartView(_PICTURE_HEIGHT)), self._own(Control())
        self._drawn: object = None
        self._shown: tuple[Prior, PriorForm] | None = None
        """The form of the study's prior, kept so that undo sees the same table of past tests."""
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
        match action:
            case ChooseModel(name):
                self._history = table.History()
                self._state.choose_model(MODELS[name])
            case ChooseTypicalShape(text):
                self._state.choose_model(with_a_shape(self._state.snapshot.model), shape=float(text))
            case ChooseSource(source) if source == NO_PRIOR:
                self._set_aside()
            case _:
                self._enter(self._edited(self._draft.form, action), action)

    def _enter(self, form: PriorForm, action: Action) -> None:
        method, was_classical = self._method_after(action), self._state.snapshot.method == "mle"
        if form.mode is Mode.HISTORY and form.fit == HIERARCHICAL and isinstance(action, ChooseSource | ChooseFit):
            method = "hierarchical"  # Only this one lets the present data have their say on a and b.
        elif was_classical and method != "mle" and form.mode is Mode.JEFFREYS and isinstance(action, EnterParameter):
            form = form.with_values_of(FLAT_RATE)  # Admitting a doubt must not bring in a more hopeful prior.
        self._state.enter_prior(form, method)

    def _set_aside(self) -> None:
        """The last valid prior stays, unused. A half-typed one would go on withdrawing the result."""
        dropped = {"prior": self._state.snapshot.prior} if self._draft.problem else {}
        self._state.set(method="mle", **dropped)

    def _method_after(self, action: Action) -> str:
        """MLE has no use for a prior or a range, and plain Bayes would take only a hyperprior's mean."""
        snapshot = self._state.snapshot
        has_ranges = bool(hyperpriors_of(snapshot.prior))
        match action, snapshot.method:
            case ChooseSource(source), "mle" | "bayes" if source in presets_for(snapshot.model, snapshot.data):
                return "bayes" if snapshot.method == "bayes" and has_ranges else "e-bayes"
            case ChooseSource(source), "mle":
                return "e-bayes" if has_ranges and source in (AGAIN, Mode.OWN) else "bayes"
            case EnterParameter(_, "shape", kind), "mle" if kind in SHAPES:
                return "bayes"
        return snapshot.method

    def _with_kind_of_shape(self, form: PriorForm, kind: str) -> PriorForm:
        snapshot = self._state.snapshot
        if "shape" not in form.parameters:
            return form
        if kind == FITTED:
            return form.with_parameter("shape", ANY_SHAPE)
        if model_fields.is_fitted(self._draft, snapshot):
            usual = mean_of(settings_of(form.model.default_prior())["shape"])
            form = form.with_parameter("shape", likely_value(snapshot, "shape") or float(f"{usual:.1g}"))
        return form.with_box("shape", "shape", kind)

    def _edited(self, form: PriorForm, action: Action) -> PriorForm:
        match action:
            case EnterParameter("shape", "shape", kind):
                return self._with_kind_of_shape(form, kind)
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
        snapshot = self._state.snapshot
        presets, first = presets_for(form.model, snapshot.data), first_belief(form.model, snapshot.data)
        if source == AGAIN:
            return form
        if source in presets:
            return form.with_values_of(presets[source])
        if source == Mode.OWN and form.mode is not Mode.OWN:
            return form.with_values_of(snapshot.prior)
        if source == Mode.BELIEF and first and form.belief == PriorForm.of(form.model.default_prior()).belief:
            form = replace(form, belief=BeliefForm.of(first))
        stresses = acceleration.stresses_of(snapshot)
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
        return self._table.edited_or_replaced(form.past_tests, action, self._state.snapshot.time_unit)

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
        yield fields.row(table.upload_button(), undo, fill, cls="eb-tight")
        yield fields.select(ChooseFit(draft.form.fit), "Fit by", _FIT_LABELS)

    def _prior_form(self, draft: Draft[PriorForm]) -> Iterator[Node | None]:
        form, snapshot = draft.form, self._state.snapshot
        if form.mode is Mode.OWN or form.model.belief is None:
            yield from prior_fields.own_values(draft, snapshot.time_unit)
        elif form.mode is Mode.BELIEF:
            yield from prior_fields.belief(draft, form.model.belief, snapshot.time_unit)
        elif form.mode is Mode.HISTORY:
            yield from self._past_tests(draft)
        yield from prior_fields.references(draft, snapshot.time_unit)

    def _worth(self, draft: Draft[PriorForm]) -> Node | None:
        snapshot = self._state.snapshot
        if draft.refusal:
            can_pool = isinstance(draft.refusal.cure, Pool)
            return fields.row(fields.button(ChooseFit("pooled"), "Pool them", cls="eb-primary")) if can_pool else None
        worth, stated = priors.worth(snapshot), priors.stated(snapshot.prior, snapshot.time_unit)
        said = f"{worth} {stated} {acceleration.where_the_prior_holds(snapshot)}"
        return el("p", said.strip(), cls="eb-group", data_id="worth")

    def _refresh(self) -> None:
        draft, snapshot = self._draft, self._state.snapshot
        has_model, has_prior = ("model" in self._parts_shown), ("prior" in self._parts_shown)
        is_used = snapshot.method != "mle" or page_of(draft) == "Prior"
        menus = [model_fields.model_menu(self._state)] if has_model else []
        menus += [prior_fields.source_menu(draft.form, snapshot, is_used=is_used)] if has_prior else []
        nodes: list[Node | None] = [fields.form(*menus, key="header")]
        nodes += [] if has_prior else [fields.remark(model_fields.meaning(snapshot.model), "meaning")]
        nodes += model_fields.parameters(draft, snapshot) if has_model else []
        if has_prior:
            if is_used:
                nodes += self._prior_form(draft)
            else:
                nodes.append(
                    prior_fields.ways_to_add(draft.form, snapshot, has_one=self._state.given.prior is not None)
                )
        nodes.append(fields.problem(self._message or draft.problem))
        nodes.append(self._worth(draft) if has_prior and is_used else None)
        self._control.show(*nodes, None if has_prior else model_fields.typical_shapes(snapshot))
        self.children = [self._control, self._picture, self._foot] if has_prior and is_used else [self._control]
        if has_prior and is_used:
            self._draw_picture(draft)

    def _draw_picture(self, draft: Draft[PriorForm]) -> None:
        snapshot = self._state.snapshot
        prior = conjugate_of(snapshot.prior), origin_of(snapshot.prior), draft.problem, draft.form.mode
        pictured = (*prior, snapshot.model, snapshot.method == "bayes", rate_label(snapshot))
        if pictured == self._drawn:
            return
        self._drawn = pictured
        try:
            if draft.problem:
                raise EstimationError("No prior to draw.")
            from_past_tests = isinstance(origin_of(snapshot.prior), PastTests)
            chart = forest_chart(snapshot) if from_past_tests else prior_chart(snapshot)
        except EstimationError as error:
            self._picture.blank(in_words(error))
            self._foot.show()
        else:
            self._picture.height = max(_PICTURE_HEIGHT, 50 + _FOREST_ROW * len(chart.y.names))
            self._picture.draw(chart)
            has_legend = any(series.label for series in chart.series)
            self._foot.show(legend(chart) if has_legend else None, fields.remark(chart.caption))


class ModelPage(PriorPicker):
    """The dashboard gives the model a tab of its own."""

    _parts_shown = ("model",)


class PriorPage(PriorPicker):
    _parts_shown = ("prior",)
