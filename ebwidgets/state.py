"""The one piece of mutable state. Code changes it through `Study`, and widgets through the methods here.

Every change ends in `_become`, which makes a new snapshot and then tells the watchers.
"""

from collections.abc import Callable, Collection, Mapping
from copy import copy
from dataclasses import replace
from functools import partial

from .core.basics.arguments import choice, finite, fraction, positive
from .core.basics.errors import DataError, EstimationError, Refusal
from .core.basics.rate_units import RATE_UNITS
from .core.basics.values import changed
from .core.data.base import Data
from .core.estimate import Estimate
from .core.inference.losses import as_loss
from .core.models.figures import FIGURES, METHODS
from .core.models.model import Model
from .core.models.registry import MODELS, default_prior, model_of, with_defaults
from .core.priors.conjugate import Prior, settings_of, with_settings
from .editing.drafts import Draft, Drafts
from .editing.plan_form import PlanForm
from .editing.prior_form import PriorForm
from .editing.setting_forms import LossForm, NumberSetting, setting_from
from .editing.sheet import Sheet
from .snapshot import INPUTS, Inputs, Snapshot, usual_mission

_CHOICES: dict[str, Collection[str]] = {"method": METHODS, "quantity": FIGURES, "rate_unit": RATE_UNITS}


def _instance(value: object, is_valid: bool, wanted: str) -> object:
    if not is_valid:
        raise EstimationError(f"{wanted}, not {type(value).__name__}.")
    return value


def _checked(name: str, value: object) -> object:
    if value is None and name in ("prior", "rate_unit", "mission_time", "requirement"):
        return None
    match name:
        case "data":
            return _instance(value, isinstance(value, Data | None), "data must be test data, such as read_data gives")
        case "two_sided":
            return _instance(value, isinstance(value, bool), "two_sided must be True or False")
        case "title" | "author":
            return _instance(value, isinstance(value, str), f"{name} must be text")
        case "method" | "quantity" | "rate_unit":
            return choice(name, value, _CHOICES[name])
        case "level" | "life_reliability":
            return fraction(name, value)
        case "mission_time" | "requirement":
            return (positive if name == "mission_time" else finite)(name, value)
        case "prior":
            model_of(value)
        case "loss":
            as_loss(value)
    return value


def checked_inputs(given: Inputs, changes: Mapping[str, object]) -> Inputs:
    unknown = set(changes) - set(INPUTS)
    if unknown:
        raise EstimationError(f"A study has no input {min(unknown)!r}.", min(unknown), f"It has {', '.join(INPUTS)}.")
    return changed(given, **{name: _checked(name, value) for name, value in changes.items()})


