"""Life whose shape is known, so that only the rate is in doubt."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from ...basics.arrays import Array, floats
from ...basics.formats import given, number
from ...basics.notes import Note
from ...data.base import Data, Records, longest_time, records_of, stopped_at_failure
from ...data.groups import GroupedTest, failed_at_start
from ...data.memory import remembered
from ...data.records import LifeTest
from ...inference import prior_notes
from ...inference.base import Inference
from ...inference.bayesian import Bayesian
from ...inference.classical import NormalisedLikelihood, inference_on_rate
from ...inference.conjugate import FailuresInTime
from ...inference.likelihood import Likelihood
from ...inference.losses import SQUARED, Loss
from ...inference.parameters import ParameterPriors, Parameters
from ...numerics.approx import Approx
from ...priors.conjugate import GammaPrior, worth_of
from ..figures import RATES
from .clock import STEADY
from .curves import FamilyCurve, PowerCurve
from .derived_figures import Ageing
from .likelihood import life_likelihood, likelihood_of
from .misfit import on_constant_rate
from .rate_fit import RateFit
from .refusals import no_time_on_test, require_some_survival, too_far_from_the_data

_NOTABLE_CHANGE = 0.05


def times_are_known(data: Data) -> bool:
    """Whether each unit's time on test is known, or is taken as known."""
    if isinstance(data, GroupedTest):
        return data.replacement or failed_at_start(data) or not data.total_failures
    return not isinstance(data, LifeTest) or data.last_good is None or not records_of(data).inspected.any()


def known_shape_fit(data: Data, prior: GammaPrior, method: str, loss: Loss, curve: FamilyCurve) -> "KnownShapeFit":
    """By the fast path, where there is one."""
    kind = ExposureFit if curve.family.proportional_hazards and times_are_known(data) else RecordsFit
    return kind(data, prior, method, loss, curve)


class KnownShapeFit(RateFit[Inference]):
    _prior: GammaPrior
    _method: str
    _stated: FamilyCurve
    """With the prior's own reference time."""

    def _figure_from(self, rate: Approx, quantity: str, at: Array) -> Approx:
        return Approx(floats([self.curve.shape])) if quantity == "shape" else super()._figure_from(rate, quantity, at)

    def evidence(self, at: float) -> str:
        shape = f" with shape {given(self.curve.shape)}" if self._stated.family.has_shape else ""
        return super().evidence(at) + shape

    def notes(self) -> Iterator[Note]:
        failures = self.data.total_failures
        if self._method != "mle":
            time = self.likelihood.total_time(Parameters.at(self.curve.shape))
            yield from prior_notes.on_rate_prior(self._prior, failures, time, self.data.time_unit)
        elif not failures:
            text = "With no failures the MLE of the rate is 0 and the MTBF is unbounded. Quote the limit instead."
            yield Note("no-failures", text)
        if not self._stated.family.has_shape:
            yield from on_constant_rate(self.data)


