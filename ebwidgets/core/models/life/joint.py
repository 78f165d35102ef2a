"""Life in which more than the rate is uncertain. Each figure has its own posterior, and its estimate is the median.

A mean would not do: with few failures, the mean of H(t) can lie outside its own limits.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...basics.arrays import Array, chunks
from ...basics.errors import EstimationError
from ...data.base import Data
from ...data.memory import remembered
from ...inference.base import JointInference
from ...inference.derived import Derived
from ...inference.likelihood import Likelihood
from ...inference.losses import ABSOLUTE, SQUARED, Loss, rule_of
from ...inference.parameters import COEFFICIENT, SHAPE, OfParameter, ParameterPriors, Parameters
from ...inference.posterior import Posterior
from ...numerics.approx import Approx, joined
from ...numerics.interpolation import interpolated
from ..figures import RATES
from .curves import PowerCurve
from .derived_figures import Ageing, CumulativeHazard, FailureRate, HazardForReliability, InverseLife
from .rate_fit import RateFit

_Statistic = Callable[[Derived], Approx]
"""The median of a figure, or one of its limits."""


def require_medians(loss: Loss, parameter: str) -> None:
    if loss not in (SQUARED, ABSOLUTE):
        raise EstimationError(
            f"With an uncertain {parameter} the estimates are posterior medians, "
            f"so {rule_of(loss).label} does not apply.",
            "loss",
            f"Fix the {parameter}, or use the default loss.",
        )


class JointFit(RateFit[JointInference]):
    def __init__(
        self,
        data: Data,
        likelihood: Likelihood,
        inference: JointInference,
        method: str,
        parameters: ParameterPriors,
        ageing: Ageing,
    ) -> None:
        self.method, self.ageing = method, ageing
        super().__init__(data, likelihood, inference, ABSOLUTE, PowerCurve(), parameters)

    def value(self, quantity: str, at: Array) -> Approx:
        if quantity in Parameters._fields:
            return self.inference.parameter(OfParameter(Parameters._fields.index(quantity)))
        if quantity == "failure_rate" and not self.ageing.offset:
            return self.rate
        return self._figure(quantity, at, self.inference.median)

    def limit(self, quantity: str, confidence: Array, upper: bool, at: Array) -> Approx:
        if quantity in Parameters._fields:
            return self.inference.parameter_limit(OfParameter(Parameters._fields.index(quantity)), confidence, upper)
        if quantity == "failure_rate" and not self.ageing.offset:
            return super().limit(quantity, confidence, upper, at)
        # Reliability and life fall as the hazard and the inverse life rise.
        upper_hazard = upper if quantity in RATES else not upper
        return self._figure(quantity, at, partial(self.inference.limit, confidence=confidence, upper=upper_hazard))

    def posterior(self, at: float) -> Posterior | None:
        return self.inference.posterior(FailureRate(self.ageing) if self.ageing.offset else None)

    @property
    def estimated_parameters(self) -> Parameters:
        return Parameters.at(*(self.inference.parameter(OfParameter(place)).value[0] for place in (SHAPE, COEFFICIENT)))

    @property
    def _rate_alone_is_in_doubt(self) -> bool:
        return False

    def leaves_open(self, place: int) -> bool:
        """Whether the data leave it to a hard range to bound a model parameter."""
        key = self.likelihood, self.parameters, place
        return remembered(self.data, key, partial(self.likelihood.leaves_open, self.parameters, place))

    def _figure(self, quantity: str, at: Array, statistic: _Statistic) -> Approx:
        if quantity == "reliability":
            return self._reliability(at, statistic)
        if quantity == "failure_rate":
            return statistic(FailureRate(self.ageing))
        if quantity == "mean_rate":
            return self._log_cumulative_hazard(np.log(at), statistic).map(lambda logs: np.exp(logs) / at)
        if quantity == "mtbf":
            return statistic(InverseLife(self.ageing, None)).map(np.reciprocal)
        z = np.zeros(1) if quantity == "scale" else self.ageing.family.standard_value(np.log(-np.log(at)))
        life = statistic(InverseLife(self.ageing, z)).map(np.reciprocal)
        return self._on_averaged_curve(life, z, statistic) if self.method == "e-bayes" else life

    def _log_cumulative_hazard(
        self, log_time: Array, statistic: _Statistic, kind: type[CumulativeHazard] = CumulativeHazard
    ) -> Approx:
        batches = (log_time[part] for part in chunks(len(log_time), 16 if self._has_plane else 48))
        return joined(statistic(kind(self.ageing, times)) for times in batches).map(np.log)

    @property
    def _has_plane(self) -> bool:
        """With both model parameters uncertain, every figure costs many times as much."""
        return len(self.parameters.uncertain) == 2

    def _reliability(self, time: Array, statistic: _Statistic) -> Approx:
        aged = time > 0
        if not aged.any():
            return Approx(np.ones(len(time)))
        errors, kind = [], HazardForReliability if self._has_plane else CumulativeHazard

        def log_hazard(log_time: Array) -> Array:
            logs, error = self._log_cumulative_hazard(log_time, statistic, kind)
            errors.append(error)
            return logs

        log_time, tolerance = np.log(time[aged]), self.inference.tolerance
        if self._has_plane:
            logs = interpolated(log_hazard, log_time, 5 * tolerance, size=7 if tolerance > 1e-4 else 9)
        else:
            # A picture has few points, and is quicker without the search for a polynomial.
            logs = log_hazard(log_time) if len(time) < 50 else interpolated(log_hazard, log_time, tolerance)
        reliability = np.ones(max(len(time), len(logs)))
        reliability[np.broadcast_to(aged, reliability.shape)] = np.exp(-np.exp(logs))
        return Approx(reliability, max(errors))

    def _on_averaged_curve(self, life: Approx, z: Array, statistic: _Statistic) -> Approx:
        """E-Bayes averages H(t). The life must invert that average, or R(life) would miss the reliability asked for.

        The secant method finds it, from the average of the nodes' own lives.
        """
        log_life = np.log(life.value)
        if not np.isfinite(log_life).all():
            return life
        slope = self.ageing.family.slope(self.inference.parameter(OfParameter(SHAPE)).value)
        last_log_life = last_miss = None
        for _ in range(20):
            # In one batch, since each life may belong to a level of its own.
            miss = (
                self.ageing.family.standard_value(np.log(statistic(CumulativeHazard(self.ageing, log_life)).value)) - z
            )
            if last_log_life is not None:
                step = log_life - last_log_life
                slope = np.where(np.abs(step) > 1e-9, (miss - last_miss) / step, slope)
            last_log_life, last_miss = log_life, miss
            log_life = log_life - miss / slope
            if np.abs(miss).max() < 100 * self.inference.tolerance:
                break
        return Approx(np.exp(log_life), max(life.error, np.abs(miss).max() / 10))
