"""What was typed, kept apart from what it means, so that a fault loses nothing."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Generic, Literal, Self, TypeVar

from ..core.basics.errors import EstimationError, Refusal, in_words
from ..core.basics.values import changed
from ..core.priors.conjugate import Prior
from .forecast_form import ForecastForm
from .layouts import Settings
from .plan_form import PlanForm
from .prior_form import PriorForm
from .setting_forms import LossForm
from .sheet import Sheet

Form = TypeVar("Form")


@dataclass(frozen=True)
class Draft(Generic[Form]):
    form: Form
    refusal: Refusal | None = None

    @property
    def problem(self) -> str:
        return in_words(self.refusal) if self.refusal else ""

    @property
    def faulty_field(self) -> str:
        """A table marks its own cells."""
        return self.refusal.place.name if isinstance(self.refusal, EstimationError) else ""


@dataclass(frozen=True)
class Drafts:
    """The first seven are named for the study's inputs. Without a draft, a form shows the input itself."""

    data: Draft[Sheet] | None = None
    prior: Draft[PriorForm] | None = None
    loss: Draft[LossForm] | None = None
    level: Draft[str] | None = None
    mission_time: Draft[str] | None = None
    life_reliability: Draft[str] | None = None
    requirement: Draft[str] | None = None
    plan: PlanForm | None = None
    forecast: ForecastForm | None = None
    other_priors: tuple[Prior, ...] = ()
    """Of the models that the study has had, with the latest last, for when one comes back."""
    model_follows_data: bool = False
    """Until the user chooses a model or a prior for their own data, the model is the one that those data support."""

    @property
    def problem(self) -> str:
        """The first. It withdraws every result."""
        drafts = (self.data, self.prior, self.loss, self.level, self.mission_time, self.life_reliability)
        return next((draft.problem for draft in (*drafts, self.requirement) if draft and draft.problem), "")

    @property
    def table_settings(self) -> Settings:
        return self.data.form.settings if self.data else Settings()

    def without(self, inputs: Iterable[str]) -> Self:
        return changed(self, **{name: None for name in inputs if hasattr(self, name)})


def page_of(draft: Draft[PriorForm]) -> Literal["", "Model", "Prior"]:
    """The tab that has a prior form's fault, if there is one."""
    names = [argument.name for argument in draft.form.model.parameters]
    return "" if not draft.problem else "Model" if draft.faulty_field.partition(".")[0] in names else "Prior"
