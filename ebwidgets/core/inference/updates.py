"""Bayes' theorem at each node: from a, b and the model parameters to a posterior and its marginal likelihood."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array
from ..numerics.distributions import Beta, Distribution, Gamma
from ..numerics.special import log_beta
from .mixture import batch
from .parameters import Parameters


class NodeValues(NamedTuple):
    """Each array lies along its own dimension of a `Mixture`."""

    a: Array
    b: Array
    parameters: Parameters
    log_parameter_weights: Array
    """Under their priors."""
    tolerance: float
    """With the weights, it tells a posterior that has no closed form how exact to be."""

    @property
    def are_pairs(self) -> bool:
        """Whether each a has a b of its own, along the same dimension."""
        return bool(self.b.shape[1] > 1)


class Updated(NamedTuple):
    posterior: Distribution
    log_evidence: Array | float = 0.0
    """ln P(data | a, b, parameters), up to a constant."""


class Update(ABC):
    added_to_a: float = 0
    """The least that the data add to the posterior's power at 0: failures for a rate, survivors for a reliability."""
    added_to_b: float = np.inf
    """The same for its power at 1. Infinite for a rate, which has none."""
    most_nodes: float = np.inf
    """That fit in memory."""
    least_tolerance = 0.0
    """That is worth its cost, where a model parameter is uncertain."""
    peaks_narrowly = False
    """Whether it pays to search for the likely values of even one model parameter, before integrating over it."""

    def profile(self, parameters: Parameters) -> Array | float:
        """The log likelihood of the model parameters at their best rate, up to a constant."""
        return 0.0

    @abstractmethod
    def at(self, nodes: NodeValues, with_evidence: bool) -> Updated:
        """The evidence can cost as much as the rest, so it may be left out unless it is asked for."""


class NoData(Update):
    """Leaves the prior as it is."""

    added_to_b = 0

    def __init__(self, kind: type[Gamma] | type[Beta]) -> None:
        self._kind = kind

    def at(self, nodes: NodeValues, with_evidence: bool) -> Updated:
        return Updated(self._kind(nodes.a, nodes.b))


class BinomialUpdate(Update):
    """Beta(a, b) becomes Beta(a + s, b + e), for each of a batch of s survivors and e failures."""

    def __init__(self, survivors: Array, failures: Array) -> None:
        self._survivors = batch(survivors)
        self._failures = batch(failures if np.ptp(failures) else failures[:1])
        self.added_to_a, self.added_to_b = survivors.min(), failures.min()

    def at(self, nodes: NodeValues, with_evidence: bool) -> Updated:
        posterior = Beta(nodes.a + self._survivors, nodes.b + self._failures)
        if not with_evidence:
            return Updated(posterior)
        return Updated(posterior, posterior.log_normaliser - log_beta(nodes.a, nodes.b))
