"""The limit on the rate after a further test, in which some units run for the same time and some others fail.

A unit that fails counts for no time: its likelihood is H(run time). That errs on the safe side, whenever it fails.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...basics.arrays import Array, floats
from ...data.base import Data, Records, records_of
from ...inference.bayesian import Bayesian
from ...inference.classical import inference_on_rate
from ...inference.conjugate import FailuresInTime
from ...inference.parameters import ParameterPriors, Parameters
from ...priors.conjugate import ConjugatePrior, GammaPrior
from .clock import STEADY
from .curves import Curve, FamilyCurve, PowerCurve
from .known_shape import times_are_known
from .likelihood import LifeLikelihood, likelihood_of

NO_SURVIVORS = 1e-30
"""Stands for none, so that the limit exists even with no data and no prior."""


class _WithFailuresAtNoTime(LifeLikelihood):
    def __init__(self, curve: FamilyCurve, records: Records, failures: int, run_time: float) -> None:
        super().__init__(curve.family, STEADY, records, curve.reference_time)
        self.failures += failures
        self._further_failures, self._log_run = failures, math.log(run_time / curve.reference_time)

    def log(self, rate: Array, parameters: Parameters) -> Array:
        z = rate + self._log_reference_time + self._family.slope(parameters.shape) * self._log_run
        return floats(super().log(rate, parameters) + self._further_failures * self._family.log_cumulative_hazard(z))


@dataclass(frozen=True)
class FurtherTest:
    curve: Curve
    prior: ConjugatePrior
    method: str
    level: float
    failures: int
    data: Data | None

    def _has_closed_form(self, run_time: float) -> bool:
        if isinstance(self.curve, PowerCurve):
            return self.data is None or times_are_known(self.data)
        return self.data is None and run_time == self.curve.reference_time

    def upper_rate(self, survivors: float, run_time: float) -> float:
        """`survivors` need not be whole."""
        level = floats([self.level])
        if self._has_closed_form(run_time):
            power = PowerCurve(shape=self.curve.shape, reference_time=self.curve.reference_time)
            spent, seen = (power.total_exposure(self.data), self.data.total_failures) if self.data else (0.0, 0)
            likelihood = FailuresInTime(seen + self.failures, spent + survivors * float(power.exposure(run_time)))
            return float(inference_on_rate(self.prior, likelihood, self.method).rate_limit(level, True).value[0])
        records = Records.exact(floats([run_time]), np.zeros(1, bool), floats([survivors]))
        records = records + records_of(self.data) if self.data else records
        curve, prior, method = FamilyCurve(**vars(self.curve)), self.prior, self.method
        if method == "mle":
            # As for an estimate, the likelihood is normalised over H at the greatest age.
            greatest_age = float(records.time[records.count > NO_SURVIVORS].max(initial=0)) or run_time
            curve, prior, method = replace(curve, reference_time=greatest_age), GammaPrior(1, 0), "bayes"
        inference = Bayesian.of(
            prior, _WithFailuresAtNoTime(curve, records, self.failures, run_time), method, ParameterPriors(curve.shape)
        )
        rate, reference_time = inference.rate_limit(level, True).value, self.curve.reference_time
        return float(curve.cumulative_hazard(rate, reference_time)[0]) / reference_time


def total_time_in_runs(curve: Curve, data: Data) -> tuple[float, bool]:
    """The total of runs of the reference time that says as much as some data, and whether it does so exactly."""
    if isinstance(curve, PowerCurve) and times_are_known(data):
        return curve.total_exposure(data), True
    return likelihood_of(curve.family, data, curve.reference_time).total_time(Parameters.at(curve.shape)), False