class ExposureFit(KnownShapeFit):
    """The fast path: r failures in a total exposure T, which is plain time unless the units age."""

    def __init__(self, data: Data, prior: GammaPrior, method: str, loss: Loss, curve: FamilyCurve) -> None:
        self._prior, self._method, self._stated = prior, method, curve
        self.ageing = Ageing(curve.family, curve.reference_time)
        power_curve = PowerCurve(shape=curve.shape, reference_time=curve.reference_time)
        self._exposure = power_curve.total_exposure(data)
        if not self._exposure < 1e200:
            raise too_far_from_the_data()
        if self._exposure == 0:
            raise no_time_on_test(data)
        likelihood = FailuresInTime(data.total_failures, self._exposure)
        inference = inference_on_rate(prior, likelihood, method, stopped_at_failure(data), curve.shape)
        super().__init__(data, likelihood, inference, loss, power_curve, ParameterPriors(curve.shape))

    @cached_property
    def _exact_reading(self) -> "RecordsFit":
        return RecordsFit(self.data, self._prior, "mle", SQUARED, self._stated)

    def limit(self, quantity: str, confidence: Array, upper: bool, at: Array) -> Approx:
        # Dropping the failed units' time is safe on the pessimistic side. On the other it can exclude the truth.
        is_optimistic = upper != (quantity in RATES)
        if is_optimistic and self._method == "mle" and failed_at_start(self.data):
            return self._exact_reading.limit(quantity, confidence, upper, at)
        return super().limit(quantity, confidence, upper, at)

    def notes(self) -> Iterator[Note]:
        yield from super().notes()
        if failed_at_start(self.data):
            yield from self._on_convention()

    def _on_convention(self) -> Iterator[Note]:
        failures, exact_rate = self.data.total_failures, self._exact_reading.value("failure_rate", np.ones(1)).value
        time_dropped = failures / exact_rate[0] - self._exposure
        prior_time = 0 if self._method == "mle" else worth_of(self._prior)[1]
        if time_dropped > _NOTABLE_CHANGE * (self._exposure + prior_time):
            rates = np.append(exact_rate, failures / self._exposure)
            exact, by_convention = (
                f"{number(x)} {self.data.time_unit}" for x in self.curve.figure("mtbf", rates, rates)
            )
            life = "a mean life" if self._stated.family.has_shape else "an MTBF"
            yield Note(
                "convention",
                "The failure times are unknown, so failed units count for no time. That errs toward a shorter life. "
                f"Read exactly, the data alone give {life} of {exact}, not {by_convention}.",
            )


class RecordsFit(KnownShapeFit):
    """The general path, for any family and any records."""

    accuracy = 1e-6
    curve: FamilyCurve

    def __init__(self, data: Data, prior: GammaPrior, method: str, loss: Loss, curve: FamilyCurve) -> None:
        self._prior, self._method, self._stated = prior, method, curve
        require_some_survival(data, prior, method)
        if method == "mle":
            # Classical limits are set on H at the greatest age, so that the reference time cannot move them.
            curve = replace(curve, reference_time=longest_time(data))
        self.ageing = Ageing(curve.family, curve.reference_time)
        likelihood = likelihood_of(curve.family, data, curve.reference_time)
        inference: Inference
        if method == "mle":
            key = "classical", type(curve.family), curve.shape
            inference = remembered(data, key, partial(_classical, data, likelihood, curve))
        else:
            inference = Bayesian.of(prior, likelihood, method, ParameterPriors(curve.shape))
        super().__init__(data, likelihood, inference, loss, curve, ParameterPriors(curve.shape))
        if data.total_failures and not 1e-200 < self.rate.value[0] * curve.reference_time < 1e200:
            raise too_far_from_the_data()

    def _figure_from(self, rate: Approx, quantity: str, at: Array) -> Approx:
        if quantity != "failure_rate":
            return super()._figure_from(rate, quantity, at)
        reference_time = self._stated.reference_time
        return Approx(self.curve.cumulative_hazard(rate.value, reference_time) / reference_time, rate.error)


def _classical(data: Data, likelihood: Likelihood, curve: FamilyCurve) -> NormalisedLikelihood:
    one_fewer = None
    if data.total_failures:
        records = _with_last_failure_suspended(records_of(data))
        one_fewer = life_likelihood(curve.family, STEADY, records, curve.reference_time)
    return NormalisedLikelihood(likelihood, one_fewer, curve.shape, stopped_at_failure(data))


def _with_last_failure_suspended(records: Records) -> Records:
    """Of failures found at one time, the last is the one last seen working, so that the order of rows plays no part."""
    rows = np.flatnonzero(records.failed)
    last = rows[np.lexsort((records.entered[rows], records.last_good[rows], records.time[rows]))[-1:]]
    time = records.time[last]
    suspension = Records(time, np.zeros(1, bool), np.ones(1, int), time, records.entered[last])
    return replace(records, count=records.count - (np.arange(len(records.count)) == last)) + suspension
