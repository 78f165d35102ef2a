"""The Bayesian methods for a life model, by quadrature."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..basics.arrays import Array, floats
from ..basics.errors import EstimationError
from ..numerics.approx import Approx
from ..numerics.links import IDENTITY, LOG, Link
from ..priors.conjugate import ConjugatePrior
from ..priors.hyperpriors import Hyperprior, Parameter
from .base import JointInference, probability_below
from .derived import Derived
from .likelihood import Likelihood
from .losses import Loss
from .mixture import Local, Mixture, batch
from .nodes import Nodes
from .posterior import MixturePosterior, Posterior


@dataclass(frozen=True)
class Bayesian(JointInference):
    nodes: Nodes

    @classmethod
    def of(cls, prior: ConjugatePrior, likelihood: Likelihood, method: str, parameter: Parameter = 1.0) -> Self:
        if method == "hierarchical" and prior.b == 0 and isinstance(prior.a, Hyperprior):
            cause = "With b = 0 the prior is improper, and the data cannot weigh a."
            raise EstimationError(cause, "prior", "Fix a, or raise b.")
        update = likelihood.update(prior)
        tolerance = max(1e-7, update.least_tolerance) if isinstance(parameter, Hyperprior) else 1e-9
        return cls(Nodes(method, prior, update, parameter, tolerance))

    def for_drawing(self) -> Self:
        return replace(self, nodes=self.nodes.for_drawing())

    @property
    def tolerance(self) -> float:
        return self.nodes.tolerance

    @property
    def posterior(self) -> Posterior:
        return MixturePosterior(self.nodes)

    def rate(self, loss: Loss) -> Approx:
        return self.nodes.estimate(loss)

    def rate_limit(self, confidence: Array, upper: bool) -> Approx:
        return self.nodes.quantile(probability_below(confidence, upper))

    def limit(self, figure: Derived, confidence: Array, upper: bool) -> Approx:
        return self.nodes.quantile(probability_below(confidence, upper), figure)

    def mean(self, figure: Derived) -> Approx:
        def of_mixture(mixture: Mixture) -> Local:
            return mixture.mean(figure.at(mixture.distribution.mean_log(), mixture.parameter))

        return self.nodes.compute(of_mixture, IDENTITY.size)

    def parameter(self, link: Link = LOG) -> Approx:
        fixed = self.nodes.parameter
        if not isinstance(fixed, Hyperprior):
            return Approx(floats([fixed if link is LOG else np.log(fixed)]))
        return self.nodes.compute(lambda mixture: mixture.mean(link.value(np.log(mixture.parameter))), link.size)

    def parameter_limit(self, confidence: Array, upper: bool, link: Link = LOG) -> Approx:
        if not isinstance(self.nodes.parameter, Hyperprior):
            return self.parameter(link)
        p = batch(probability_below(confidence, upper))
        return self.nodes.compute(lambda mixture: mixture.parameter_quantile(p, link), link.size, slack=10)
