"""The one piece of mutable state. Code changes it through `Study`, and widgets through the methods here.

Every change ends in `_become`, which makes a new snapshot and then tells the watchers.
"""

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from functools import partial
from itertools import count
from typing import NamedTuple

from .core.basics.errors import DataError, Refusal
from .core.basics.values import changed
from .core.data.base import Data
from .core.estimate import Estimate
from .core.models.model import Model
from .core.models.registry import MODELS, default_prior, model_of, with_defaults
from .core.priors.conjugate import Prior, settings_of, with_settings
from .editing.checking import checked_inputs
from .editing.drafts import Draft, Drafts
from .editing.forecast_form import ForecastForm
from .editing.model_changes import followed, under_model
from .editing.plan_form import PlanForm
from .editing.prior_form import PriorForm
from .editing.setting_forms import LossForm, NumberSetting, requirement_from, setting_from, without_unit
from .editing.sheet import Sheet
from .editing.starts import like, started
from .locking import exclusive
from .present.together.finding import Finding
from .review.alternatives import ANY_SHAPE
from .review.presets import is_example
from .review.support import as_asked, is_neutral, neutral_prior, supported_by_both
from .snapshot import Inputs, Snapshot, usual_mission

_GENERATIONS = count(1)


class Moment(NamedTuple):
    """All that a study is at one time. It is replaced whole, so another thread never reads half of a change."""

    given: Inputs
    drafts: Drafts
    snapshot: Snapshot

    def has_inputs_of(self, other: "Moment | None") -> bool:
        """Whether nothing was entered between the two."""
        return other is not None and self.given is other.given and self.drafts is other.drafts

    @property
    def has_own_rows(self) -> bool:
        """Whether its table holds work of the user's, valid or not."""
        if self.given.data is not None:
            return not is_example(self.given.data)
        return self.drafts.data is not None and bool(self.drafts.data.form.filled().any())


