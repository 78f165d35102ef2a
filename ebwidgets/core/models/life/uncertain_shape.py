"""Life whose shape is uncertain too. Each figure has a posterior of its own, and its estimate is the median.

A mean would not do: with few failures, the mean of H(t) can lie outside its own limits.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...basics.arrays import Array, chunks
from ...basics.errors import Cure, EstimationError
from ...basics.formats import given
from ...basics.notes import Note
from ...data.base import Data, records_of
from ...data.memory import remembered
from ...inference import prior_notes
from ...inference.base import JointInference
from ...inference.bayesian import Bayesian
from ...inference.derived import Derived
from ...inference.losses import ABSOLUTE, SQUARED, Loss, rule_of
from ...inference.mixture import batch
from ...inference.parameters import SHAPE, OfParameter, ParameterPriors, Parameters
from ...inference.profile import Profile
from ...numerics.approx import Approx, joined
from ...numerics.interpolation import interpolated
from ...numerics.links import Link
from ...priors.hyperpriors import is_hard_range, range_of
from ..family import Family, HazardLink, LifePrior
from .curves import PowerCurve
from .likelihood import likelihood_of
from .rate_fit import RateFit
from .refusals import require_finite_shape, require_some_survival

_ENDLESS = 1e4
"""Stands for the log of a mean life that is infinite. Its exponential still is."""


@dataclass(frozen=True)
class _CumulativeHazard(Derived):
    """H(t) at a batch of times. From z(t) = z₀ + slope · ln(t/t₀)."""

    family: Family
    log_reference_time: float
    log_time: Array

    @property
    def link(self) -> Link:
        return HazardLink(self.family)

    def line(self, parameters: Parameters) -> tuple[Array, float]:
        ageing = self.family.slope(parameters.shape) * (batch(self.log_time) - self.log_reference_time)
        return -self.log_reference_time - ageing, 1.0


@dataclass(frozen=True)
class _InverseLife(Derived):
    """1/t, for the age t at which z(t) is each of a batch of values or, with none, for the mean life."""

    family: Family
    log_reference_time: float
    z: Array | None

    def line(self, parameters: Parameters) -> tuple[Array, Array]:
        slope = self.family.slope(parameters.shape)
        z = slope * np.minimum(self.family.log_mean(1 / slope), _ENDLESS) if self.z is None else batch(self.z)
        return z + (slope - 1) * self.log_reference_time, slope


_Statistic = Callable[[Derived], Approx]
"""The median of a figure, or one of its limits."""


class UncertainShapeFit(RateFit[JointInference]):
    def __init__(
        self, family: Family, data: Data, prior: LifePrior, method: str, loss: Loss, reference_time: float
    ) -> None:
        self._family, self._prior, self._method = family, prior, method
        self._log_reference_time = float(np.log(reference_time))
        self._require_answer(data, loss)
        likelihood = likelihood_of(family, data, reference_time)
        self.accuracy = 1e-5 if likelihood.is_costly else 1e-6
        inference: JointInference
        if method == "mle":
            inference = remembered(data, likelihood, partial(Profile, likelihood, SHAPE))
        else:
            inference = Bayesian.of(prior.rate, likelihood, method, ParameterPriors(prior.shape))
        super().__init__(data, likelihood, inference, ABSOLUTE, PowerCurve(), ParameterPriors(prior.shape))

    def _require_answer(self, data: Data, loss: Loss) -> None:
        records = records_of(data)
        require_some_survival(data, self._prior.rate, self._method)
        if self._method == "mle":
            require_finite_shape(records, self._fix_the_shape)
        if loss not in (SQUARED, ABSOLUTE):
            raise EstimationError(
                "With an uncertain shape the estimates are posterior medians, "
                f"so {rule_of(loss).label} does not apply.",
                "loss",
                "Fix the shape, or use the default loss.",
            )

    @property
    def _fix_the_shape(self) -> Cure:
        advice = "Fix the shape at a value known for this failure mode"
        return Cure(f"{advice}.", f"{advice}, as in {type(self._prior).__name__}(shape=2).")

    def value(self, quantity: str, at: Array) -> Approx:
        if quantity == "shape":
            return self.inference.parameter(OfParameter(SHAPE))
        if quantity == "failure_rate":
            return self.rate
        return self._figure(quantity, at, self.inference.median)

    def limit(self, quantity: str, confidence: Array, upper: bool, at: Array) -> Approx:
        if quantity == "shape":
            return self.inference.parameter_limit(OfParameter(SHAPE), confidence, upper)
        if quantity == "failure_rate":
            return super().limit(quantity, confidence, upper, at)
        # Reliability and life fall as the hazard and the inverse life rise.
        return self._figure(quantity, at, partial(self.inference.limit, confidence=confidence, upper=not upper))

    def _figure(self, quantity: str, at: Array, statistic: _Statistic) -> Approx:
        if quantity == "reliability":
            return self._reliability(at, statistic)
        if quantity == "mtbf":
            return statistic(_InverseLife(self._family, self._log_reference_time, None)).map(np.reciprocal)
        z = np.zeros(1) if quantity == "scale" else self._family.standard_value(np.log(-np.log(at)))
        life = statistic(_InverseLife(self._family, self._log_reference_time, z)).map(np.reciprocal)
        return self._on_averaged_curve(life, z, statistic) if self._method == "e-bayes" else life

    def _log_cumulative_hazard(self, log_time: Array, statistic: _Statistic) -> Approx:
        batches = (log_time[part] for part in chunks(len(log_time)))
        hazards = (statistic(_CumulativeHazard(self._family, self._log_reference_time, times)) for times in batches)
        return joined(hazards).map(np.log)

    def _reliability(self, time: Array, statistic: _Statistic) -> Approx:
        aged = time > 0
        if not aged.any():
            return Approx(np.ones(len(time)))
        errors = []

        def log_hazard(log_time: Array) -> Array:
            logs, error = self._log_cumulative_hazard(log_time, statistic)
            errors.append(error)
            return logs

        # A picture has few points, and is quicker without the search for a polynomial.
        log_time = np.log(time[aged])
        logs = log_hazard(log_time) if len(time) < 50 else interpolated(log_hazard, log_time, self.inference.tolerance)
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
        slope = self._family.slope(self.inference.parameter(OfParameter(SHAPE)).value)
        last_log_life = last_miss = None
        for _ in range(20):
            miss = self._family.standard_value(self._log_cumulative_hazard(log_life, statistic).value) - z
            if last_log_life is not None:
                step = log_life - last_log_life
                slope = np.where(np.abs(step) > 1e-9, (miss - last_miss) / step, slope)
            last_log_life, last_miss = log_life, miss
            log_life = log_life - miss / slope
            if np.abs(miss).max() < 100 * self.inference.tolerance:
                break
        return Approx(np.exp(log_life), max(life.error, np.abs(miss).max() / 10))

    @property
    def _range_decides(self) -> bool:
        key = self.likelihood, self.parameters
        return remembered(self.data, key, partial(self.likelihood.leaves_open, self.parameters, SHAPE))

    def notes(self) -> Iterator[Note]:
        failures = self.data.total_failures
        if self._method == "mle":
            if failures < 3:
                text = "So few failures tell little of the shape, and its limits are rough."
                yield Note("few-failures", f"{text} {self._fix_the_shape}")
            return
        if failures < 2 or self._range_decides:
            low, high = map(given, range_of(self.parameters.shape))
            text = f"The data cannot tell the shape: its range, {low} to {high}, bounds the answer."
            if not is_hard_range(self.parameters.shape):
                text = f"The data cannot tell the shape, so the answer rests on its being probably {low} to {high}."
            yield Note("range-decides", f"{text} {self._fix_the_shape}")
        time = self.likelihood.total_time(Parameters.at(self.value("shape", np.ones(1)).value[0]))
        yield from prior_notes.on_rate_prior(self._prior.rate, failures, time, self.data.time_unit)
