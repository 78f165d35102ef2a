"""The two conjugate priors, and the ways to state them."""

from abc import abstractmethod
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, ClassVar, Self, TypeAlias, TypeVar

from numpy.typing import ArrayLike

from ..basics.errors import EstimationError
from ..basics.values import Call, Value, arguments_of, changed, spelled
from . import beliefs, past_tests
from .beliefs import Belief
from .hyperpriors import Hyperprior, Parameter, Uniform, checked_parameter, has_negative_weights, mean_of
from .past_tests import HIERARCHICAL, PastTests
from .pooling import Pooling, default_ranges


@dataclass(frozen=True, repr=False)
class Prior(Value):
    """Its type picks the model. It is a conjugate prior itself, or wraps another prior as one of its arguments."""


@dataclass(frozen=True)
class Jeffreys:
    pass


Origin: TypeAlias = Jeffreys | Belief | PastTests
"""What a prior was made from, kept so that a study can show and save what was stated."""


@dataclass(frozen=True, repr=False)
class ConjugatePrior(Prior):
    a: Parameter
    b: Parameter
    _history: PastTests | None = field(default=None, kw_only=True)
    """Past tests that weigh a and b. Unlike an origin, they change what the prior is."""

    _origin: ClassVar[Origin | None] = None

    def _call(self) -> Call:
        return Call(type(self).__name__, {"a": self.a, "b": self.b})

    def __repr__(self) -> str:
        stated = stated_call(self) if self._history else None
        return spelled(stated or self._call())

    @classmethod
    def _from_history(cls, tests: PastTests, a: Parameter | None = None, b: Parameter | None = None) -> Self:
        if tests.method != HIERARCHICAL:
            if a is not None or b is not None:
                name = "b" if a is None else "a"
                raise EstimationError(f"{name} applies only to method='hierarchical'.", name, "Leave it out.")
            return cls._from_past_tests(tests)
        past_tests.require_several(tests)
        wide_a, wide_b = default_ranges(tests, counts_units=issubclass(cls, BetaPrior))
        a, b = checked_parameter("a", wide_a if a is None else a), checked_parameter("b", wide_b if b is None else b)
        if has_negative_weights(a) or has_negative_weights(b):
            name = "a" if has_negative_weights(a) else "b"
            raise EstimationError("Past tests cannot weigh a range that has negative weights.", name, "Use another.")
        return cls(a, b, _history=tests)

    @classmethod
    @abstractmethod
    def _from_belief(cls, belief: Belief) -> Self: ...

    @classmethod
    @abstractmethod
    def _from_past_tests(cls, tests: PastTests) -> Self: ...

    @classmethod
    @abstractmethod
    def jeffreys(cls) -> Self: ...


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

    def __post_init__(self) -> None:
        self._set(a=checked_parameter("a", self.a), b=checked_parameter("b", self.b, zero=True))

    @classmethod
    def jeffreys(cls) -> Self:
        """Jeffreys' prior: half a failure in no time."""
        return with_origin(cls(0.5, 0), Jeffreys())

    @classmethod
    def from_mtbf(cls, median: float, low: float, level: float = 0.95) -> Self:
        """The prior under which the MTBF has this median, and is above `low` with probability `level`.

        >>> round(GammaPrior.from_mtbf(600, 250).a, 3)
        2.863
        """
        return cls._from_belief(Belief(median, low, level))

    @classmethod
    def from_history(
        cls,
        failures: ArrayLike,
        total_time: ArrayLike,
        *,
        method: str = "likelihood",
        a: Parameter | None = None,
        b: Parameter | None = None,
    ) -> Self:
        """The prior that past tests imply, each with its failures and total time.

        Parameters
        ----------
        method : {"likelihood", "moments", "hierarchical", "pooled"}
            The first two are empirical Bayes, which fits one a and b. "hierarchical" keeps the doubt about them,
            and so works with few tests, or tests that agree. "pooled" adds the tests, as one, to Jeffreys' prior.
        a, b : hyperprior, optional
            For "hierarchical": their ranges before the past tests. The defaults are wide, and scale with the data.

        Examples
        --------
        >>> GammaPrior.from_history([0, 8], 1000, method="pooled")
        GammaPrior(a=8.5, b=2000)
        """
        return cls._from_history(PastTests.timed(failures, total_time, method), a, b)

    @classmethod
    def _from_belief(cls, belief: Belief) -> Self:
        return with_origin(cls(*beliefs.gamma(belief)), belief)

    @classmethod
    def _from_past_tests(cls, tests: PastTests) -> Self:
        return with_origin(cls(*past_tests.gamma(tests)), tests)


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

    def __post_init__(self) -> None:
        self._set(a=checked_parameter("a", self.a), b=checked_parameter("b", self.b))

    @classmethod
    def jeffreys(cls) -> Self:
        """Jeffreys' prior: half a survivor and half a failure."""
        return with_origin(cls(0.5, 0.5), Jeffreys())

    @classmethod
    def from_reliability(cls, median: float, low: float, level: float = 0.95) -> Self:
        """The prior under which the reliability has this median, and is above `low` with probability `level`."""
        return cls._from_belief(Belief(median, low, level))

    @classmethod
    def from_history(
        cls,
        failures: ArrayLike,
        units: ArrayLike,
        *,
        method: str = "likelihood",
        a: Parameter | None = None,
        b: Parameter | None = None,
    ) -> Self:
        """The prior that past tests imply, each with its failures and units. See `GammaPrior.from_history`."""
        return cls._from_history(PastTests.counted(failures, units, method), a, b)

    @classmethod
    def _from_belief(cls, belief: Belief) -> Self:
        return with_origin(cls(*beliefs.beta(belief)), belief)

    @classmethod
    def _from_past_tests(cls, tests: PastTests) -> Self:
        return with_origin(cls(*past_tests.beta(tests)), tests)


