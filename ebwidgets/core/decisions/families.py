"""Which family the data favour, by Akaike's criterion: AIC = 2 · parameters − 2 · the highest log likelihood."""

from typing import NamedTuple

import numpy as np

from ..basics.errors import EstimationError
from ..data.base import Data, longest_time
from ..estimate import estimate
from ..inference.likelihood import Likelihood
from ..inference.parameters import COEFFICIENT, SHAPE, OfParameter, ParameterPriors, Parameters
from ..models.accelerated.likelihood import accelerated_likelihood
from ..models.accelerated.model import stressed
from ..models.accelerated.prior import AcceleratedPrior, Stresses, coefficient_of
from ..models.accelerated.uncertain_coefficient import classical_inference
from ..models.family import Family
from ..models.life.likelihood import likelihood_of
from ..models.model import Model
from ..models.registry import MODELS, carried_over, model_of, with_defaults
from ..priors.conjugate import Prior, settings_of
from ..priors.hyperpriors import range_of

RULED_OUT = 6
"""The excess in AIC that speaks against a family. It is a likelihood 20 times smaller, parameters being equal."""


class Candidate(NamedTuple):
    model: Model
    prior: Prior
    shape: float | None
    """Fitted or fixed. None if the family has none, or the data fit none."""
    excess_aic: float | None
    """Over the best family's. None if the likelihood has no maximum."""

    @property
    def is_ruled_out(self) -> bool:
        return self.excess_aic is not None and self.excess_aic >= RULED_OUT


def candidates(data: Data, prior: Prior) -> list[Candidate]:
    """Every family. The others take this prior's belief about the rate, and their own default for the shape."""
    alike = (x for x in MODELS.values() if x.family and x.is_accelerated == model_of(prior).is_accelerated)
    priors = {model: _carried_over(prior, model, data) for model in alike}
    fits = {model: _shape_and_aic(data, model, each) for model, each in priors.items()}
    best = min((aic for _, aic in fits.values() if aic is not None), default=0.0)
    return [
        Candidate(model, priors[model], shape, None if aic is None else aic - best)
        for model, (shape, aic) in fits.items()
    ]


def _carried_over(prior: Prior, model: Model, data: Data) -> Prior:
    if model is model_of(prior):
        return prior
    return with_defaults(carried_over(prior, model), data)


def _shape_and_aic(data: Data, model: Model, prior: Prior) -> tuple[float | None, float | None]:
    """Groups are read exactly under every family, so that the likelihoods are of the same data."""
    assert model.family is not None
    try:
        with np.errstate(all="ignore"):
            likelihood, best = _maximum(data, model.family, prior)
            shape = float(best.shape[0]) if model.family.has_shape else None
            if not data.total_failures or not data.total_time:
                return shape, None
            highest = float(likelihood.log(likelihood.best_rate(best), best)[0])
    except EstimationError:
        return None, None
    free = [x for x in model.parameters if not isinstance(settings_of(prior)[x.name], float)]
    return shape, 2 * (1 + len(free)) - 2 * highest


def _maximum(data: Data, family: Family, prior: Prior) -> tuple[Likelihood, Parameters]:
    """The likelihood, and the model parameters at which it is highest."""
    if not isinstance(prior, AcceleratedPrior):
        shape = estimate(data, prior, "mle").shape if family.has_shape else 1.0
        return likelihood_of(family, data, longest_time(data)), Parameters.at([shape])
    data = stressed(data)
    likelihood = accelerated_likelihood(data, Stresses.of(data, prior), family, longest_time(data), drops_times=False)
    priors = ParameterPriors(settings_of(prior).get("shape", 1.0), coefficient_of(data, prior, "mle"))
    if COEFFICIENT not in priors.uncertain:
        shape = estimate(data, prior, "mle").shape if family.has_shape else 1.0
        return likelihood, Parameters.at([shape], range_of(priors.coefficient)[0])
    inference = classical_inference(likelihood, priors)
    return likelihood, Parameters(*(inference.parameter(OfParameter(place)).value for place in (SHAPE, COEFFICIENT)))
