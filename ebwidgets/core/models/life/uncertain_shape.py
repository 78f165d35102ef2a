"""Life at one stress whose shape is uncertain too."""

from collections.abc import Iterator
from functools import partial

from ...basics.errors import Cure
from ...basics.formats import given
from ...basics.notes import Note
from ...data.base import Data, records_of
from ...data.memory import remembered
from ...inference import prior_notes
from ...inference.base import JointInference
from ...inference.bayesian import Bayesian
from ...inference.losses import Loss
from ...inference.parameters import SHAPE, ParameterPriors
from ...inference.profile import Profile
from ...priors.hyperpriors import is_hard_range, range_of
from ..family import Family, LifePrior
from .derived_figures import Ageing
from .joint import JointFit, require_medians
from .likelihood import likelihood_of
from .refusals import require_finite_shape, require_some_survival


class UncertainShapeFit(JointFit):
    def __init__(
        self, family: Family, data: Data, prior: LifePrior, method: str, loss: Loss, reference_time: float
    ) -> None:
        self._prior = prior
        records = records_of(data)
        require_some_survival(data, prior.rate, method)
        if method == "mle":
            require_finite_shape(records, fix_the_shape(prior))
        require_medians(loss, "shape")
        likelihood, parameters = likelihood_of(family, data, reference_time), ParameterPriors(prior.shape)
        self.accuracy = 1e-5 if likelihood.is_costly else 1e-6
        inference: JointInference
        if method == "mle":
            inference = remembered(data, likelihood, partial(Profile, likelihood, SHAPE))
        else:
            inference = Bayesian.of(prior.rate, likelihood, method, parameters)
        super().__init__(data, likelihood, inference, method, parameters, Ageing(family, reference_time))

    def notes(self) -> Iterator[Note]:
        failures = self.data.total_failures
        if self.method == "mle":
            if failures < 3:
                text = "So few failures tell little of the shape, and its limits are rough."
                yield Note("few-failures", f"{text} {fix_the_shape(self._prior).words}")
            return
        yield from on_range_of_shape(self, self._prior)
        time = self.likelihood.total_time(self.estimated_parameters)
        yield from prior_notes.on_rate_prior(self._prior.rate, failures, time, self.data.time_unit)


def fix_the_shape(prior: LifePrior) -> Cure:
    advice = "Fix the shape at a value known for this failure mode"
    return Cure(f"{advice}.", f"{advice}, as in {type(prior).__name__}(shape=2).")


def on_range_of_shape(fit: JointFit, prior: LifePrior) -> Iterator[Note]:
    if fit.data.total_failures < 2 or fit.leaves_open(SHAPE):
        low, high = map(given, range_of(prior.shape))
        text = f"The data cannot tell the shape: its range, {low} to {high}, bounds the answer."
        if not is_hard_range(prior.shape):
            text = f"The data cannot tell the shape, so the answer rests on its being probably {low} to {high}."
        yield Note("range-decides", f"{text} {fix_the_shape(prior).words}")
