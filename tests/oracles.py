"""Independent answers: brute-force sums in 30-digit arithmetic, with none of the core's quadrature."""

import mpmath as mp
import numpy as np
from hypothesis import strategies as st
from scipy import special

mp.mp.dps = 30
DENSITIES = {
    "Uniform": lambda x, low, high: 1,
    "Decreasing": lambda x, low, high: high - x,
    "Increasing": lambda x, low, high: x,
}
shapes = st.sampled_from(sorted(DENSITIES))


def log_uniform(low, high):
    return st.floats(np.log(low), np.log(high)).map(lambda x: float(np.exp(x)))


def counts(most):
    return st.one_of(st.integers(0, 3), log_uniform(1, most).map(round))


def nodes(shape, low, high, smallest, ratio=2.0, size=12):
    """Gauss nodes on panels that shrink toward 0, with the hyperprior's weights."""
    first = low or smallest
    edges = np.geomspace(first, high, int(np.log(high / first) / np.log(ratio)) + 2)
    edges = edges if low else np.append(0, edges)
    u, w = np.polynomial.legendre.leggauss(size)
    x = (edges[:-1, None] + np.diff(edges)[:, None] * (u + 1) / 2).ravel()
    weights = (np.diff(edges)[:, None] * w).ravel() * DENSITIES[shape](x, low, high)
    return x, weights / weights.sum()


def reweighted(weights, logs):
    top = max(logs)
    weights = weights * np.array([float(mp.exp(x - top)) for x in logs])
    return weights / weights.sum()


def gamma_weights(weights, a, b, failures, time):
    pairs = [(mp.mpf(x), mp.mpf(y)) for x, y in np.broadcast(a, b)]
    rising = {x: mp.loggamma(x + failures) - mp.loggamma(x) for x in {x for x, _ in pairs}}
    return reweighted(weights, [x * mp.log(y) + rising[x] - (x + failures) * mp.log(y + time) for x, y in pairs])


def beta_weights(weights, a, b, survivors, failures):
    def log_beta(x, y):
        return mp.loggamma(x) + mp.loggamma(y) - mp.loggamma(x + y)

    pairs = [(mp.mpf(x), mp.mpf(y)) for x, y in np.broadcast(a, b)]
    return reweighted(weights, [log_beta(x + survivors, y + failures) - log_beta(x, y) for x, y in pairs])


def brackets(cdf, x, p, tolerance):
    """Whether the p-quantile lies within a relative tolerance of x."""
    return cdf(x * (1 - tolerance)) <= p <= cdf(x * (1 + tolerance))


def gamma_cdf(weights, shape, rate):
    return lambda x: weights @ special.gammainc(shape, rate * x)
