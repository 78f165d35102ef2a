"""A study's inputs at one moment, with the estimates that follow from them, each computed at most once."""

from copy import copy
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Literal, NamedTuple, Self, TypeVar

import numpy as np

from .core.basics.errors import EstimationError
from .core.basics.formats import given
from .core.basics.rate_units import RATE_UNITS, hours_in
from .core.data.accelerated import StressedData
from .core.data.base import Data, has_time, longest_time, times_of
from .core.estimate import Estimate, checked, for_drawing, unchecked_estimate
from .core.inference.losses import Loss
from .core.models.figures import FIGURES, RATES, Figure, pessimistic_side
from .core.models.model import Model
from .core.models.registry import model_of
from .core.priors.conjugate import Prior

T = TypeVar("T")
Verdict = Literal["shown", "not shown", "refuted"]
NO_DATA = "There are no data yet. Enter or upload some, or pick an example."


class Statement(NamedTuple):
    estimate: float
    lower: float
    upper: float


def usual_mission(data: Data | None) -> float:
    """The middle test time or, since an accelerated test speaks of far longer times, ten times its length."""
    if data is None or not has_time(data):
        return 1000.0
    if isinstance(data, StressedData):
        return float(f"{10 * longest_time(data):.1g}") or 1.0
    times = times_of(data)[times_of(data) > 0]
    return float(np.quantile(times, 0.5, method="lower")) if len(times) else 1.0


@dataclass(frozen=True)
class Inputs:
    """As they were given. A prior or a mission time of None follows the data, and so does an open reference time."""

    data: Data | None = None
    prior: Prior | None = None
    method: str = "e-bayes"
    loss: str | Loss = "squared"
    level: float = 0.9
    mission_time: float | None = None
    two_sided: bool = False
    quantity: str = "reliability"
    life_reliability: float = 0.9
    rate_unit: str | None = None
    requirement: float | None = None
    title: str = ""
    author: str = ""


INPUTS = tuple(vars(Inputs()))


