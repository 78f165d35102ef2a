"""Likelihoods of the form rateʳ · factor(θ) · exp(−rate · time(θ)), which every life model here has."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..basics.arrays import Array, floats
from ..basics.errors import EstimationError
from ..numerics.roots import root
from ..numerics.special import log_sum
from ..priors.hyperpriors import Hyperprior, Parameter, range_of

_BINS = 4096


@dataclass(frozen=True)
class Likelihood:
    failures: float | Array
    log_time: Callable[[Array], Array]
    log_factor: Callable[[Array], Array] = np.zeros_like

    @classmethod
    def constant(cls, failures: float | Array, time: float) -> "Likelihood":
        return cls(failures, lambda theta: np.full_like(theta, np.log(time)))

    @classmethod
    def weibull(cls, time: Array, failed: Array, count: Array, reference: float) -> "Likelihood":
        """θ is the shape. Every failure must come after time 0."""
        aged = time > 0
        logs, failed, count = np.log(time[aged] / reference), failed[aged], floats(count[aged])
        failures, failure_logs = float(count[failed].sum()), float(count[failed] @ logs[failed])
        if len(logs) > 2 * _BINS:
            logs, count = _condensed(logs, count)
        return cls(
            failures,
            lambda k: log_sum(k[..., None] * logs, count * reference),
            lambda k: failures * np.log(k) + (k - 1) * failure_logs,
        )

    def time(self, theta: float) -> float:
        return float(np.exp(self.log_time(floats(theta))))

    def profile(self, log_theta: Array | float) -> Array:
        """The log likelihood of θ at its best rate, up to a constant."""
        theta = np.asarray(np.exp(log_theta))
        logs: Array = self.log_factor(theta) - self.failures * self.log_time(theta)
        return logs

    def slope(self, log_theta: float) -> float:
        # A complex step differentiates without the cancellation of a difference.
        return float(self.profile(np.array(log_theta + 1e-30j)).imag * 1e30)

    @cached_property
    def best_log_theta(self) -> float:
        if (best := root(lambda x: -self.slope(x), 0.0, reach=300)) is None:
            raise EstimationError("The likelihood has no maximum.", "method", cure="Use a Bayesian method.")
        return best

    def leaves_open(self, theta: Parameter) -> bool:
        """Whether an end of the range for θ lies within the data's 95% likelihood interval, or the wrong side of it."""
        if not isinstance(theta, Hyperprior):
            return False
        profile = self.profile(np.log(np.geomspace(*range_of(theta), 65)))
        return bool(profile.max() - max(profile[0], profile[-1]) < 1.92)

    def of_rate(self, rate: Array, theta: Parameter) -> Array:
        """The log likelihood of each rate, at the best θ in a range."""
        thetas = np.geomspace(*range_of(theta), 300 if isinstance(theta, Hyperprior) else 1)
        logs = self.log_factor(thetas) - rate[:, None] * np.exp(self.log_time(thetas))
        return floats(self.failures * np.log(rate) + logs.max(axis=1))


def _condensed(values: Array, weights: Array) -> tuple[Array, Array]:
    """Two points for each narrow bin, with its weight, mean and variance, so that long data cost one pass."""
    width = np.ptp(values) / _BINS or 1.0
    bins, offsets = np.divmod(values - values.min(), width)
    total, first, second = (np.bincount(bins.astype(np.intp), weights * offsets**n) for n in range(3))
    used = np.flatnonzero(total)
    mean = first[used] / total[used]
    spread = np.sqrt(np.maximum(second[used] / total[used] - mean**2, 0))
    centre = values.min() + used * width + mean
    return np.concatenate([centre - spread, centre + spread]), np.tile(total[used] / 2, 2)