class StudyState:
    def __init__(self, on_change: Callable[[Snapshot, Snapshot], None]) -> None:
        """`on_change` gets the old snapshot and the new, after the watchers."""
        self.given, self.drafts = Inputs(), Drafts()
        self.snapshot = Snapshot(**vars(Inputs(prior=default_prior(None), mission_time=usual_mission(None))))
        self.kept: Snapshot | None = None
        """An earlier state, for the widgets to draw in grey."""
        self._on_change = on_change
        self._coefficients: dict[str, object] = {}
        self._watchers: list[Callable[[], None]] = []

    def watch(self, watcher: Callable[[], None]) -> Callable[[], None]:
        """Call `watcher` after every change. The function returned stops that."""
        self._watchers.append(watcher)
        return partial(self._watchers.remove, watcher)

    def set(self, **inputs: object) -> None:
        """An input that is set outright drops what was typed for it."""
        given = checked_inputs(self.given, inputs)
        self._become(given, self.drafts.without(inputs), prior_is_reset="prior" in inputs)

    def reopen(self, given: Inputs, drafts: Drafts) -> None:
        self._become(given, drafts, prior_is_reset=True)

    def enter_table(self, sheet: Sheet, model: Model) -> None:
        self._become(*self._with_table(sheet, model, None))

    def replace_table(self, sheet: Sheet, model: Model, mission_time: float | None, data: Data | None = None) -> None:
        """Other data, with their own mission time. `data` are the sheet's, if they are known already."""
        given, drafts = self._with_table(sheet, model, data)
        self._become(replace(given, mission_time=mission_time), replace(drafts, mission_time=None))

    def _with_table(self, sheet: Sheet, model: Model, data: Data | None) -> tuple[Inputs, Drafts]:
        try:
            data, draft = data or sheet.data(), Draft(sheet)
        except DataError as error:
            data, draft = None, Draft(sheet, copy(error))
        given, drafts = self._under_model(model, data)
        if given.prior is not None and model is self.snapshot.model:
            # An edit must not move the prior, so an open reference time is fixed where it stands.
            given = replace(given, prior=with_defaults(self.snapshot.prior, data))
        if model.is_accelerated and self.snapshot.model.is_accelerated and sheet.settings.law != self._law:
            prior = given.prior or self.snapshot.prior
            given, drafts = (
                replace(given, prior=self._under_law(prior, sheet.settings.law)),
                replace(drafts, prior=None),
            )
        return replace(given, data=data), replace(drafts, data=draft)

    @property
    def _law(self) -> str:
        return self.drafts.data.form.settings.law if self.drafts.data else getattr(self.snapshot.data, "law", "")

    def _under_law(self, prior: Prior, law: str) -> Prior:
        """An activation energy is no exponent. So the coefficient is put by, and comes back with its law."""
        self._coefficients[self._law] = settings_of(prior)["coefficient"]
        return with_settings(prior, coefficient=self._coefficients.get(law))

    def choose_model(self, model: Model) -> None:
        self._become(*self._under_model(model, self.given.data))

    def _under_model(self, model: Model, data: Data | None) -> tuple[Inputs, Drafts]:
        """The present prior is put by, and the one that this model last had comes back."""
        if model is self.snapshot.model:
            return self.given, self.drafts
        kept = {model_of(prior).name: prior for prior in self.drafts.other_priors}
        prior = with_defaults(kept.pop(model.name, model.default_prior()), data)
        if model.is_accelerated and self.snapshot.model.is_accelerated:
            # What is known of the acceleration holds for every family.
            own = settings_of(self.snapshot.prior)
            prior = with_settings(prior, coefficient=own["coefficient"], reference_stress=own["reference_stress"])
        kept[self.snapshot.model.name] = self.snapshot.prior
        method = self.given.method if self.given.method in model.methods else "hierarchical"
        drafts = replace(self.drafts, prior=None, other_priors=tuple(kept.values()))
        return replace(self.given, prior=prior, method=method), drafts

    def recent_models(self) -> list[Model]:
        """Every model, with the study's own first and then those that it has had, latest first."""
        return [self.snapshot.model, *map(model_of, reversed(self.drafts.other_priors)), *MODELS.values()]

    def enter_prior(self, form: PriorForm) -> None:
        """While the form has a fault, the last valid prior stands."""
        try:
            prior = with_defaults(form.prior(), self.given.data)
        except Refusal as refusal:
            self._become(self.given, replace(self.drafts, prior=Draft(form, copy(refusal))))
        else:
            self._become(replace(self.given, prior=prior), replace(self.drafts, prior=Draft(form)))

    def enter_number(self, name: NumberSetting, text: str) -> None:
        try:
            value = setting_from(name, text)
        except Refusal as refusal:
            self._become(self.given, changed(self.drafts, **{name: Draft(text, copy(refusal))}))
        else:
            self.set(**{name: value})

    def enter_loss(self, form: LossForm) -> None:
        try:
            loss = form.loss()
        except Refusal as refusal:
            self._become(self.given, replace(self.drafts, loss=Draft(form, copy(refusal))))
        else:
            self.set(loss=loss)

    def enter_plan(self, form: PlanForm) -> None:
        self._become(self.given, replace(self.drafts, plan=form))

    def keep_for_comparison(self, kept: Snapshot | None) -> None:
        self.kept = kept if kept and kept.result else None
        self._announce(self.given, self.drafts, self.snapshot)

    def add_sampled(self, sampled: Estimate) -> None:
        """A sampler's result stands beside the others until the data, the prior or the loss change."""
        estimates = {**self.snapshot.estimates, sampled.method: sampled}
        self._announce(self.given, self.drafts, replace(self.snapshot, estimates=estimates))

    def _become(self, given: Inputs, drafts: Drafts, *, prior_is_reset: bool = False) -> None:
        old = self.snapshot
        filled = replace(given, prior=self._prior(given, prior_is_reset), mission_time=self._mission_time(given))
        same_estimates = filled.data is old.data and (filled.prior, filled.loss) == (old.prior, old.loss)
        if (
            same_estimates
            and filled.prior is old.prior
            and (vars(filled), drafts.problem) == (old.inputs(), old.problem)
        ):
            self._announce(given, drafts, old)
        else:
            estimates = old.estimates if same_estimates else {}
            self._announce(given, drafts, Snapshot(**vars(filled), problem=drafts.problem, estimates=estimates))

    def _prior(self, given: Inputs, is_reset: bool) -> Prior:
        if given.prior is self.given.prior and given.data is self.given.data and not is_reset:
            return self.snapshot.prior
        if given.prior is not None:
            return with_defaults(given.prior, given.data)
        # While the table has a fault there are no data, and what follows the data stays as it was.
        return default_prior(given.data) if given.data or is_reset else self.snapshot.prior

    def _mission_time(self, given: Inputs) -> float:
        if given.mission_time is not None:
            return given.mission_time
        has_moved = given.data is not self.given.data or self.given.mission_time is not None
        return usual_mission(given.data) if given.data and has_moved else self.snapshot.mission_time

    def _announce(self, given: Inputs, drafts: Drafts, new: Snapshot) -> None:
        _ = new.failure  # The answer is worked out first, so that a fault of our own leaves the study as it was.
        old = self.snapshot
        self.given, self.drafts, self.snapshot = given, drafts, new
        for watcher in tuple(self._watchers):
            watcher()
        self._on_change(old, new)