@dataclass(frozen=True, eq=False)
class Snapshot:
    """The inputs, with those that follow the data filled in."""

    data: Data | None
    prior: Prior
    method: str
    loss: str | Loss
    level: float
    mission_time: float
    two_sided: bool
    quantity: str
    life_reliability: float
    rate_unit: str | None
    requirement: float | None
    title: str
    author: str
    problem: str = ""
    """What is wrong with something typed. It withdraws every result."""
    typed_unit: str = "h"
    """The table's time unit, for while there are no data."""
    model_follows_data: bool = False
    """Whether nobody has chosen the model yet."""
    estimates: dict[str, Estimate | EstimationError] = field(default_factory=dict)
    """By method. Snapshots with the same data, prior and loss share it."""
    _statements: dict[str, Statement] = field(default_factory=dict, init=False)

    @property
    def model(self) -> Model:
        return model_of(self.prior)

    @property
    def time_unit(self) -> str:
        return self.data.time_unit if self.data else self.typed_unit

    @cached_property
    def figures(self) -> dict[str, Figure]:
        """Those on offer. A rate that changes with age is offered as its mean up to the mission time, if it can be."""
        figures = dict(self.model.figures_for(self.data))
        if "mean_rate" in figures:
            del figures["failure_rate"]
        hours = hours_in(self.time_unit)
        if self.rate_unit and hours:
            for name in figures.keys() & RATES:
                figures[name] = figures[name]._replace(unit=self.rate_unit, factor=RATE_UNITS[self.rate_unit] / hours)
        return figures

    @property
    def shown(self) -> str:
        """The quantity in the answer, which is the nearest to the one chosen that the model has."""
        nearest = (self.quantity, *(RATES if self.quantity in RATES else ()), "reliability")
        return next(name for name in nearest if name in self.figures)

    @property
    def figure(self) -> Figure:
        return self.figures[self.shown]

    @property
    def required(self) -> float | None:
        """The requirement, unless the model lacks its quantity."""
        is_own = self.shown == self.quantity or {self.shown, self.quantity} <= set(RATES)
        return self.requirement if is_own else None

    def about(self, quantity: str) -> Self:
        """The same study with another figure in its answer."""
        return self if quantity == self.shown else replace(self, quantity=quantity, requirement=None)

    def under(self, prior: Prior) -> Self:
        """The same study with another prior or model."""
        return self if prior is self.prior else replace(self, prior=prior, estimates={})

    @property
    def heading(self) -> str:
        return self.figure.heading(self.time_unit, self.at)

    @property
    def mission(self) -> str:
        """Such as " at 500 h", to follow a reliability. Empty for trials that have no time."""
        return f" at {given(self.mission_time)} {self.time_unit}" if has_time(self.data) else ""

    @property
    def at(self) -> float | None:
        return self.argument(self.shown)

    def argument(self, quantity: str) -> float | None:
        if not has_time(self.data):
            return None
        return {"time": self.mission_time, "reliability": self.life_reliability}.get(FIGURES[quantity].argument)

    def side(self, quantity: str | None = None) -> str:
        return "two-sided" if self.two_sided else pessimistic_side(quantity or self.shown)

    def ends(self, lower: T, upper: T, quantity: str | None = None) -> list[T]:
        """Those of two limits that are not just the figure's bounds."""
        return {"lower": [lower], "upper": [upper], "two-sided": [lower, upper]}[self.side(quantity)]

    @property
    def confidence(self) -> float:
        """The level of one limit on its own."""
        return (1 + self.level) / 2 if self.two_sided else self.level

    def checked_data(self) -> Data:
        if self.problem or self.data is None:
            raise EstimationError(self.problem or NO_DATA)
        return self.data

    def _unchecked(self, method: str) -> Estimate:
        data = self.checked_data()
        if method not in self.estimates:
            try:
                self.estimates[method] = unchecked_estimate(data, self.prior, method, self.loss)
            except EstimationError as error:
                self.estimates[method] = copy(error)
        found = self.estimates[method]
        if isinstance(found, EstimationError):
            raise copy(found)
        return found

    def estimate(self, method: str | None = None) -> Estimate:
        method = method or self.method
        found = self._unchecked(method)
        try:
            return checked(found)
        except EstimationError as error:
            self.estimates[method] = copy(error)
            raise

    def drawn(self, method: str | None = None) -> Estimate:
        """The estimate to the accuracy of a picture."""
        return for_drawing(self.estimate(method))

    def statement(self, method: str | None = None) -> Statement:
        method = method or self.method
        if method not in self._statements:
            result = self.estimate(method)
            lower, upper = result.limits(self.shown, self.level, self.side(), self.at)
            self._statements[method] = Statement(result.value(self.shown, self.at), lower, upper)
        return self._statements[method]

    def limit(self, method: str | None = None) -> float:
        """The one on the pessimistic side."""
        stated = self.statement(method)
        return stated.upper if pessimistic_side(self.shown) == "upper" else stated.lower

    def with_unit(self, text: str) -> str:
        unit = self.figure.unit_in(self.time_unit)
        return text if text == "unbounded" else f"{text} {unit}".replace(" %", "%").strip()

    def limit_in_words(self, limit: float) -> str:
        """A pessimistic limit, rounded outward."""
        return self.with_unit(self.figure.format(limit, 3, "up" if pessimistic_side(self.shown) == "upper" else "down"))

    def _check_requirement(self) -> None:
        figure = self.figure
        if self.required is not None and not figure.low < self.required < figure.high:
            cause = f"The requirement, {given(self.required)}, is not a possible {figure.label.lower()}."
            raise EstimationError(cause, "requirement", "Correct it, or choose the figure that it is meant for.")

    @cached_property
    def failure(self) -> EstimationError | None:
        """Why there is no answer."""
        try:
            self.statement()
            self._check_requirement()
        except EstimationError as error:
            return copy(error)
        return None

    @property
    def result(self) -> Estimate | None:
        return None if self.failure else self.estimate()

    @cached_property
    def verdict(self) -> Verdict | None:
        if self.required is None or self.failure:
            return None
        sign, hopeful_side = (-1, "lower") if pessimistic_side(self.shown) == "upper" else (1, "upper")
        if sign * self.limit() >= sign * self.required:
            return "shown"
        try:
            hopeful = getattr(self.estimate().limits(self.shown, self.confidence, hopeful_side, self.at), hopeful_side)
        except EstimationError:
            return "not shown"
        return "refuted" if sign * hopeful < sign * self.required else "not shown"

    @property
    def error(self) -> str:
        return str(self.failure or "")

    def inputs(self) -> dict[str, object]:
        return {name: getattr(self, name) for name in INPUTS}


class Sketch(Snapshot):
    """A snapshot whose every figure is rough, and has not been checked. Only the lines of its charts may be shown."""

    @classmethod
    def of(cls, snapshot: Snapshot) -> "Sketch":
        """It shares the snapshot's estimates, so no curve is worked out twice."""
        return cls(**{each.name: getattr(snapshot, each.name) for each in fields(snapshot) if each.init})

    def estimate(self, method: str | None = None) -> Estimate:
        return for_drawing(self._unchecked(method or self.method))

    def drawn(self, method: str | None = None) -> Estimate:
        return self.estimate(method)

    @cached_property
    def failure(self) -> None:
        return None
