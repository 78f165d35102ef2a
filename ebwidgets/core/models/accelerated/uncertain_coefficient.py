"""An accelerated test whose coefficient is believed, or learnt from the data. Doubt about it reaches every limit."""

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from functools import partial
from typing import Self

import numpy as np

from ...basics.arrays import Array
from ...basics.errors import EstimationError
from ...basics.formats import brief, counted
from ...basics.notes import Note
from ...data.accelerated import AcceleratedTest, StressedData
from ...data.groups import failed_at_start
from ...data.memory import remembered
from ...inference import prior_notes
from ...inference.base import JointInference
from ...inference.bayesian import Bayesian
from ...inference.joint_profile import JointProfile
from ...inference.likelihood import Likelihood
from ...inference.parameters import COEFFICIENT, SHAPE, OfParameter, ParameterPriors, Parameters
from ...inference.profile import Profile
from ...numerics.approx import Approx
from ...priors.conjugate import GammaPrior, conjugate_of
from ...priors.hyperpriors import Hyperprior, range_of
from ..family import LifePrior
from ..figures import RATES
from ..life.derived_figures import Ageing
from ..life.joint import JointFit
from ..life.uncertain_shape import on_range_of_shape
from . import notes
from .likelihood import accelerated_likelihood, drops_failure_times
from .prior import Stresses

_FEW_FAILURES = 10
_NOTABLE_CHANGE = 0.05


def classical_inference(likelihood: Likelihood, parameters: ParameterPriors) -> JointInference:
    if isinstance(parameters.shape, Hyperprior):
        return JointProfile(likelihood)
    return Profile(likelihood, COEFFICIENT, Parameters.at(parameters.shape))


class UncertainCoefficientFit(JointFit):
    accuracy = 1e-4
    first_figure = "coefficient"
    data: StressedData

    def __init__(
        self,
        data: StressedData,
        stresses: Stresses,
        life: GammaPrior | LifePrior,
        parameters: ParameterPriors,
        method: str,
        ageing: Ageing,
        *,
        read_exactly: bool = False,
    ) -> None:
        """With `read_exactly`, failures in groups came at unknown times, whatever the data's convention."""
        self._stresses, self._life = stresses, life
        drops_times = not read_exactly and drops_failure_times(data, ageing.family, parameters.shape)
        self._is_by_convention = drops_times and isinstance(data, AcceleratedTest) and failed_at_start(data.test)
        likelihood = accelerated_likelihood(data, stresses, ageing.family, ageing.reference_time, drops_times)
        if method == "mle":
            key = likelihood, None if SHAPE in parameters.uncertain else parameters.shape
            inference = remembered(data, key, partial(classical_inference, likelihood, parameters))
        else:
            inference = Bayesian.of(conjugate_of(life), likelihood, method, parameters)
        in_use = replace(ageing, offset=float(stresses.offset(stresses.use)))
        super().__init__(data, likelihood, inference, method, parameters, in_use)

    def at_stress(self, stress: float) -> Self:
        moved = copy(self)
        vars(moved).pop("rough", None)
        moved.ageing = replace(self.ageing, offset=float(self._stresses.offset(stress)))
        return moved

    def _read_exactly(self) -> "UncertainCoefficientFit":
        arguments = self.data, self._stresses, self._life, self.parameters, self.method, self.ageing
        exact = UncertainCoefficientFit(*arguments, read_exactly=True)
        exact.ageing = self.ageing
        return exact

    def value(self, quantity: str, at: Array) -> Approx:
        if quantity == "acceleration":
            return self.limit(quantity, np.array([0.5]), True, at)
        return super().value(quantity, at)

    def limit(self, quantity: str, confidence: Array, upper: bool, at: Array) -> Approx:
        if quantity == "acceleration":
            figure = OfParameter(COEFFICIENT, self._stresses.acceleration)
            return self.inference.parameter_limit(figure, confidence, upper == (self._stresses.rise > 0))
        # As at one stress, dropping the failed units' time can exclude the truth on the optimistic side.
        is_optimistic = upper != (quantity in RATES) and quantity not in Parameters._fields
        if is_optimistic and self.method == "mle" and self._is_by_convention:
            return self._read_exactly().limit(quantity, confidence, upper, at)
        return super().limit(quantity, confidence, upper, at)

    def evidence(self, at: float) -> str:
        return notes.evidence(self.data)

    def notes(self) -> Iterator[Note]:
        failures = self.data.total_failures
        if self.method != "mle":
            yield from self._on_priors()
        elif failures < _FEW_FAILURES:
            text = (
                f"These limits rest on only {counted(failures, 'failure')}, and hold less often than their level says."
            )
            yield Note("few-failures", text)
        if self._is_by_convention:
            yield from self._on_convention()
        yield from notes.on_extrapolation(self._stresses, self.value("acceleration", np.ones(1)).value[0])
        if self.method == "mle":
            life_rises = bool(self.estimated_parameters.coefficient < 0)
        else:
            life_rises = notes.life_rises(self.likelihood, self.parameters.shape)
        if life_rises:
            yield notes.LIFE_RISES

    def _on_priors(self) -> Iterator[Note]:
        if isinstance(self._life, LifePrior) and SHAPE in self.parameters.uncertain:
            yield from on_range_of_shape(self, self._life)
        if self.leaves_open(COEFFICIENT):
            (name, unit), (low, high) = (
                self._stresses.scale.coefficient,
                map(brief, range_of(self.parameters.coefficient)),
            )
            yield Note(
                "range-decides",
                f"The data do not bound the {name.lower()} within its range, {f'{low} to {high} {unit}'.strip()}, "
                "so that range shapes the answer. State what is known of this failure mode.",
            )
        time, data = self.likelihood.total_time(self.estimated_parameters), self.data
        on_rate = prior_notes.on_rate_prior(conjugate_of(self._life), data.total_failures, time, data.time_unit)
        yield from notes.at_reference_stress(on_rate, self._stresses)

    def _on_convention(self) -> Iterator[Note]:
        try:
            exact, own = (fit.value("mtbf", np.ones(1)).value[0] for fit in (self._read_exactly(), self))
        except EstimationError:
            return
        if abs(exact / own - 1) > _NOTABLE_CHANGE:
            unit = self.data.time_unit
            yield Note(
                "convention",
                "The failure times are unknown, so failed units count for no time. "
                f"Read exactly, the data give a mean life in use of {brief(exact)} {unit}, not {brief(own)} {unit}.",
            )
