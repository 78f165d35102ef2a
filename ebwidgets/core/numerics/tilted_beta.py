"""The posterior of a rate under a beta prior: x^(shape − 1) (1 − x)^(b − 1) exp(−x time), on (0, 1).

It has no closed form, but two exact expansions between them cover the cases that arise.
"""

from functools import cached_property

import numpy as np
from scipy import special

from ..basics.arrays import Array, floats
from ..basics.errors import EstimationError
from .distributions import Distribution, Gamma
from .special import log_beta, log_rising_excess

_MOST_TERMS = 600


class _GammaSeries:
    """For a long time: with exp(−(b − 1) x) taken out, (1 − x)^(b − 1) is a power series that is nearly 1."""

    def __init__(self, shape: Array, b: Array, time: Array) -> None:
        self.gamma = Gamma(shape, time + b - 1)
        coefficients, earlier = [np.ones_like(b), np.zeros_like(b)], np.zeros_like(b)
        moment = shape / self.gamma.rate
        self.terms = [floats(1), floats(0)]
        for n in range(2, 60):
            earlier = earlier + coefficients[n - 2]
            coefficients.append((1 - b) * earlier / n)
            moment = moment * (shape + n - 1) / self.gamma.rate
            self.terms.append(coefficients[n] * moment)
            if max(np.abs(self.terms[n]).max(), n == 2 or np.abs(self.terms[n - 1]).max()) < 1e-10:
                break
        self.total = floats(sum(self.terms))
        self.log_normaliser = special.gammaln(shape) - shape * np.log(self.gamma.rate) + np.log(self.total)

    @cached_property
    def _polynomial(self) -> list[Array]:
        """The cdf is the gamma's, less its density times this polynomial in rate · x, highest power first."""
        later, rising, coefficients = self.total, floats(1), []
        for n, term in enumerate(self.terms[:-1]):
            later, rising = later - term, rising * (self.gamma.shape + n)
            coefficients.append(later / (self.total * rising))
        return coefficients[::-1]

    def cdf(self, y: Array) -> Array:
        x, correction = np.exp(np.minimum(y, 0)) * self.gamma.rate, floats(0)
        for coefficient in self._polynomial:
            correction = correction * np.minimum(x, 1e5) + coefficient
        return floats(self.gamma.cdf(y) - correction * self.gamma.density(y))

    def log_moment(self, power: float) -> Array:
        factor, total = floats(1), floats(0)
        for n, term in enumerate(self.terms):
            total = total + term * factor
            factor = factor * (1 + power / (self.gamma.shape + n))
        return floats(self.gamma.log_moment(power) + np.log(total / self.total))


class _BetaSeries:
    """For a short time: exp(time (1 − x)) is a power series, which makes a Poisson mixture of betas."""

    def __init__(self, shape: Array, b: Array, time: Array) -> None:
        size = int(time.max() + 9 * np.sqrt(time.max()) + 20)
        if size > _MOST_TERMS or size * np.broadcast(shape, b, time).size > 2e7:
            raise EstimationError(
                "A beta prior keeps the rate below 1 per time unit, and these data put it near that.",
                "prior",
                "Use a smaller time unit, or a gamma prior on the rate.",
            )
        n = np.arange(size)
        self.shape, self.b = shape[..., None], b[..., None] + n
        self.log_betas = log_beta(self.shape, self.b)
        logs = special.xlogy(n, time[..., None]) - special.gammaln(n + 1) + self.log_betas
        total = special.logsumexp(logs, axis=-1, keepdims=True)
        self.weights, self.log_normaliser = np.exp(logs - total), total[..., 0] - time

    def cdf(self, y: Array) -> Array:
        y = np.minimum(y, -1e-300)
        first = special.betainc(self.shape[..., 0], self.b[..., 0], np.exp(y))
        y = y[..., None]
        steps = np.exp(self.shape * y + self.b * np.log(-np.expm1(y)) - self.log_betas) / self.b
        return floats(first + np.sum(steps * (1 - np.cumsum(self.weights, axis=-1)), axis=-1))

    def log_moment(self, power: float) -> Array:
        logs = log_rising_excess(self.shape, power) - log_rising_excess(self.shape + self.b, power)
        return floats(special.logsumexp(logs - power * np.log1p(self.b / self.shape), b=self.weights, axis=-1))


class TiltedBeta(Distribution):
    """`time` varies along the last dimension, and each of its values takes the series that suits it."""

    upper = 1.0

    def __init__(self, shape: Array, b: Array, time: Array) -> None:
        self.shape, self.b, self.time = shape, b, time
        top = shape.max() + 5 * np.sqrt(shape.max()) + 14
        # The series needs the mass well away from 1, and its terms not to cancel.
        rate = time + b.min() - 1
        self._short = ((rate < 4 * top) | (np.abs(b - 1) * (top / (time + b - 1)) ** 2 > 12).any(axis=2)).ravel()
        self._parts = [
            (own, series(shape, b, time[..., own]))
            for own, series in ((~self._short, _GammaSeries), (self._short, _BetaSeries))
            if own.any()
        ]

    def _in_order(self, parts: list[Array]) -> Array:
        """Put together what each series gave for its own times."""
        if len(parts) == 1:
            return parts[0]
        order = np.argsort(np.argsort(self._short, kind="stable"))
        return floats(np.concatenate(parts, axis=-1)[..., order])

    @cached_property
    def log_normaliser(self) -> Array:
        return self._in_order([series.log_normaliser for _, series in self._parts])

    def cdf(self, y: Array) -> Array:
        cdf = self._in_order([series.cdf(y if y.shape[-1] == 1 else y[..., own]) for own, series in self._parts])
        return np.where(y < 0, np.clip(cdf, 0, 1), 1)

    def density(self, y: Array) -> Array:
        logs = self.shape * y + (self.b - 1) * np.log(-np.expm1(y)) - np.exp(y) * self.time - self.log_normaliser
        return np.where(y < 0, np.exp(logs), 0)

    def rough_moments(self) -> tuple[Array, Array]:
        return Gamma(self.shape, self.time + self.b + self.shape).rough_moments()

    def log_moment(self, power: float) -> Array:
        return self._in_order([series.log_moment(power) for _, series in self._parts])

    def log_laplace(self, k: float) -> Array:
        if (self.time + k <= 0).any():
            raise EstimationError(f"The LINEX estimate cannot be computed for k = {k:g}.", cure="Use a k nearer to 0.")
        longer = TiltedBeta(self.shape, self.b, self.time + k)
        return self._log_laplace_given(k, longer.log_normaliser - self.log_normaliser)
