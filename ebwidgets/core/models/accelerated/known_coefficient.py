"""An accelerated test whose coefficient is known. Its times become ages at the reference stress, where it is a plain
life test, and the figures are carried from there to the use stress.
"""

from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import replace
from functools import partial
from typing import Any, Self

import numpy as np

from ...basics.arrays import Array, floats
from ...basics.errors import DataError, EstimationError
from ...basics.notes import Note
from ...data.accelerated import StressedData, aged
from ...data.base import Data
from ...data.memory import remembered
from ...inference.base import Inference
from ...inference.posterior import Posterior
from ...numerics.approx import Approx
from ..fit import Fit
from ..life.derived_figures import Ageing, FailureRate
from ..life.rate_fit import RateFit
from ..lives import Lives
from . import notes
from .likelihood import accelerated_likelihood, drops_failure_times
from .prior import Stresses, tell_coefficient

_LARGEST_LOG_SPEED = 46


def speed_at(stresses: Stresses, coefficient: float, stress: Array | float) -> Array:
    log_speed = coefficient * stresses.offset(stress)
    if np.abs(log_speed).max() > _LARGEST_LOG_SPEED:
        raise _too_fast(stresses)
    return floats(np.exp(log_speed))


def _too_fast(stresses: Stresses) -> EstimationError:
    cause = f"With this {stresses.scale.coefficient[0].lower()}, one stress ages a unit 1e20 times as fast as another."
    return EstimationError(cause, "coefficient", "Check its unit, and that of the stresses.")


def at_reference(data: StressedData, stresses: Stresses, coefficient: float) -> Data:
    speeds = speed_at(stresses, coefficient, data.stress)
    try:
        return remembered(data, speeds.tobytes(), partial(aged, data, speeds))
    except DataError:
        raise _too_fast(stresses) from None


class KnownCoefficientFit(Fit):
    def __init__(
        self, data: StressedData, stresses: Stresses, coefficient: float, plain: RateFit[Any], ageing: Ageing
    ) -> None:
        """`plain` is the fit at the reference stress."""
        self._data, self._stresses, self._coefficient = data, stresses, coefficient
        self._plain, self._ageing, self.accuracy = plain, ageing, plain.accuracy
        self._speed = float(speed_at(stresses, coefficient, stresses.use))

    def at_stress(self, stress: float) -> Self:
        moved = copy(self)
        vars(moved).pop("rough", None)
        moved._speed = float(speed_at(self._stresses, self._coefficient, stress))
        return moved

    def _roughened(self) -> Self:
        rough = copy(self)
        rough._plain = self._plain.rough
        return rough

    def value(self, quantity: str, at: Array) -> Approx:
        return self._figure(quantity, at, self._plain.value)

    def limit(self, quantity: str, confidence: Array, upper: bool, at: Array) -> Approx:
        return self._figure(quantity, at, lambda name, age: self._plain.limit(name, confidence, upper, age))

    def _figure(self, quantity: str, at: Array, at_reference: Callable[[str, Array], Approx]) -> Approx:
        speed = self._speed
        match quantity:
            case "coefficient":
                return Approx(floats([self._coefficient]))
            case "acceleration":
                return Approx(self._stresses.acceleration(floats([self._coefficient])))
            case "shape":
                return at_reference(quantity, at)
            case "reliability":
                return at_reference(quantity, at * speed)
            case "failure_rate":
                return self._figure("mean_rate", floats([self._ageing.reference_time]), at_reference)
            case "mean_rate":
                return at_reference(quantity, at * speed).map(lambda rate: rate * speed)
        return at_reference(quantity, at).map(lambda life: life / speed)

    def posterior(self, at: float) -> Posterior | None:
        # The plain fit holds its coefficient at 1, so the offset is the log of the speed.
        inference: Inference = self._plain.inference
        return inference.posterior(FailureRate(replace(self._ageing, offset=float(np.log(self._speed)))))

    def log_hazard_quantiles(self, at: float) -> Approx:
        return self._plain.log_hazard_quantiles(at * self._speed)

    def lives(self, ages: Array, horizon: float) -> Lives:
        return replace(self._plain.lives(ages * self._speed, horizon * self._speed), speed=self._speed)

    def log_likelihood(self, x: Array, at: float) -> Array:
        return self._plain.log_likelihood(x, at)

    def evidence(self, at: float) -> str:
        return notes.evidence(self._data)

    def notes(self) -> Iterator[Note]:
        yield from notes.at_reference_stress(self._plain.notes(), self._stresses)
        yield from notes.on_extrapolation(self._stresses, self.value("acceleration", np.ones(1)).value[0])
        if self._coefficient < 0:
            yield Note("life-rises", "With a coefficient below 0, life rises with stress. Check its sign.")
        elif tell_coefficient(self._data):
            family, shape = self._ageing.family, self._plain.parameters.shape
            drops_times = drops_failure_times(self._data, family, shape)
            free = accelerated_likelihood(self._data, self._stresses, family, self._ageing.reference_time, drops_times)
            if notes.life_rises(free, shape):
                yield notes.LIFE_RISES
