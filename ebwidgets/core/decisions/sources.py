"""The past tests behind a prior: what each says alone, and once it has borrowed from the rest."""

from typing import NamedTuple

import numpy as np
from scipy import special

from ..basics.arrays import Array, floats
from ..numerics.distributions import Beta, Distribution, Gamma
from ..numerics.roots import invert_cdf
from ..priors.conjugate import BetaPrior, ConjugatePrior, means_of, pooling_of
from ..priors.past_tests import PastTests


class Intervals(NamedTuple):
    """Of a rate or a reliability, for each source."""

    lower: Array
    middle: Array
    upper: Array


def alone(prior: ConjugatePrior, tests: PastTests, level: float) -> Intervals:
    """The observed values, with exact classical limits."""
    failures, sizes, tail = floats(tests.failures), floats(tests.sizes), (1 - level) / 2
    if not isinstance(prior, BetaPrior):
        lower = np.where(failures > 0, special.gammaincinv(failures, tail), 0)
        return Intervals(lower / sizes, failures / sizes, special.gammaincinv(failures + 1, 1 - tail) / sizes)
    survivors = sizes - failures
    lower = np.where(survivors > 0, special.betaincinv(survivors, failures + 1, tail), 0)
    upper = np.where(failures > 0, special.betaincinv(survivors + 1, failures, 1 - tail), 1)
    return Intervals(lower, survivors / sizes, upper)


def shrunk(prior: ConjugatePrior, tests: PastTests, level: float) -> Intervals:
    """Posterior means and limits, to the accuracy of a picture. The last is for a new source, which has no data."""
    pooling = pooling_of(prior)
    a, b, weights = pooling.pairs() if pooling else floats([*means_of(prior), 1])[:, None]
    # Tests that were taken as one are in the prior already.
    own = tests.method != "pooled"
    failures, sizes = (own * floats([*column, 0])[:, None] for column in (tests.failures, tests.sizes))
    posterior: Distribution = Gamma(a + failures, b + sizes)
    if isinstance(prior, BetaPrior):
        posterior = Beta(a + sizes - failures, b + failures)

    def mixed(y: Array) -> tuple[Array, Array]:
        cdf, density = posterior.cdf_and_density(y[..., None])
        return cdf @ weights, density @ weights

    p = floats([(1 - level) / 2, (1 + level) / 2])[:, None]
    means, variances = posterior.rough_moments()
    start = means @ weights + special.ndtri(p) * np.sqrt(variances @ weights)
    with np.errstate(all="ignore"):
        lower, upper = posterior.link.value(invert_cdf(mixed, p, start, 1e-3))
    return Intervals(lower, np.exp(posterior.log_moment(1)) @ weights, upper)
