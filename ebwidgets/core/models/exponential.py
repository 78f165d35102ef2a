"""Exponential life: a constant failure rate (Han 2006; Wang, Zhu and Li 2007)."""

import math
from collections.abc import Iterator

from ..basics.errors import Cure, EstimationError
from ..basics.formats import brief
from ..basics.notes import Note
from ..data.base import Data, records_of, stopped_at_failure
from ..data.records import LifeTest
from ..data.steps import StepStressTest
from ..inference import prior_notes
from ..inference.base import Inference
from ..inference.bayesian import Quadrature
from ..inference.classical import ChiSquared
from ..inference.likelihood import Likelihood
from ..inference.losses import Loss
from ..priors.conjugate import ConjugatePrior, GammaPrior
from .base import Ageing, Model, RateFit

_WEIBULL_GAIN = 3.32
"""Half the 99% point of χ² with one degree of freedom."""


def solve(prior: ConjugatePrior, likelihood: Likelihood, method: str, stopped_at_failure: bool = False) -> Inference:
    if method == "mle":
        return ChiSquared(likelihood, stopped_at_failure=stopped_at_failure)
    return Quadrature.of(prior, likelihood, method)


class ConjugateFit(RateFit):
    """Failures in a total exposure, which is plain time unless the units age."""

    def __init__(
        self, data: Data, prior: ConjugatePrior, method: str, loss: Loss, exposure: float, ageing: Ageing
    ) -> None:
        if exposure == 0:
            raise EstimationError(
                "The total time on test is 0, since no unit is known to have run.",
                cure=Cure(
                    "Enter the failure times, one record for each unit.",
                    "Enter the failure times, one record for each unit (LifeTest).",
                ),
            )
        self.prior, self.method, self.exposure = prior, method, exposure
        likelihood = Likelihood.constant(data.total_failures, exposure)
        inference = solve(prior, likelihood, method, stopped_at_failure(data))
        super().__init__(data, likelihood, inference, loss, ageing=ageing)

    def notes(self) -> Iterator[Note]:
        if self.method != "mle":
            yield from prior_notes.on_rate_prior(
                self.prior, self.data.total_failures, self.exposure, self.data.time_unit
            )
        elif not self.data.total_failures:
            yield Note(
                "no-failures",
                "With no failures the MLE of the rate is 0 and the MTBF is unbounded. Quote the limit instead.",
            )


class ExponentialFit(ConjugateFit):
    def __init__(self, data: Data, prior: GammaPrior, method: str, loss: Loss) -> None:
        if isinstance(data, StepStressTest):
            records_of(data)
        super().__init__(data, prior, method, loss, data.total_time, Ageing())

    def notes(self) -> Iterator[Note]:
        yield from super().notes()
        if shape := _rival_shape(self.data):
            trend = "rises with age (wear-out)" if shape > 1 else "falls with age (early failures)"
            yield Note(
                "model-misfit",
                f"The failure times speak against a constant rate (p < 0.01): it {trend}, "
                f"with a shape near {brief(shape, 2)}. Try the Weibull model.",
            )


def _rival_shape(data: Data) -> float | None:
    """The Weibull shape, if a likelihood ratio test prefers it to shape 1."""
    if not isinstance(data, LifeTest) or data.total_failures < 3:
        return None
    try:
        time, failed, count = records_of(data)
        if not 0 < time[failed].min() < time.max():
            return None
        likelihood = Likelihood.weibull(time, failed, count, time.max())
        gain = likelihood.profile(likelihood.best_log_theta) - likelihood.profile(0.0)
    except EstimationError:
        return None
    return math.exp(likelihood.best_log_theta) if gain > _WEIBULL_GAIN else None


MODEL = Model(
    "exponential",
    "Exponential life",
    GammaPrior,
    ExponentialFit,
    ("reliability", "failure_rate", "mtbf", "reliable_life"),
)
