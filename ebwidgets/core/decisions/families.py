"""Which family the data favour, by Akaike's criterion: AIC = 2 · parameters − 2 · the highest log likelihood."""

from typing import NamedTuple

import numpy as np

from ..basics.errors import EstimationError
from ..data.base import Data, longest_time
from ..estimate import estimate
from ..inference.parameters import Parameters
from ..models.life.likelihood import likelihood_of
from ..models.model import Model
from ..models.registry import MODELS, carried_over, model_of, with_defaults
from ..priors.conjugate import Prior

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
    priors = {model: _carried_over(prior, model, data) for model in MODELS.values() if model.family}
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
        shape = estimate(data, prior, "mle").shape if model.family.has_shape else None
    except EstimationError:
        return None, None
    if not data.total_failures or not data.total_time:
        return shape, None
    likelihood, at_shape = likelihood_of(model.family, data, longest_time(data)), Parameters.at([shape or 1.0])
    with np.errstate(all="ignore"):
        highest = float(likelihood.log(likelihood.best_rate(at_shape), at_shape)[0])
    parameters = 2 if model.estimates_medians(prior) else 1
    return shape, 2 * parameters - 2 * highest
