"""Adaptive Gauss-Legendre quadrature on a product of ranges.

Each axis is a row of panels. The last Legendre coefficients of the integrand on a panel
estimate the error there, and panels are refined until the errors add up to little enough.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
from numpy.polynomial import legendre

from ..basics.arrays import Array, floats
from .approx import Approx

MOST_TERMS = 1_500_000
_MOST_ROUNDS = 80
_FULL_SIZE = 16
_ROOT_POWER = 4


class Span(NamedTuple):
    """A range to integrate over, with the density that weighs it."""

    low: float
    high: float
    density: Callable[[Array], Array]


class _Rule(NamedTuple):
    nodes: Array
    weights: Array
    coefficients: Array
    """Takes a panel's weighted terms to the Legendre coefficients of their integrand."""


@cache
def _rule(size: int) -> _Rule:
    nodes, weights = legendre.leggauss(size)
    return _Rule(nodes, weights, legendre.legvander(nodes, size - 1) * (2 * np.arange(size) + 1))


class Panel(NamedTuple):
    """Part of a range.

    Integrands here are singular only at or left of 0. So a logarithmic panel suits any range above 0,
    and a "root" panel, with x ∝ u⁴, flattens a singularity at 0 itself. A "linear" panel is for an integrand that is
    smooth at 0, and an "even" one is a first try with few nodes.
    """

    low: float
    high: float
    size: int = _FULL_SIZE
    spacing: Literal["even", "linear", "log", "root"] = "log"

    @lru_cache(maxsize=512)  # noqa: B019 (a panel is a few numbers, and most recur with every move of a slider)
    def nodes(self) -> tuple[Array, Array]:
        rule = _rule(self.size)
        u, du = (rule.nodes + 1) / 2, rule.weights / 2
        if self.spacing in ("even", "linear"):
            return self.low + u * (self.high - self.low), du * (self.high - self.low)
        if self.spacing == "root":
            return self.high * u**_ROOT_POWER, du * self.high * _ROOT_POWER * u ** (_ROOT_POWER - 1)
        span = math.log(self.high / self.low)
        x = self.low * np.exp(u * span)
        return x, du * x * span

    def refined(self, error: float) -> tuple["Panel", ...]:
        if self.spacing == "even":
            if self.size < 12 and error < 0.03:
                return (self._replace(size=12),)
            return (Panel(self.low, self.high, spacing="log" if self.low else "root"),)
        if self.spacing == "root":
            return self._replace(high=self.high / 16), Panel(self.high / 16, self.high)
        middle = (self.low + self.high) / 2 if self.spacing == "linear" else math.sqrt(self.low) * math.sqrt(self.high)
        return self._replace(high=middle), self._replace(low=middle)


