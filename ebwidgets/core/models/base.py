"""What every model answers."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

import numpy as np

from ..basics.arrays import Array
from ..basics.formats import counted
from ..basics.notes import Note
from ..data.base import Data
from ..inference.posterior import Posterior
from ..numerics.approx import Approx
from ..numerics.diagnostics import Diagnostics, diagnose
from ..priors.conjugate import Prior
from .figures import EXACT_METHODS, FIGURES, Figure


class Fit(ABC):
    """A model solved for some data by one method.

    `at` and `confidence` are flat arrays, of which at most one is longer than 1. Limits are one-sided.
    """

    horizon = np.inf
    """The longest time that the data speak of."""
    steps: Array | None = None
    """The times at which the reliability jumps, if it is a step function."""

    @property
    def draws(self) -> dict[str, Array]:
        """A sampler's draws of each parameter that is not fixed, with a row for each chain."""
        return {}

    @cached_property
    def diagnostics(self) -> dict[str, Diagnostics]:
        return {name: diagnose(draws) for name, draws in self.draws.items()}

    @abstractmethod
    def value(self, quantity: str, at: Array) -> Approx: ...

    @abstractmethod
    def limit(self, quantity: str, confidence: Array, upper: bool, at: Array) -> Approx: ...

    @abstractmethod
    def posterior(self, at: float) -> Posterior | None:
        """Of the model's parameter, which may be one for each time."""

    @abstractmethod
    def log_likelihood(self, x: Array, at: float) -> Array:
        """Of the same parameter."""

    @abstractmethod
    def evidence(self, at: float) -> str:
        """The data that bear on a time, in words."""

    @abstractmethod
    def notes(self) -> Iterator[Note]: ...

    @abstractmethod
    def for_drawing(self) -> Self:
        """The same, quicker, to the accuracy of a picture."""


@dataclass(frozen=True)
class Model:
    name: str
    label: str
    prior: type[Prior]
    fit: Callable[..., Fit]
    """Takes the data, the prior, the method and the loss."""
    quantities: tuple[str, ...]
    parameter: str = "failure_rate"
    """The figure that the prior and the posterior describe."""
    theta: str = ""
    """The prior's argument for a second parameter, which is also the name of its figure."""
    methods: tuple[str, ...] = EXACT_METHODS
    labels: Mapping[str, str] = field(default_factory=dict)
    settled: Callable[[Any, Data], Prior] = lambda prior, _: prior
    """The prior with any default that depends on the data filled in."""

    @property
    def counts_units(self) -> bool:
        """Whether a test's size is its units, and not its time."""
        return self.parameter == "reliability"

    @property
    def accuracy(self) -> float:
        """The relative error above which an estimate says that it is inexact."""
        return 1e-6 if self.theta else 1e-8

    def figure(self, quantity: str) -> Figure:
        figure = FIGURES[quantity]
        return figure._replace(label=self.labels.get(quantity, figure.label))


def failures_in_words(count: float) -> str:
    return counted(count, "failure") if count else "no failures"
