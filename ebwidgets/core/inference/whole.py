"""A whole posterior, in tables, for combining with others. Under E-Bayes it is the mixture of the nodes' own."""

from dataclasses import replace

import numpy as np
from scipy import special

from ..basics.arrays import Array, chunks
from ..numerics.links import IDENTITY
from ..numerics.scores import KNOWN_SCORES
from .base import Rates
from .derived import Derived, Itself
from .mixture import WHOLE_WEIGHT, Mixture, batch
from .parameters import Parameters

ON_ITS_LINK = Itself(IDENTITY)
"""The quantity that the prior is on, left on its unbounded scale."""
_MOST_TERMS = 500_000
_NEGLIGIBLE_WEIGHT = 1e-8


def quantiles_of(mixture: Mixture, figure: Derived) -> Array:
    """At `KNOWN_SCORES`, along the first dimension."""
    p = special.ndtr(KNOWN_SCORES)
    parts = chunks(len(p), max(_MOST_TERMS // mixture.weights.size, 1))
    return np.concatenate([mixture.quantile(batch(p[part]), figure).value for part in parts])


def rates_of(mixture: Mixture, error: float) -> Rates:
    weights = mixture.weights.sum(axis=(1, 2), keepdims=True)
    # A value of the parameters that has no weight at all is dropped below, and only must not give NaN.
    over_a_and_b = np.where(weights > 0, mixture.weights / weights, 1 / (mixture.weights.size / weights.size))
    each = replace(mixture, mixed_over=(1, 2), mixing_weights=over_a_and_b, averaging_weights=WHOLE_WEIGHT)
    quantiles = quantiles_of(each, ON_ITS_LINK).reshape(len(KNOWN_SCORES), -1).T
    order = np.argsort(weights, axis=None)
    kept = order[np.cumsum(weights.ravel()[order]) > _NEGLIGIBLE_WEIGHT]
    parameters = (np.broadcast_to(x, weights.shape).reshape(-1, 1, 1)[kept] for x in mixture.parameters)
    return Rates(weights.ravel()[kept] / weights.ravel()[kept].sum(), Parameters(*parameters), quantiles[kept], error)
