"""The models. To add one, write its file and list it here."""

from ..basics.errors import EstimationError
from ..data.base import Data
from ..data.steps import StepStressTest
from ..priors.conjugate import GammaPrior, Prior
from . import exponential, pass_fail, step_stress, weibull
from .base import Model

MODELS: dict[str, Model] = {
    module.MODEL.name: module.MODEL for module in (exponential, pass_fail, weibull, step_stress)
}


def model_of(prior: object) -> Model:
    for model in MODELS.values():
        if isinstance(prior, model.prior):
            return model
    names = ", ".join(f"{model.prior.__name__}()" for model in MODELS.values())
    raise EstimationError(f"prior must be one of {names}, not {prior!r}.", "prior")


def settled(prior: Prior, data: Data | None) -> Prior:
    """The prior with any default that depends on the data filled in, if there are data."""
    return model_of(prior).settled(prior, data) if data else prior


def default_prior(data: Data | None) -> Prior:
    return step_stress.StepStressPrior() if isinstance(data, StepStressTest) else GammaPrior()
