"""Weibull life, with a known shape (Weibayes) or an uncertain one."""

from dataclasses import replace

import numpy as np

from ..basics.errors import EstimationError
from ..data.base import Data, longest_time
from ..data.records import LifeTest
from ..inference.losses import Loss
from ..priors.hyperpriors import Hyperprior
from .base import Fit, Model
from .families.weibull import Weibull, WeibullPrior
from .life.curves import PowerCurve
from .life.known_shape import KnownShapeFit
from .life.uncertain_shape import UncertainShapeFit


def _settled(prior: WeibullPrior, data: Data) -> WeibullPrior:
    return prior if prior.reference_time else replace(prior, reference_time=longest_time(data) or 1.0)


def _fit(data: Data, prior: WeibullPrior, method: str, loss: Loss) -> Fit:
    if isinstance(data, LifeTest) and len(at_zero := np.flatnonzero(data.failed & (data.time == 0))):
        raise EstimationError(
            f"Row {at_zero[0] + 1} is a failure at time 0, which a Weibull life cannot have.",
            cure="Correct its time, or leave it out as dead on arrival.",
        )
    reference = _settled(prior, data).reference_time
    assert reference is not None
    if isinstance(prior.shape, Hyperprior):
        return UncertainShapeFit(Weibull(), data, prior, method, loss, reference)
    return KnownShapeFit(data, prior.rate, method, loss, PowerCurve(prior.shape, reference))


MODEL = Model(
    "weibull",
    "Weibull life",
    WeibullPrior,
    _fit,
    ("reliability", "reliable_life", "mtbf", "shape", "scale", "failure_rate"),
    theta="shape",
    labels={"mtbf": "Mean life", "failure_rate": "Mean rate"},
    settled=_settled,
)
