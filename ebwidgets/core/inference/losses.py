"""Loss functions. Each has a rule that turns a posterior into one estimate."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from ..basics.arguments import choice, finite
from ..basics.arrays import Array
from ..basics.errors import EstimationError
from ..basics.values import Value
from .mixture import Local, Mixture


@dataclass(frozen=True)
class Rule(ABC):
    label: str
    formula: str
    """With {0} for the quantity that is estimated."""

    @property
    def lowest_power(self) -> float:
        """Of the moments that the estimate needs."""
        return 0.0

    @abstractmethod
    def of_mixture(self, mixture: Mixture) -> Local: ...

    @abstractmethod
    def of_draws(self, x: Array) -> float: ...


@dataclass(frozen=True)
class _RatioOfMoments(Rule):
    """(E xᵖ / E x^q)^(1 / (p − q))."""

    p: float
    q: float

    @property
    def lowest_power(self) -> float:
        return min(self.p, self.q)

    def of_mixture(self, mixture: Mixture) -> Local:
        top, bottom = mixture.log_moment(self.p), mixture.log_moment(self.q)
        value = np.exp((top.value - bottom.value) / (self.p - self.q))
        return Local(value, value * (top.influence - bottom.influence) / (self.p - self.q))

    def of_draws(self, x: Array) -> float:
        relative = x / x.mean()
        ratio = np.mean(relative**self.p) / np.mean(relative**self.q)
        return float(x.mean() * ratio ** (1 / (self.p - self.q)))


class _Median(Rule):
    def of_mixture(self, mixture: Mixture) -> Local:
        return mixture.quantile(np.array(0.5))

    def of_draws(self, x: Array) -> float:
        return float(np.median(x))


@dataclass(frozen=True)
class _Linex(Rule):
    """−ln E exp(−kx) / k."""

    k: float

    def of_mixture(self, mixture: Mixture) -> Local:
        log_mean = mixture.log_mean(mixture.distribution.log_laplace(self.k))
        return Local(-log_mean.value / self.k, -log_mean.influence / self.k)

    def of_draws(self, x: Array) -> float:
        top = np.max(-self.k * x)
        return float(-(top + np.log1p(np.mean(np.expm1(-self.k * x - top)))) / self.k)


_NAMED_RULES = {
    "squared": _RatioOfMoments("squared loss", "E[{0}]", 1, 0),
    "entropy": _RatioOfMoments("entropy loss", "1 / E[1/{0}]", 0, -1),
    "precautionary": _RatioOfMoments("precautionary loss", "√E[{0}²]", 2, 0),
    "absolute": _Median("absolute loss", "median of {0}"),
}


@dataclass(frozen=True, repr=False)
class Loss(Value):
    @abstractmethod
    def _rule(self) -> Rule: ...


@dataclass(frozen=True, repr=False)
class NamedLoss(Loss):
    """One that is given by its name alone."""

    _name: str

    def _rule(self) -> Rule:
        return _NAMED_RULES[self._name]

    def __str__(self) -> str:
        return self._name

    def __repr__(self) -> str:
        return repr(self._name)


@dataclass(frozen=True, repr=False)
class WeightedLoss(Loss):
    """The loss xˡ (δ − x)² / δ², whose estimate δ is E xˡ⁺² / E xˡ⁺¹. From Wang, Zhu and Li (2007)."""

    l: float  # noqa: E741 (the paper's symbol)

    def __post_init__(self) -> None:
        self._set(l=finite("l", self.l))

    def _rule(self) -> Rule:
        return _RatioOfMoments(f"weighted loss (l = {self.l:g})", "E[{0}ˡ⁺²] / E[{0}ˡ⁺¹]", self.l + 2, self.l + 1)


@dataclass(frozen=True, repr=False)
class GeneralEntropyLoss(Loss):
    """The loss whose estimate is (E x^−q)^(−1/q). With q = 1 it is entropy loss, and with q = −1 gives the mean."""

    q: float

    def __post_init__(self) -> None:
        self._set(q=finite("q", self.q))
        if abs(self.q) < 1e-4:
            raise EstimationError("q must be at least 0.0001 away from 0, where the loss vanishes.", "q")

    def _rule(self) -> Rule:
        return _RatioOfMoments(f"general entropy loss (q = {self.q:g})", "E[{0}^−q]^(−1/q)", 0, -self.q)


@dataclass(frozen=True, repr=False)
class LinexLoss(Loss):
    """The loss whose estimate is −ln E exp(−kx) / k. With k > 0, an overestimate of x costs more."""

    k: float

    def __post_init__(self) -> None:
        self._set(k=finite("k", self.k))
        if self.k == 0:
            raise EstimationError("k cannot be 0, where the loss vanishes.", "k", "Use squared loss, its limit.")

    def _rule(self) -> Rule:
        return _Linex(f"LINEX loss (k = {self.k:g})", "−ln E[exp(−k {0})] / k", self.k)


NAMED_LOSSES = {name: NamedLoss(name) for name in _NAMED_RULES}
SQUARED = NAMED_LOSSES["squared"]
ABSOLUTE = NAMED_LOSSES["absolute"]


def as_loss(loss: object) -> Loss:
    return loss if isinstance(loss, Loss) else NAMED_LOSSES[choice("loss", loss, NAMED_LOSSES)]


def rule_of(loss: str | Loss) -> Rule:
    return as_loss(loss)._rule()
