"""Distributions, each for whole arrays of its parameters at once."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from ..basics.arrays import Array, floats
from ..basics.errors import EstimationError
from .gamma_table import is_worth_a_table, table_of
from .interpolation import interpolated
from .links import LOG, LOGIT, Link
from .special import log_beta, log_rising_excess


class Distribution(ABC):
    """Of a quantity x above 0. The cdf and the density take y, which is x on the link's scale."""

    link: Link = LOG
    upper: float = np.inf
    """The bound of x."""
    cdf_error: Array | None = None
    """None where there is a closed form."""

    @abstractmethod
    def cdf(self, y: Array) -> Array: ...

    @abstractmethod
    def density(self, y: Array) -> Array:
        """The density of y."""

    def cdf_and_density(self, y: Array) -> tuple[Array, Array]:
        return self.cdf(y), self.density(y)

    def for_many_points(self, count: int) -> Callable[[Array], tuple[Array, Array]]:
        """`cdf_and_density`, or a quicker form that is within 1e-9 of it. It is to be called on `count` points."""
        return self.cdf_and_density

    @abstractmethod
    def rough_moments(self) -> tuple[Array, Array]:
        """Roughly the mean and variance of y, to start a search."""

    @abstractmethod
    def log_moment(self, power: float) -> Array:
        """ln E xᵖ."""

    @abstractmethod
    def log_laplace(self, k: float) -> Array:
        """ln E exp(−kx)."""

    def quantile(self, p: Array) -> Array | None:
        """The quantile, if it has a closed form."""
        return None

    def _log_laplace_given(self, k: float, log_ratio_of_normalisers: Array) -> Array:
        """That ratio cancels when k is small, and there two cumulants are exact enough."""
        mean, square = np.exp(self.log_moment(1)), np.exp(self.log_moment(2))
        by_cumulants = -k * mean + k * k * (square - mean * mean) / 2
        return np.where(abs(k) * square / mean < 1e-4, by_cumulants, log_ratio_of_normalisers)

    def mean_log(self) -> Array:
        """E ln x."""
        step = 1e-5
        return floats((self.log_moment(step) - self.log_moment(-step)) / (2 * step))

    def mean_if_moved(self, shift: Array) -> Array:
        """E x, if y were larger by `shift`. This form is for y = ln x."""
        return floats(np.exp(self.log_moment(1) + shift))


def _moments_of_log_gamma(shape: Array) -> tuple[Array, Array]:
    # Tiny shapes have huge variances and little say in a mixture's quantile.
    shape = np.maximum(shape, 0.3)
    return special.digamma(shape), 1 / shape + 0.6 / shape**2


@dataclass(frozen=True)
class Gamma(Distribution):
    """Its density is ∝ x^(shape − 1) exp(−rate · x), and y = ln x."""

    shape: Array
    rate: Array

    def cdf(self, y: Array) -> Array:
        log_x = y + np.log(self.rate)
        cdf = floats(special.gammainc(self.shape, np.exp(log_x)))
        if log_x.min() > -600:
            return cdf
        # x underflows there, and the first term of the series is exact.
        return np.where(log_x > -600, cdf, np.exp(self.shape * log_x - special.gammaln(self.shape + 1)))

    def density(self, y: Array) -> Array:
        log_x = y + np.log(self.rate)
        return floats(np.exp(self.shape * log_x - np.exp(log_x) - special.gammaln(self.shape)))

    def for_many_points(self, count: int) -> Callable[[Array], tuple[Array, Array]]:
        if not is_worth_a_table(self.shape, count):
            return self.cdf_and_density
        table, log_rate = table_of(self.shape), np.log(self.rate)
        return lambda y: table.cdf_and_density(y + log_rate)

    def rough_moments(self) -> tuple[Array, Array]:
        mean, variance = _moments_of_log_gamma(self.shape)
        return mean - np.log(self.rate), variance

    def log_moment(self, power: float) -> Array:
        return floats(log_rising_excess(self.shape, power) + power * (np.log(self.shape) - np.log(self.rate)))

    def log_laplace(self, k: float) -> Array:
        if (self.rate + k <= 0).any():
            raise EstimationError(f"The LINEX estimate does not exist for k = {k:g}.", cure="Use a k nearer to 0.")
        return floats(-self.shape * np.log1p(k / self.rate))

    def quantile(self, p: Array) -> Array:
        return floats(special.gammaincinv(self.shape, p) / self.rate)

    def mean_log(self) -> Array:
        return floats(special.digamma(self.shape) - np.log(self.rate))


@dataclass(frozen=True)
class Beta(Distribution):
    """Its density is ∝ x^(a − 1) (1 − x)^(b − 1), and y = ln(x / (1 − x))."""

    a: Array
    b: Array
    link = LOGIT
    upper = 1.0

    @cached_property
    def log_normaliser(self) -> Array:
        return log_beta(self.a, self.b)

    def cdf(self, y: Array) -> Array:
        # Work from the nearer end, where x has all its digits.
        high = y > 0
        near = special.betainc(np.where(high, self.b, self.a), np.where(high, self.a, self.b), special.expit(-abs(y)))
        return floats(np.where(high, 1 - near, near))

    def density(self, y: Array) -> Array:
        return floats(np.exp(self.a * special.log_expit(y) + self.b * special.log_expit(-y) - self.log_normaliser))

    def rough_moments(self) -> tuple[Array, Array]:
        (mean_a, variance_a), (mean_b, variance_b) = _moments_of_log_gamma(self.a), _moments_of_log_gamma(self.b)
        return mean_a - mean_b, variance_a + variance_b

    def log_moment(self, power: float) -> Array:
        leading = -power * np.log1p(self.b / self.a)
        if power == 1:
            return floats(leading)
        return floats(leading + log_rising_excess(self.a, power) - log_rising_excess(self.a + self.b, power))

    def log_laplace(self, k: float) -> Array:
        def direct() -> Array:
            return floats(np.log(special.hyp1f1(self.a, self.a + self.b, -k)))

        def by_kummer() -> Array:
            return floats(np.log(special.hyp1f1(self.b, self.a + self.b, k)) - k)

        # The series whose terms are all positive is the better, until it overflows.
        better, other = (direct, by_kummer) if k < 0 else (by_kummer, direct)
        found = better()
        if not np.isfinite(found).all():
            found = np.where(np.isfinite(found), found, other())
        if np.isinf(found).any():
            raise EstimationError(f"The LINEX estimate overflows for k = {k:g}.", cure="Use a k nearer to 0.")
        return floats(found)

    def quantile(self, p: Array) -> Array:
        is_crossed = self.a.size * self.b.size == np.broadcast(self.a, self.b).size
        if p.size > 1 or len(self.b) > 1 or self.a.min() < self.b.max() or not is_crossed:
            return floats(special.betaincinv(self.a, self.b, p))

        # Inverting is slow, and a (1 − x) varies little and smoothly with 1/a, so a few inversions serve every a.
        def scaled_complement(inverse_of_a: Array) -> Array:
            a = 1 / inverse_of_a[:, None]
            return floats(a * special.betaincinv(self.b.ravel(), a, 1 - p.item()))

        rough = float(special.gammaincinv(self.b.max(), 1 - p.item()))
        scaled = interpolated(scaled_complement, 1 / self.a.ravel(), 2e-9 * rough, size=9)
        return 1 - scaled.reshape(np.broadcast_shapes(self.a.shape, self.b.shape)) / self.a
