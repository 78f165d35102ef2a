"""Loss functions, each of which turns a posterior into one estimate."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from ..basics.arguments import choice, finite
from ..basics.arrays import Array
from ..basics.errors import EstimationError
from ..basics.values import Value, arguments_of
from .mixture import Local, Mixture


@dataclass(frozen=True, repr=False)
class Loss(Value, ABC):
    def __post_init__(self) -> None:
        self._set(**{name: finite(name, value) for name, value in arguments_of(self).items()})

    @property
    @abstractmethod
    def label(self) -> str: ...

    @property
    def lowest_power(self) -> float:
        """The lowest moment that the estimate needs."""
        return 0.0

    @abstractmethod
    def apply(self, mixture: Mixture) -> Local: ...

    @abstractmethod
    def of_draws(self, x: Array) -> float: ...


class _MomentLoss(Loss):
    """A loss whose estimate is (E xᵖ / E x^q)^(1 / (p − q))."""

    @property
    @abstractmethod
    def powers(self) -> tuple[float, float]: ...

    @property
    def lowest_power(self) -> float:
        return min(self.powers)

    def apply(self, mixture: Mixture) -> Local:
        p, q = self.powers
        top, bottom = (
            mixture.log_mean(mixture.distribution.log_moment(k)) if k else Local(np.zeros(1)) for k in (p, q)
        )
        value = np.exp((top.value - bottom.value) / (p - q))
        return Local(value, value * (top.influence - bottom.influence) / (p - q))

    def of_draws(self, x: Array) -> float:
        p, q = self.powers
        relative = x / x.mean()
        return float(x.mean() * (np.mean(relative**p) / np.mean(relative**q)) ** (1 / (p - q)))


class _Squared(_MomentLoss):
    label, powers = "squared loss", (1, 0)


class _Entropy(_MomentLoss):
    label, powers = "entropy loss", (0, -1)


class _Precautionary(_MomentLoss):
    label, powers = "precautionary loss", (2, 0)


class _Absolute(Loss):
    label = "absolute loss"

    def apply(self, mixture: Mixture) -> Local:
        return mixture.quantile(np.array(0.5))

    def of_draws(self, x: Array) -> float:
        return float(np.median(x))


@dataclass(frozen=True, repr=False)
class WeightedLoss(_MomentLoss):
    """The loss xˡ (δ − x)² / δ², whose estimate δ is E xˡ⁺² / E xˡ⁺¹. From Wang, Zhu and Li (2007)."""

    l: float  # noqa: E741 (the paper's symbol)

    @property
    def label(self) -> str:
        return f"weighted loss (l = {self.l:g})"

    @property
    def powers(self) -> tuple[float, float]:
        return self.l + 2, self.l + 1


@dataclass(frozen=True, repr=False)
class GeneralEntropyLoss(_MomentLoss):
    """The loss whose estimate is (E x^−q)^(−1/q). With q = 1 it is entropy loss, and with q = −1 gives the mean."""

    q: float

    def __post_init__(self) -> None:
        super().__post_init__()
        if abs(self.q) < 1e-4:
            raise EstimationError("q must be at least 0.0001 away from 0, where the loss vanishes.", "q")

    @property
    def label(self) -> str:
        return f"general entropy loss (q = {self.q:g})"

    @property
    def powers(self) -> tuple[float, float]:
        return 0, -self.q


@dataclass(frozen=True, repr=False)
class LinexLoss(Loss):
    """The loss whose estimate is −ln E exp(−kx) / k. With k > 0, an overestimate of x costs more."""

    k: float

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.k == 0:
            raise EstimationError("k cannot be 0, where the loss vanishes.", "k", cure="Use squared loss, its limit.")

    @property
    def label(self) -> str:
        return f"LINEX loss (k = {self.k:g})"

    def apply(self, mixture: Mixture) -> Local:
        log_mean = mixture.log_mean(mixture.distribution.log_laplace(self.k))
        return Local(-log_mean.value / self.k, -log_mean.influence / self.k)

    def of_draws(self, x: Array) -> float:
        top = np.max(-self.k * x)
        return float(-(top + np.log1p(np.mean(np.expm1(-self.k * x - top)))) / self.k)


NAMED_LOSSES: dict[str, Loss] = {
    "squared": _Squared(),
    "entropy": _Entropy(),
    "precautionary": _Precautionary(),
    "absolute": _Absolute(),
}
SQUARED = NAMED_LOSSES["squared"]


def as_loss(loss: object) -> Loss:
    return loss if isinstance(loss, Loss) else NAMED_LOSSES[choice("loss", loss, NAMED_LOSSES)]