class StudyState:
    def __init__(self, on_change: Callable[[Snapshot, Snapshot], None]) -> None:
        """`on_change` gets the old snapshot and the new, after the watchers."""
        filled = Inputs(prior=default_prior(None), mission_time=usual_mission(None))
        self.now = Moment(Inputs(), Drafts(), Snapshot(**vars(filled)))
        self.kept: Snapshot | None = None
        """An earlier state, for the widgets to draw in grey."""
        self.saved: Moment | None = None
        """As it was when it was last saved by hand, or opened."""
        self.generation = 0
        """It changes when the whole study is replaced by another."""
        self.holds_example = False
        """Whether the data are an example's, edited or not."""
        self.findings: dict[str, Callable[[], Finding]] = {}
        """Those of the open widgets that set this study beside others. The report takes them in."""
        self._on_change = on_change
        self._coefficients: dict[str, object] = {}
        self._watchers: list[Callable[[], None]] = []
        self.sketchers: list[Callable[[Snapshot], None]] = []
        """Each gets the next snapshot before its answer is worked out, so that a plot need not wait for that."""

    @property
    def given(self) -> Inputs:
        return self.now.given

    @property
    def drafts(self) -> Drafts:
        return self.now.drafts

    @property
    def snapshot(self) -> Snapshot:
        return self.now.snapshot

    def watch(self, watcher: Callable[[], None]) -> Callable[[], None]:
        """Call `watcher` after every change. The function returned stops that."""
        self._watchers.append(watcher)
        return partial(self._watchers.remove, watcher)

    @exclusive
    def set(self, **inputs: object) -> None:
        """An input that is set outright drops what was typed for it."""
        given, drafts = checked_inputs(self.given, inputs), self.drafts.without(inputs)
        if "prior" in inputs or given.method != "mle":
            drafts = replace(drafts, model_follows_data=False)
        if "data" in inputs:
            self.holds_example = is_example(given.data)
        self._become(followed(given, drafts) if "data" in inputs else given, drafts, prior_is_reset="prior" in inputs)

    @exclusive
    def reopen(self, given: Inputs, drafts: Drafts, generation: int | None = None) -> None:
        """Another study, to which nothing of this one passes. An earlier one comes back with its `generation`."""
        self.generation = next(_GENERATIONS) if generation is None else generation
        self.holds_example = is_example(given.data)
        self.kept, self._coefficients = None, {}
        self._become(given, drafts, prior_is_reset=True, is_new=True)

    @exclusive
    def enter_table(self, sheet: Sheet, model: Model) -> None:
        start = self._unchosen() if self.given.data is None else (self.given, self.drafts)
        self._become(*self._with_table(*start, sheet, model, None))

    @exclusive
    def import_table(self, sheet: Sheet, model: Model, data: Data | None = None) -> None:
        """Other data. `data` are the sheet's, if they are known already."""
        if self.holds_example:
            given, drafts = started("blank")
            given, drafts = self._with_table(given, drafts, sheet, model, data)
            return self.reopen(given, drafts)
        given, drafts = self._unchosen()
        had_rows = given.data is not None or (drafts.data is not None and drafts.data.refusal is not None)
        if had_rows and sheet.settings.time_unit != self.snapshot.time_unit:
            given = replace(given, mission_time=None, requirement=None)
            drafts = drafts.without(["mission_time", "requirement"])
        if had_rows and given.prior:
            # A coefficient belongs to one failure mode, so other data do not inherit it.
            given = replace(given, prior=with_settings(given.prior, coefficient=None, reference_stress=None))
            drafts = replace(drafts, prior=None) if self.snapshot.model.is_accelerated else drafts
        given, drafts = self._with_table(given, drafts, sheet, model, data)
        if self.snapshot.model.counts_units and model.family and given.prior and is_neutral(given.prior):
            # The chosen model cannot take these data, and nobody has chosen the next.
            drafts = replace(drafts, model_follows_data=True)
            given = followed(replace(given, method="mle"), drafts)
        return self._become(given, drafts)

    def _unchosen(self) -> tuple[Inputs, Drafts]:
        """Data that come by a widget do not take a prior that was only a default."""
        if self.given.prior is None and self.given.method in ("mle", Inputs.method):
            return replace(self.given, method="mle"), replace(self.drafts, model_follows_data=True)
        return self.given, self.drafts

    @exclusive
    def restore_table(self, sheet: Sheet, model: Model, mission_time: float | None) -> None:
        given, drafts = self._with_table(self.given, self.drafts, sheet, model, None)
        self._become(replace(given, mission_time=mission_time), replace(drafts, mission_time=None))

    def _with_table(
        self, given: Inputs, drafts: Drafts, sheet: Sheet, model: Model, data: Data | None
    ) -> tuple[Inputs, Drafts]:
        try:
            data, draft = data or sheet.data(), Draft(sheet)
        except DataError as error:
            data, draft = None, Draft(sheet, copy(error))
        given, drafts = replace(given, data=data), replace(drafts, data=draft)
        own = model_of(given.prior) if given.prior else self.snapshot.model
        if drafts.model_follows_data:
            if model is not own or given.prior is None:
                given, drafts = replace(given, prior=neutral_prior(model, given.prior)), replace(drafts, prior=None)
        elif model is not own:
            given, drafts = under_model(given, drafts, model, self.snapshot.prior, is_example=self.holds_example)
        elif given.prior is not None:
            # An edit must not move the prior, so an open reference time is fixed where it stands.
            standing = self.snapshot.prior if given.prior is self.given.prior else given.prior
            given = replace(given, prior=with_defaults(standing, data))
        if model.is_accelerated and own.is_accelerated and sheet.settings.law != self._law:
            prior = self._under_law(given.prior or self.snapshot.prior, sheet.settings.law)
            given, drafts = replace(given, prior=prior), replace(drafts, prior=None)
        return followed(given, drafts), drafts

    @property
    def _law(self) -> str:
        return self.drafts.data.form.settings.law if self.drafts.data else getattr(self.snapshot.data, "law", "")

    def _under_law(self, prior: Prior, law: str) -> Prior:
        """An activation energy is no exponent. So the coefficient is put by, and comes back with its law."""
        self._coefficients[self._law] = settings_of(prior)["coefficient"]
        return with_settings(prior, coefficient=self._coefficients.get(law))

    @exclusive
    def choose_model(self, model: Model, **settings: object) -> None:
        """`settings` are of its prior, such as a shape."""
        given, drafts = self.given, replace(self.drafts, model_follows_data=False)
        if model is not self.snapshot.model:
            given, drafts = under_model(given, drafts, model, self.snapshot.prior, is_example=self.holds_example)
        if model.counts_units and given.quantity != "reliability":
            given, drafts = replace(given, quantity="reliability", requirement=None), drafts.without(["requirement"])
        if settings:
            prior = with_settings(given.prior or self.snapshot.prior, **settings)
            given, drafts = replace(given, prior=prior), replace(drafts, prior=None)
        self._become(given, drafts)

    def recent_models(self) -> list[Model]:
        """Every model, with the study's own first and then those that it has had, latest first."""
        return [self.snapshot.model, *map(model_of, reversed(self.drafts.other_priors)), *MODELS.values()]

    @exclusive
    def enter_prior(self, form: PriorForm, method: str | None = None) -> None:
        """While the form has a fault, the last valid prior stands."""
        given = replace(self.given, method=method or self.given.method)
        follows = self.drafts.model_follows_data and given.method == "mle"
        try:
            prior = with_defaults(form.prior(), given.data)
        except Refusal as refusal:
            draft = Draft(form, copy(refusal))
            return self._become(given, replace(self.drafts, prior=draft, model_follows_data=follows))
        # A coefficient alone does not settle the model.
        follows = follows and settings_of(prior).get("shape", ANY_SHAPE) == ANY_SHAPE
        drafts = replace(self.drafts, prior=Draft(form), model_follows_data=follows)
        return self._become(followed(replace(given, prior=prior), drafts), drafts)

    @exclusive
    def enter_number(self, name: NumberSetting, text: str) -> None:
        try:
            value = setting_from(name, without_unit(text, self.snapshot.time_unit) if name == "mission_time" else text)
        except Refusal as refusal:
            self._become(self.given, changed(self.drafts, **{name: Draft(text, copy(refusal))}))
        else:
            self.set(**{name: value})

    @exclusive
    def enter_requirement(self, text: str) -> None:
        snapshot = as_asked(self.snapshot)
        try:
            value = requirement_from(text, snapshot)
        except Refusal as refusal:
            self._become(self.given, replace(self.drafts, requirement=Draft(text, copy(refusal))))
        else:
            # It is required at the time that is shown, which must then stop following the data.
            is_timed = value is not None and snapshot.figure.argument == "time" and snapshot.data
            pinned = {"mission_time": snapshot.mission_time} if is_timed and not self.drafts.mission_time else {}
            self.set(requirement=value, quantity=snapshot.shown, **pinned)

    @exclusive
    def enter_loss(self, form: LossForm) -> None:
        try:
            loss = form.loss()
        except Refusal as refusal:
            self._become(self.given, replace(self.drafts, loss=Draft(form, copy(refusal))))
        else:
            self.set(loss=loss)

    @exclusive
    def rival(self, data: Data, title: str) -> tuple[Inputs, Drafts]:
        """A study of other data, to compare with this one. If no model was chosen, both get one that suits the two."""
        follows = self.drafts.model_follows_data
        if follows:
            model = model_of(supported_by_both(self.snapshot.checked_data(), data, self.given.prior))
            if model is not self.snapshot.model:
                self.choose_model(model)
            follows = not model.has_shape  # Or an edit would take the shape from one of the two.
        return like(self.given, data, title), Drafts(model_follows_data=follows)

    @exclusive
    def enter_plan(self, form: PlanForm) -> None:
        self._become(self.given, replace(self.drafts, plan=form))

    @exclusive
    def enter_forecast(self, form: ForecastForm) -> None:
        self._become(self.given, replace(self.drafts, forecast=form))

    @exclusive
    def keep_for_comparison(self, kept: Snapshot | None) -> None:
        self.kept = kept if kept and kept.result else None
        self._announce(self.given, self.drafts, self.snapshot)

    @exclusive
    def note_saved(self, saved: Moment) -> None:
        self.saved = saved
        self._announce(*self.now)

    @exclusive
    def add_sampled(self, sampled: Estimate) -> None:
        """A sampler's result stands beside the others until the data, the prior or the loss change."""
        estimates = {**self.snapshot.estimates, sampled.method: sampled}
        self._announce(self.given, self.drafts, replace(self.snapshot, estimates=estimates))

    def _become(self, given: Inputs, drafts: Drafts, *, prior_is_reset: bool = False, is_new: bool = False) -> None:
        old = self.snapshot
        filled = replace(
            given, prior=self._prior(given, prior_is_reset), mission_time=self._mission_time(given, is_new)
        )
        if drafts.prior and drafts.model_follows_data and drafts.prior.form.model is not model_of(filled.prior):
            drafts = replace(drafts, prior=None)
        same_estimates = filled.data is old.data and (filled.prior, filled.loss) == (old.prior, old.loss)
        problem, unit = drafts.problem, drafts.table_settings.time_unit.strip() or "h"
        follows = drafts.model_follows_data
        is_same = (vars(filled), problem, follows) == (old.inputs(), old.problem, old.model_follows_data)
        if same_estimates and filled.prior is old.prior and is_same and (filled.data or unit == old.typed_unit):
            return self._announce(given, drafts, old)
        estimates = old.estimates if same_estimates else {}
        new = Snapshot(
            **vars(filled), problem=problem, typed_unit=unit, model_follows_data=follows, estimates=estimates
        )
        return self._announce(given, drafts, new)

    def _prior(self, given: Inputs, is_reset: bool) -> Prior:
        if given.prior is self.given.prior and given.data is self.given.data and not is_reset:
            return self.snapshot.prior
        if given.prior is not None:
            return with_defaults(given.prior, given.data)
        # While the table has a fault there are no data, and what follows the data stays as it was.
        return default_prior(given.data) if given.data or is_reset else self.snapshot.prior

    def _mission_time(self, given: Inputs, is_new: bool) -> float:
        if given.mission_time is not None:
            return given.mission_time
        has_moved = given.data is not self.given.data or self.given.mission_time is not None
        return usual_mission(given.data) if is_new or (given.data and has_moved) else self.snapshot.mission_time

    def _announce(self, given: Inputs, drafts: Drafts, new: Snapshot) -> None:
        old = self.snapshot
        try:
            for sketcher in tuple(self.sketchers) if new is not old else ():
                sketcher(new)
            _ = new.failure  # The answer is worked out first, so that a fault of our own leaves the study as it was.
            self.now = Moment(given, drafts, new)
        finally:
            for watcher in tuple(self._watchers):
                watcher()
        self._on_change(old, new)