Conjugate = TypeVar("Conjugate", bound=ConjugatePrior)
_ARGUMENT_NAMES = {GammaPrior: ("from_mtbf", "total_time"), BetaPrior: ("from_reliability", "units")}
"""What each prior calls its constructor for a belief, and the size of a past test."""


def made_from(kind: type[Conjugate], origin: Origin) -> Conjugate:
    if isinstance(origin, Belief):
        return kind._from_belief(origin)
    return kind._from_history(origin) if isinstance(origin, PastTests) else kind.jeffreys()


def with_origin(prior: Conjugate, origin: Origin) -> Conjugate:
    """For a prior that has just been made."""
    prior._set(_origin=origin)
    return prior


def origin_of(prior: Prior) -> Origin | None:
    conjugate = conjugate_of(prior)
    return conjugate._history or conjugate._origin


_pooling = lru_cache(maxsize=32)(Pooling)
"""Equal priors share the work of weighing their nodes."""


def pooling_of(prior: Prior) -> Pooling | None:
    """If past tests weigh its a and b."""
    own = conjugate_of(prior)
    return _pooling(own._history, own.a, own.b, isinstance(own, BetaPrior)) if own._history else None


def stated_call(prior: ConjugatePrior) -> Call | None:
    """The named constructor that made a prior, if one did."""
    kind = GammaPrior if isinstance(prior, GammaPrior) else BetaPrior
    from_belief, size = _ARGUMENT_NAMES[kind]
    match origin_of(prior):
        case Jeffreys():
            return Call(f"{kind.__name__}.jeffreys", {})
        case Belief(median, low, level):
            arguments = {"median": float(median), "low": float(low), "level": float(level)}
            return Call(f"{kind.__name__}.{from_belief}", arguments)
        case PastTests(failures, sizes, method):
            tests = {"failures": list(failures), size: list(sizes), "method": method}
            return Call(f"{kind.__name__}.from_history", tests | (arguments_of(prior) if prior._history else {}))
    return None


def _wrapped(prior: Prior) -> dict[str, Prior]:
    return {name: x for name, x in arguments_of(prior).items() if isinstance(x, Prior)}


def conjugate_of(prior: Prior) -> ConjugatePrior:
    """The part of a prior that is on the rate or the reliability."""
    return prior if isinstance(prior, ConjugatePrior) else conjugate_of(*_wrapped(prior).values())


def with_conjugate(prior: Prior, conjugate: ConjugatePrior) -> Prior:
    if isinstance(prior, ConjugatePrior):
        return conjugate
    return changed(prior, **{name: with_conjugate(inner, conjugate) for name, inner in _wrapped(prior).items()})


def settings_of(prior: Prior) -> dict[str, Any]:
    """The numbers and ranges in a prior, however deep, by name: a, b, shape, reference_time and so on."""
    settings: dict[str, Any] = {}
    for name, value in arguments_of(prior).items():
        settings |= settings_of(value) if isinstance(value, Prior) else {name: value}
    return settings


def with_settings(prior: Prior, **settings: object) -> Prior:
    """The same prior with some of those changed. Any that it lacks are passed over."""
    own = {name: value for name, value in settings.items() if name in arguments_of(prior)}
    own |= {name: with_settings(inner, **settings) for name, inner in _wrapped(prior).items()}
    return changed(prior, **own) if own else prior


def means_of(prior: Prior) -> tuple[float, float]:
    """Of a and b."""
    conjugate, pooling = conjugate_of(prior), pooling_of(prior)
    return pooling.means if pooling else (mean_of(conjugate.a), mean_of(conjugate.b))


def worth_of(prior: Prior) -> tuple[float, float]:
    """The a and b by which to say how much a prior adds to the data."""
    pooling = pooling_of(prior)
    return pooling.worth if pooling else means_of(prior)


def hyperpriors_of(prior: Prior) -> dict[str, Hyperprior]:
    """Those of a and b that are not fixed."""
    return {name: x for name, x in arguments_of(conjugate_of(prior)).items() if isinstance(x, Hyperprior)}
