"""Life whose shape is known, so that only the rate is in doubt."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ...basics.arrays import Array, floats
from ...basics.errors import Cure, EstimationError
from ...basics.formats import given
from ...basics.notes import Note
from ...data.base import Data, Records, longest_time, records_of, stopped_at_failure
from ...data.groups import GroupedTest
from ...inference import prior_notes
from ...inference.base import Inference
from ...inference.bayesian import Bayesian
from ...inference.classical import NormalisedLikelihood, inference_on_rate
from ...inference.conjugate import FailuresInTime
from ...inference.losses import Loss
from ...numerics.approx import Approx
from ...priors.conjugate import GammaPrior
from .clock import STEADY
from .curves import FamilyCurve, PowerCurve
from .likelihood import LifeLikelihood
from .rate_fit import RateFit


def _too_far() -> EstimationError:
    return EstimationError("The reference time is too far from the data.", "reference_time", "Move it nearer.")


def _no_time_on_test() -> EstimationError:
    advice = "Enter the failure times, one record for each unit"
    cause = "The total time on test is 0, since no unit is known to have run."
    return EstimationError(cause, "data", Cure(f"{advice}.", f"{advice} (LifeTest)."))


class KnownShapeFit(RateFit[Inference]):
    _prior: GammaPrior
    _method: str

    def _figure_from(self, rate: Approx, quantity: str, at: Array) -> Approx:
        return Approx(floats([self.curve.shape])) if quantity == "shape" else super()._figure_from(rate, quantity, at)

    def evidence(self, at: float) -> str:
        return f"{super().evidence(at)} with shape {given(self.curve.shape)}"

    def notes(self) -> Iterator[Note]:
        failures = self.data.total_failures
        if self._method != "mle":
            time = self.likelihood.total_time(self.curve.shape)
            yield from prior_notes.on_rate_prior(self._prior, failures, time, self.data.time_unit)
        elif not failures:
            text = "With no failures the MLE of the rate is 0 and the MTBF is unbounded. Quote the limit instead."
            yield Note("no-failures", text)


class ExposureFit(KnownShapeFit):
    """The fast path: r failures in a total exposure T, which is plain time unless the units age."""

    def __init__(self, data: Data, prior: GammaPrior, method: str, loss: Loss, curve: PowerCurve) -> None:
        self._prior, self._method = prior, method
        exposure = curve.total_exposure(data)
        if not exposure < 1e200:
            raise _too_far()
        if exposure == 0:
            raise _no_time_on_test()
        likelihood = FailuresInTime(data.total_failures, exposure)
        inference = inference_on_rate(prior, likelihood, method, stopped_at_failure(data))
        super().__init__(data, likelihood, inference, loss, curve, curve.shape)

    def notes(self) -> Iterator[Note]:
        yield from super().notes()
        if isinstance(self.data, GroupedTest) and self.data.total_failures and self.curve.shape != 1:
            text = "The failure times are unknown, so failed units count for no time. That errs toward a shorter life."
            yield Note("convention", text)


class RecordsFit(KnownShapeFit):
    """The general path, for any family."""

    accuracy = 1e-6
    curve: FamilyCurve

    def __init__(self, data: Data, prior: GammaPrior, method: str, loss: Loss, curve: FamilyCurve) -> None:
        self._prior, self._method, self._reference_time = prior, method, curve.reference_time
        records = records_of(data)
        if not records.time.any():
            raise _no_time_on_test()
        if method == "mle":
            # Classical limits are set on H at the greatest age, so that the reference time cannot move them.
            curve = replace(curve, reference_time=longest_time(data))
        likelihood_of = partial(LifeLikelihood, curve.family, STEADY, reference_time=curve.reference_time)
        likelihood = likelihood_of(records)
        inference: Inference
        if method == "mle":
            one_fewer = likelihood_of(_with_last_failure_suspended(records)) if data.total_failures else None
            inference = NormalisedLikelihood(likelihood, one_fewer, curve.shape, stopped_at_failure(data))
        else:
            inference = Bayesian.of(prior, likelihood, method, curve.shape)
        super().__init__(data, likelihood, inference, loss, curve, curve.shape)
        if data.total_failures and not 1e-200 < self.rate.value[0] * curve.reference_time < 1e200:
            raise _too_far()

    def _figure_from(self, rate: Approx, quantity: str, at: Array) -> Approx:
        if quantity != "failure_rate":
            return super()._figure_from(rate, quantity, at)
        return Approx(self.curve.cumulative_hazard(rate.value, self._reference_time) / self._reference_time, rate.error)


def _with_last_failure_suspended(records: Records) -> Records:
    last = np.argmax(np.where(records.failed, records.time, -1))
    count = np.append(records.count, 1)
    count[last] -= 1
    return Records(np.append(records.time, records.time[last]), np.append(records.failed, False), count)
