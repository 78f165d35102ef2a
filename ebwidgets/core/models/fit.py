"""What a model answers once it is solved for some data."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cached_property
from typing import Self

import numpy as np

from ..basics.arrays import Array
from ..basics.formats import counted
from ..basics.notes import Note
from ..inference.posterior import Posterior
from ..numerics.approx import Approx
from ..numerics.diagnostics import Diagnostics, diagnose
from .lives import Lives


class Fit(ABC):
    """A model solved for some data by one method.

    `at` and `confidence` are flat arrays, of which at most one is longer than 1. Limits are one-sided.
    """

    accuracy = 1e-8
    """The relative error above which an estimate says that it is inexact."""
    first_figure = "failure_rate"
    """A life model works it out at once. It should be cheap, and need the whole posterior."""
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
    def log_hazard_quantiles(self, at: float) -> Approx:
        """Of ln H at a time above 0, at `KNOWN_SCORES`. Only a Bayesian fit has them."""

    @abstractmethod
    def lives(self, ages: Array, horizon: float) -> Lives:
        """For units of these ages, over a horizon. Under MLE, the fitted life alone."""

    def counts(self, at: float) -> tuple[float, float]:
        """The survivors and the failures that bear on a time, in a model that counts units."""
        raise NotImplementedError

    def parameter_density(self) -> tuple[Array, Array]:
        """Values of the uncertain parameter, and the posterior density of its log, in a model that has a sampler."""
        raise NotImplementedError

    def at_stress(self, stress: float) -> "Fit":
        """The same, with its figures at another stress than that of use, in an accelerated model."""
        raise NotImplementedError

    @cached_property
    def rough(self) -> Self:
        """The same, quicker, to the accuracy of a picture."""
        return self._roughened()

    @abstractmethod
    def _roughened(self) -> Self: ...


def failures_in_words(count: float) -> str:
    return counted(count, "failure") if count else "no failures"
