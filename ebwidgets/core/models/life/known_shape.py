"""Life whose shape is known, so that only the rate is in doubt."""

from collections.abc import Iterator

from ...basics.arrays import Array, floats
from ...basics.errors import Cure, EstimationError
from ...basics.formats import given
from ...basics.notes import Note
from ...data.base import Data, stopped_at_failure
from ...data.groups import GroupedTest
from ...inference import prior_notes
from ...inference.base import Inference
from ...inference.classical import inference_on_rate
from ...inference.conjugate import FailuresInTime
from ...inference.losses import Loss
from ...numerics.approx import Approx
from ...priors.conjugate import GammaPrior
from .curves import PowerCurve
from .rate_fit import RateFit


class ExposureFit(RateFit[Inference]):
    """r failures in a total exposure T, which is plain time unless the units age."""

    def __init__(self, data: Data, prior: GammaPrior, method: str, loss: Loss, curve: PowerCurve) -> None:
        self._prior, self._method, self._exposure = prior, method, curve.total_exposure(data)
        if not self._exposure < 1e200:
            raise EstimationError("The reference time is too far from the data.", "reference_time", "Move it nearer.")
        if self._exposure == 0:
            advice = "Enter the failure times, one record for each unit"
            cause = "The total time on test is 0, since no unit is known to have run."
            raise EstimationError(cause, "data", Cure(f"{advice}.", f"{advice} (LifeTest)."))
        likelihood = FailuresInTime(data.total_failures, self._exposure)
        inference = inference_on_rate(prior, likelihood, method, stopped_at_failure(data))
        super().__init__(data, likelihood, inference, loss, curve, curve.shape)

    def notes(self) -> Iterator[Note]:
        failures = self.data.total_failures
        if self._method != "mle":
            yield from prior_notes.on_rate_prior(self._prior, failures, self._exposure, self.data.time_unit)
        elif not failures:
            text = "With no failures the MLE of the rate is 0 and the MTBF is unbounded. Quote the limit instead."
            yield Note("no-failures", text)


class KnownShapeFit(ExposureFit):
    def _figure_from(self, rate: Approx, quantity: str, at: Array) -> Approx:
        return Approx(floats([self.curve.shape])) if quantity == "shape" else super()._figure_from(rate, quantity, at)

    def evidence(self, at: float) -> str:
        return f"{super().evidence(at)} with shape {given(self.curve.shape)}"

    def notes(self) -> Iterator[Note]:
        yield from super().notes()
        if isinstance(self.data, GroupedTest) and self.data.total_failures and self.curve.shape != 1:
            text = "The failure times are unknown, so failed units count for no time. That errs toward a shorter life."
            yield Note("convention", text)
