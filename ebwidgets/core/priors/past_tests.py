"""Empirical Bayes: the prior that past tests of similar products imply."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..basics.arguments import choice
from ..basics.arrays import Array, floats
from ..basics.errors import Cure, DataError, EstimationError, Fault
from ..data.checks import checking
from ..numerics.special import log_rising_excess

HIERARCHICAL = "hierarchical"
FITS = (HIERARCHICAL, "likelihood", "moments", "pooled")


class Pool(Cure):
    """The fault goes away if the past tests are pooled."""


def _too_alike() -> EstimationError:
    advice = "If they tested the same product, pool them as one test"
    cause = "The past tests differ no more than chance explains, so no spread between them can be fitted."
    return EstimationError(cause, "method", Pool(f"{advice}.", f"{advice} (method='pooled')."))


class PastTests(NamedTuple):
    failures: tuple[float, ...]
    sizes: tuple[float, ...]
    """Each test's total time, or its units."""
    method: str
    """One of `FITS`."""

    @classmethod
    def timed(cls, failures: ArrayLike, total_time: ArrayLike, method: str) -> "PastTests":
        with checking() as check:
            counts = check.counts("failures", failures, np.asarray(failures, object).size, least=0)
            times = check.times("total_time", total_time, len(counts), zero=False)
        return _past_tests(counts, times, method)

    @classmethod
    def counted(cls, failures: ArrayLike, units: ArrayLike, method: str) -> "PastTests":
        with checking() as check:
            counts = check.counts("failures", failures, np.asarray(failures, object).size, least=0)
            tested = check.counts("units", units, len(counts), least=1)
            fault = Fault("{} failures are more than the units.", "Correct one.")
            check.require(~(counts > tested), "failures", counts, fault)
        return _past_tests(counts, tested.astype(int), method)


def _past_tests(failures: Array, sizes: Array, method: str) -> PastTests:
    if not len(failures):
        raise DataError("There are no past tests.", cure="Enter at least two.")
    return PastTests(tuple(failures.astype(int).tolist()), tuple(sizes.tolist()), choice("method", method, FITS))


def require_several(tests: PastTests) -> None:
    if len(tests.failures) < 2:
        raise EstimationError(
            "One past test shows no spread.",
            "method",
            Pool("Add another, or pool.", "Add another, or pool (method='pooled')."),
        )


def _require_spread(tests: PastTests) -> None:
    require_several(tests)
    if not any(tests.failures):
        raise _too_alike()


def gamma(tests: PastTests) -> tuple[float, float]:
    """a and b of the gamma prior, under which each test's failures are negative binomial."""
    failures, time, method = floats(tests.failures), floats(tests.sizes), tests.method
    if method == "pooled":
        return failures.sum() + 0.5, time.sum()
    _require_spread(tests)
    if method == "moments":
        rates = failures / time
        variance = rates.var(ddof=1) - rates.mean() * np.mean(1 / time)
        if variance <= 1e-12 * rates.mean() ** 2:
            raise _too_alike()
        return rates.mean() ** 2 / variance, rates.mean() / variance

    def log_likelihood(a: float, log_rate: float) -> float:
        mean = np.exp(log_rate) * time
        logs = log_rising_excess(floats(a), failures) + failures * np.log(mean) - (a + failures) * np.log1p(mean / a)
        return float(logs.sum())

    a, log_rate = _maximum(log_likelihood, np.log(failures.sum() / time.sum()))
    return a, a / np.exp(log_rate)


def beta(tests: PastTests) -> tuple[float, float]:
    """a and b of the beta prior, under which each test's failures are beta-binomial."""
    failures, units, method = floats(tests.failures), floats(tests.sizes), tests.method
    survivors = units - failures
    if method == "pooled":
        return survivors.sum() + 0.5, failures.sum() + 0.5
    _require_spread(tests)
    if not survivors.any() or units.max() == 1:
        raise _too_alike()
    if not (failures * survivors).any():
        raise EstimationError("In each past test all units passed or all failed, which no beta prior fits.", "method")
    if method == "moments":
        shares, noise = failures / units, np.mean(1 / units)
        mean = shares.mean()
        correlation = (shares.var(ddof=1) / (mean * (1 - mean)) - noise) / (1 - noise)
        if correlation <= 1e-12:
            raise _too_alike()
        if correlation >= 1:
            raise EstimationError(
                "The past tests differ too much for moments.",
                "method",
                cure=Cure("Fit by likelihood.", "Use method='likelihood'."),
            )
        return (1 - mean) * (1 / correlation - 1), mean * (1 / correlation - 1)

    def split(strength: float, log_odds: float) -> tuple[float, float]:
        return strength / (1 + np.exp(log_odds)), strength / (1 + np.exp(-log_odds))

    def log_likelihood(strength: float, log_odds: float) -> float:
        logs = -log_rising_excess(floats(strength), units)
        for shape, count in zip(split(strength, log_odds), (survivors, failures), strict=True):
            logs = logs + log_rising_excess(floats(shape), count) + count * np.log(shape / strength)
        return float(logs.sum())

    return split(*_maximum(log_likelihood, np.log(failures.sum() / survivors.sum())))


def _maximum(log_likelihood: Callable[[float, float], float], start: float) -> tuple[float, float]:
    """The best strength and location. The profile can have two peaks, one of them at infinite strength."""
    from scipy.optimize import minimize_scalar

    def located(log_strength: float) -> tuple[float, float]:
        best = minimize_scalar(lambda x: -log_likelihood(np.exp(log_strength), x), (start, start + 0.1), tol=1e-10)
        return best.fun, best.x

    grid = np.arange(-8.0, 25.0, 1.5)
    costs = np.array([located(x)[0] for x in grid])
    if costs[-1] - costs.min() < 1e-6:
        raise _too_alike()
    middle = grid[costs.argmin()]
    best = minimize_scalar(lambda x: located(x)[0], bounds=(middle - 1.5, middle + 1.5), options={"xatol": 1e-8}).x
    return float(np.exp(best)), located(best)[1]
