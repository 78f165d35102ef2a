"""Hierarchical Bayes under a prior that past tests weigh, where each node of a and b would be costly.

Summed over a and b, that prior is one density of the rate. So it is tabulated once, and joins the likelihood.
"""

from functools import lru_cache

import numpy as np
from scipy import special

from ..basics.arrays import Array, chunks, floats
from ..priors.conjugate import GammaPrior
from ..priors.hyperpriors import range_of
from ..priors.pooling import Pooling
from .likelihood import Likelihood
from .numerical import NumericalLikelihood
from .parameters import Parameters

_NEGLIGIBLE_WEIGHT = 1e-30
_LARGEST_SHAPE = 2500
_LEFT_MARGIN = 25
"""In ln λ, below the least mean. From there on the density is a power of λ."""
_RIGHT_MARGIN = 7


class _Density:
    """Of ln λ."""

    def __init__(self, pooling: Pooling) -> None:
        from scipy.interpolate import make_interp_spline  # Slow to import.

        over_a, over_b = pooling.grid()
        # Nodes further apart than the narrowest gamma is wide, in ln λ, would leave ripples.
        width = 1 / np.sqrt(np.clip(range_of(pooling.a)[1], 100, _LARGEST_SHAPE))
        while (coarse := floats([np.log(x.high / (x.low or x.high)) for x in over_b.panels]) > 10 * width).any():
            over_b = over_b.refined(coarse, 0)
        a, b, weights = np.broadcast_arrays(*pooling.on_grid((over_a, over_b)))
        kept = weights > _NEGLIGIBLE_WEIGHT
        a, b, log_weights = a[kept], b[kept], np.log(weights[kept])
        self.power = max(range_of(pooling.a)[0], float(a.min()) / 2)
        constants, centres = log_weights + a * np.log(b) - special.gammaln(a), np.log((a + 1) / b)
        bulk = np.arange(centres.min() - 3, centres.max() + _RIGHT_MARGIN, width / 2)
        self._logs = np.append(bulk[0] - np.geomspace(_LEFT_MARGIN, width / 2, 40), bulk)
        exponents = (constants + a * y - b * np.exp(y) for y in (self._logs[x, None] for x in chunks(len(self._logs))))
        density = np.concatenate([special.logsumexp(x, axis=-1) for x in exponents])
        self._spline = make_interp_spline(self._logs, density, k=5)
        self._least_time = float(b.min())

    def log(self, log_rate: Array) -> Array:
        low, high = self._logs[[0, -1]]
        left = self._spline(low, 1) * np.minimum(log_rate - low, 0)
        right = self._least_time * (np.exp(np.clip(log_rate, high, 600)) - np.exp(high))
        return floats(self._spline(np.clip(log_rate, low, high)) + left - right)


_density = lru_cache(maxsize=8)(_Density)


class WithPastTests(NumericalLikelihood):
    """A likelihood, times all of the pooled density but the power of λ that `prior` has."""

    def __init__(self, likelihood: Likelihood, pooling: Pooling) -> None:
        self._likelihood, self._density = likelihood, _density(pooling)
        self.failures, self.link = likelihood.failures, likelihood.link
        self.prior = GammaPrior(self._density.power, 0)
        self._worth = pooling.worth

    def log(self, rate: Array, parameters: Parameters) -> Array:
        log_rate = self.link.log_value(rate)
        factor = self._density.log(log_rate) - self._density.power * log_rate
        return floats(self._likelihood.log(rate, parameters) + factor)

    def rough_rate(self, parameters: Parameters, failures: Array | float) -> Array:
        a, b = self._worth
        return np.minimum(
            self._likelihood.rough_rate(parameters, failures), self.link.unbounded(floats(failures + a) / b)
        )
