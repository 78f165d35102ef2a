"""The two conjugate priors, and the ways to state them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from ..basics.errors import EstimationError
from ..basics.values import Call, Value, arguments_of
from . import beliefs, past_tests
from .hyperpriors import Hyperprior, Parameter, Uniform, mean_of, parameter


@dataclass(frozen=True, repr=False)
class Prior(Value):
    """Its type picks the model."""

    @property
    def conjugate(self) -> "ConjugatePrior":
        """The prior on the rate or the reliability."""
        prior = arguments_of(self).get("rate", self)
        assert isinstance(prior, ConjugatePrior)
        return prior


@dataclass(frozen=True, repr=False)
class ConjugatePrior(Prior):
    a: Parameter
    b: Parameter

    strength: ClassVar[str]
    """The hyperparameter that counts testing without failure, whose range ends at the papers' c."""

    @property
    def origin(self) -> Call | None:
        """The named constructor that made this prior, so that a study can show and save what was stated."""
        return vars(self).get("_origin")

    def stated_as(self, constructor: str, /, **arguments: Any) -> Self:
        plain = {name: np.asarray(value).tolist() for name, value in arguments.items()}
        self._set(_origin=Call(f"{type(self).__name__}.{constructor}", plain))
        return self

    @property
    def means(self) -> tuple[float, float]:
        return mean_of(self.a), mean_of(self.b)

    def hyperpriors(self) -> Iterator[tuple[str, Hyperprior]]:
        return ((name, value) for name, value in arguments_of(self).items() if isinstance(value, Hyperprior))


@dataclass(frozen=True, repr=False)
class GammaPrior(ConjugatePrior):
    """Exponential life, with Gamma(shape a, rate b) on the failure rate.

    The default is the uniform case of Han (2006).

    Parameters
    ----------
    a : float or hyperprior
        Prior failures.
    b : float or hyperprior
        Prior test time, in the data's time unit.

    Examples
    --------
    >>> GammaPrior(2, 1400)  # like 2 failures in 1,400 h
    GammaPrior(a=2, b=1400)
    """

    a: Parameter = 1.0
    b: Parameter = Uniform(0, 1)
    strength = "b"

    def __post_init__(self) -> None:
        self._set(a=parameter("a", self.a), b=parameter("b", self.b, zero=True))

    @classmethod
    def jeffreys(cls) -> Self:
        """Jeffreys' prior: half a failure in no time."""
        return cls(0.5, 0).stated_as("jeffreys")

    @classmethod
    def from_mtbf(cls, median: float, low: float, level: float = 0.95) -> Self:
        """The prior under which the MTBF has this median, and is above `low` with probability `level`.

        >>> round(GammaPrior.from_mtbf(600, 250).a, 3)
        2.863
        """
        return cls(*beliefs.gamma(median, low, level)).stated_as("from_mtbf", median=median, low=low, level=level)

    @classmethod
    def from_history(cls, failures: ArrayLike, total_time: ArrayLike, *, method: str = "likelihood") -> Self:
        """Empirical Bayes: the prior fitted to past tests, each with its failures and total time.

        `method` is "likelihood", "moments", or "pooled" to add the tests, as one, to Jeffreys' prior.

        >>> GammaPrior.from_history([0, 8], 1000, method="pooled")
        GammaPrior(a=8.5, b=2000)
        """
        counts, times = past_tests.checked(failures, total_time, "total_time")
        prior = cls(*past_tests.gamma(counts, times, method))
        return prior.stated_as("from_history", failures=counts.astype(int), total_time=times, method=method)


@dataclass(frozen=True, repr=False)
class BetaPrior(ConjugatePrior):
    """Pass/fail tests, with Beta(a, b) on the reliability at each test time.

    The default is the uniform case of Jiang and Feng (2024).

    Parameters
    ----------
    a : float or hyperprior
        Prior survivors.
    b : float or hyperprior
        Prior failures.

    Examples
    --------
    >>> BetaPrior(Uniform(1, 8), 0.5)
    BetaPrior(a=Uniform(low=1, high=8), b=0.5)
    """

    a: Parameter = Uniform(1, 6)
    b: Parameter = Uniform(0, 1)
    strength = "a"

    def __post_init__(self) -> None:
        self._set(a=parameter("a", self.a), b=parameter("b", self.b))

    @classmethod
    def jeffreys(cls) -> Self:
        """Jeffreys' prior: half a survivor and half a failure."""
        return cls(0.5, 0.5).stated_as("jeffreys")

    @classmethod
    def from_reliability(cls, median: float, low: float, level: float = 0.95) -> Self:
        """The prior under which the reliability has this median, and is above `low` with probability `level`."""
        prior = cls(*beliefs.beta(median, low, level))
        return prior.stated_as("from_reliability", median=median, low=low, level=level)

    @classmethod
    def from_history(cls, failures: ArrayLike, units: ArrayLike, *, method: str = "likelihood") -> Self:
        """Empirical Bayes: the prior fitted to past tests, each with its failures and units.

        `method` is "likelihood", "moments", or "pooled" to add the tests, as one, to Jeffreys' prior.
        """
        counts, tested = past_tests.checked(failures, units, "units")
        prior = cls(*past_tests.beta(counts, tested, method))
        return prior.stated_as("from_history", failures=counts.astype(int), units=tested.astype(int), method=method)


def model_parameter(name: str, value: object) -> Parameter:
    """Check a parameter that the data update under every method."""
    checked = parameter(name, value)
    if isinstance(checked, Hyperprior) and not (checked.low > 0 and checked.is_density):
        raise EstimationError(f"The range for {name} must start above 0, and have no negative weights.", name)
    return checked
