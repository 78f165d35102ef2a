"""Maximum likelihood for the rate alone, with exact limits."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..basics.arrays import Array, floats
from ..numerics.approx import Approx
from ..numerics.links import LOG, Link
from .base import Inference, along, below
from .likelihood import Likelihood
from .losses import Loss
from .mixture import Line, batch


@dataclass(frozen=True)
class ChiSquared(Inference):
    """Maximum likelihood with θ fixed at 1, and exact limits."""

    likelihood: Likelihood
    stopped_at_failure: bool = False

    def rate(self, loss: Loss | None = None) -> Approx:
        return Approx(np.ravel(self.likelihood.failures) / self.likelihood.time(1.0))

    def _along(self, rate: Array, line: Line | None, link: Link) -> Approx:
        return Approx(link.value(along(line, batch(np.log(rate)), batch(floats(1.0)))).ravel() if line else rate)

    def median(self, line: Line | None = None, link: Link = LOG) -> Approx:
        return self._along(self.rate().value, line, link)

    def limit(self, confidence: Array, upper: bool, line: Line | None = None, link: Link = LOG) -> Approx:
        shape = np.ravel(self.likelihood.failures) + (upper and not self.stopped_at_failure)
        expected = np.where(shape > 0, special.gammaincinv(shape, below(confidence, upper)), 0)
        return self._along(expected / self.likelihood.time(1.0), line, link)

    def theta(self, link: Link = LOG) -> Approx:
        return Approx(link.value(np.zeros(1)))

    def theta_limit(self, confidence: Array, upper: bool, link: Link = LOG) -> Approx:
        return self.theta(link)