@dataclass(frozen=True)
class Axis:
    """Nodes and prior weights for one parameter. A fixed parameter has one node and no panels."""

    span: Span | float
    panels: tuple[Panel, ...] = ()

    @classmethod
    def over(cls, span: Span | float, size: int = 6) -> "Axis":
        """The cheapest start, which is enough when the parameter hardly matters."""
        if not isinstance(span, Span):
            return cls(span)
        return cls(span, (Panel(span.low, span.high, size, "even"),))

    @classmethod
    def whole(cls, span: Span | float, *, is_split_at_zero: bool = False) -> "Axis":
        """A start that claims nothing of where the integrand is hard."""
        if not isinstance(span, Span):
            return cls(span)
        panel = Panel(span.low, span.high, spacing="log" if span.low else "root")
        return cls(span, panel.refined(1) if is_split_at_zero and not span.low else (panel,))

    @classmethod
    def graded(cls, span: Span | float, least: int = 3) -> "Axis":
        """A start for an integrand that is known to be hard, which saves rounds.

        It has at `least` so many panels, unless the range is narrow.
        """
        if not isinstance(span, Span):
            return cls(span)
        whole = Panel(span.low, span.high, spacing="log" if span.low else "root")
        if not span.low:
            first, second = whole.refined(1)
            return cls(span, (*first.refined(1), second))
        width = math.log(whole.high / whole.low)
        count = min(max(math.ceil(width / 1.4), min(least, math.ceil(width / 0.45))), 12)
        edges = [*(whole.low * math.exp(width * i / count) for i in range(count)), whole.high]
        return cls(span, tuple(Panel(low, high) for low, high in pairwise(edges)))

    @classmethod
    def linear(cls, span: Span, count: int) -> "Axis":
        edges = np.linspace(span.low, span.high, count + 1).tolist()
        return cls(span, tuple(Panel(low, high, spacing="linear") for low, high in pairwise(edges)))

    @property
    def size(self) -> int:
        return sum(panel.size for panel in self.panels) or 1

    @property
    def is_linear(self) -> bool:
        return self.panels[0].spacing == "linear"

    @property
    def is_plain(self) -> bool:
        """Whether one polynomial serves the whole range."""
        return all(panel.spacing == "even" for panel in self.panels)

    def gathering(self, x: Array) -> Array:
        """The matrix that moves weights at `x` to this plain axis's nodes, and keeps every polynomial's sum."""
        if not self.panels:
            return np.ones((1, 1))
        low, high, size, _ = self.panels[0]
        rule = _rule(size)
        powers = legendre.legvander(2 * (x - low) / (high - low) - 1, size - 1)
        return floats((rule.weights / 2)[:, None] * rule.coefficients @ powers.T)

    @property
    def even_weights(self) -> Array:
        return _rule(self.panels[0].size).weights / 2 if self.panels else np.ones(1)

    @cached_property
    def rule(self) -> tuple[Array, Array]:
        """Nodes and weights."""
        if not isinstance(self.span, Span):
            return np.array([self.span]), np.ones(1)
        x, dx = map(np.concatenate, zip(*(panel.nodes() for panel in self.panels), strict=True))
        return x, dx * self.span.density(x)

    def errors(self, terms: Array) -> Array:
        """The error on each panel, from terms of shape (batch, nodes). All panels of an axis have one size."""
        size = self.panels[0].size
        last = np.abs(terms.reshape(-1, size) @ _rule(size).coefficients[:, -4:])
        before, tail = last[:, 0] + last[:, 1], last[:, 2] + last[:, 3]
        # Gauss nodes integrate twice the degree that they resolve: credit a little of the decay that is seen.
        decay = np.minimum(tail / (before + 1e-300), 1).reshape(len(terms), -1)
        power, least = _credits(self.panels)
        errors: Array = (tail.reshape(decay.shape) * np.maximum(decay**power, least)).max(axis=0)
        return errors

    def refined(self, errors: Array, allowed: float) -> "Axis":
        if not (errors > allowed).any():
            return self
        parts = (p.refined(e) if e > allowed else (p,) for p, e in zip(self.panels, errors, strict=True))
        return Axis(self.span, tuple(panel for part in parts for panel in part))

    def share_below(self, log_x: Array) -> tuple[Array, Array]:
        """The share of each node's term that lies below exp(`log_x`), and its derivative.

        The nodes run along the last dimension. The panels must be all logarithmic, or all linear.
        """
        rule = _rule(_FULL_SIZE)
        low, high = floats([panel[:2] for panel in self.panels]).T
        if self.is_linear:
            position = per_log = np.exp(log_x)
        else:
            low, high, position, per_log = np.log(low), np.log(high), log_x, floats(1)
        u = 2 * (position - low) / (high - low) - 1
        powers = legendre.legvander(np.clip(u, -1, 1), _FULL_SIZE)
        share = powers @ _antiderivative()
        slope = powers[..., :-1] @ rule.coefficients.T * ((np.abs(u) <= 1) * per_log / (high - low))[..., None]
        shape = (*log_x.shape[:-1], -1)
        return share.reshape(shape), slope.reshape(shape)


@lru_cache(maxsize=512)
def _credits(panels: tuple[Panel, ...]) -> Array:
    """For each panel, the power of the decay that is credited and the least that it can come to."""
    return floats([(4, 1e-3) if panel.spacing in ("linear", "log") else (2, 0.02) for panel in panels]).T


@cache
def _antiderivative() -> Array:
    return legendre.legint(_rule(_FULL_SIZE).coefficients.T, lbnd=-1) / 2


Grid = tuple[Axis, ...]


class Integral(NamedTuple):
    """A value from one grid."""

    value: Array
    terms: Array
    """Of shape (batch, *grid), and scaled so that an error in their sum is the relative error of the value."""
    node_error: float = 0.0
    """The relative error that the nodes themselves bring, which no finer grid removes."""


def converge(
    grid: Grid, integrate: Callable[[Grid], Integral], tolerance: float, most_nodes: float = math.inf
) -> tuple[Approx, Grid]:
    """Refine the grid until a value is accurate, or the grid is too large."""
    for _ in range(_MOST_ROUNDS):
        integral = integrate(grid)
        panels = sum(len(axis.panels) for axis in grid)
        if not panels:
            return Approx(integral.value, integral.node_error), grid
        errors = _panel_errors(grid, integral.terms)
        total = float(np.concatenate(errors).sum())
        if total <= tolerance:
            break
        finer = _finer(grid, errors, tolerance / panels, min(most_nodes, MOST_TERMS / len(integral.terms)))
        if finer == grid:
            break
        grid = finer
    return Approx(integral.value, math.inf if math.isnan(total) else total + integral.node_error), grid


def _finer(grid: Grid, errors: list[Array], allowed: float, most_nodes: float) -> Grid:
    """With every panel refined whose error is too large or, if there is no room for that, with only the worst."""
    worst = float(np.concatenate(errors).max())
    for threshold in (allowed, max(allowed, worst / 30), max(allowed, worst / 1.01)):
        finer = tuple(axis.refined(error, threshold) for axis, error in zip(grid, errors, strict=True))
        if size_of(finer) <= most_nodes:
            return finer
    return grid


def _panel_errors(grid: Grid, terms: Array) -> list[Array]:
    """For each axis, the error on each panel, with the other axes summed out."""
    errors = []
    for dimension, axis in enumerate(grid, start=1):
        others = tuple(other for other in range(1, terms.ndim) if other != dimension)
        errors.append(axis.errors(terms.sum(axis=others)) if axis.panels else np.zeros(0))
    return errors


def size_of(grid: Sequence[Axis]) -> int:
    return math.prod(axis.size for axis in grid)
