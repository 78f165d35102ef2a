"""Hierarchical pooling. Each past test has a rate, or a reliability, of its own, drawn from one prior.

The prior's a and b are then weighed by their hyperpriors times every past test's marginal likelihood.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from ..basics.arrays import Array, floats
from ..basics.memo import Memo
from ..numerics.gauss import GaussRule, gauss_rule
from ..numerics.quadrature import Axis, Grid, Integral, converge
from ..numerics.special import log_rising_excess
from .hyperpriors import LogUniform, Parameter, span_of
from .past_tests import PastTests

_FEWEST_FAILURES, _MOST_FAILURES = 0.2, 100.0
"""Of a default range. With 100, the tests' rates are within 10% of each other. With 0.2 they span decades."""


def default_ranges(tests: PastTests, *, counts_units: bool) -> tuple[Parameter, Parameter]:
    """For a and b. They reach well past every test's own figure, and so do not depend on the time unit."""
    failures = floats([*tests.failures, sum(tests.failures)])
    sizes = floats([*tests.sizes, sum(tests.sizes)])
    if not counts_units:
        mtbf = sizes / (failures + 0.5)
        return LogUniform(_FEWEST_FAILURES, _MOST_FAILURES), LogUniform(mtbf.min() / 100, mtbf.max() * 1000)
    odds = (sizes - failures + 0.5) / (failures + 0.5)
    a, b = (LogUniform(_FEWEST_FAILURES, max(_MOST_FAILURES, 1000 * x.max())) for x in (odds, 1 / odds))
    return a, b


def _summed_log_rising(x: Array, counts: Array) -> Array:
    """Σ ln(x (x + 1) … (x + count − 1)), over the counts."""
    total = np.zeros(x.shape)
    for count, repeats in zip(*np.unique(counts, return_counts=True), strict=True):
        total += repeats * (log_rising_excess(x, count) + count * np.log(x))
    return total


@dataclass(frozen=True)
class Pooling:
    tests: PastTests
    a: Parameter
    b: Parameter
    counts_units: bool

    def log_evidence(self, a: Array, b: Array) -> Array:
        """ln P(the past tests | a, b), up to a constant. The arrays broadcast."""
        failures, sizes = floats(self.tests.failures), floats(self.tests.sizes)
        if self.counts_units:
            own = _summed_log_rising(a, sizes - failures) + _summed_log_rising(b, failures)
            return floats(own - _summed_log_rising(a + b, sizes))
        logs = np.log1p(sizes / b[..., None])
        of_time = a * (logs @ np.ones(len(sizes))) + logs @ failures + failures.sum() * np.log(b)
        return floats(_summed_log_rising(a, failures) - of_time)

    def _log_weights(self, a: Array, b_axis: Axis) -> Array:
        """With a row for each a, but without the hyperprior of a."""
        b, b_weights = b_axis.rule
        return floats(np.log(b_weights) + self.log_evidence(a[:, None], b[None, :]))

    def on_grid(self, grid: Grid) -> tuple[Array, Array, Array]:
        """a, b and their weights, which broadcast."""
        (a, a_weights), b = grid[0].rule, grid[1].rule[0]
        return a[:, None], b[None, :], special.softmax(np.log(a_weights)[:, None] + self._log_weights(a, grid[1]))

    @cached_property
    def _memo(self) -> Memo:
        return Memo(20)

    def grid(self, tolerance: float = 1e-9) -> Grid:
        """For a and b. It resolves their weights and their means, and keeps the far corners for data that conflict."""

        def integral(grid: Grid) -> Integral:
            a, b, weights = self.on_grid(grid)
            return Integral(np.ones(1), np.stack([weights * x / np.sum(weights * x) for x in (1, a, b)]))

        start = Axis.whole(span_of(self.a)), Axis.whole(span_of(self.b))
        return self._memo.get(tolerance, lambda: converge(start, integral, tolerance)[1])

    def rules(self, a_size: int, b_size: int) -> tuple[GaussRule, GaussRule]:
        """In ln a, and in ln b for each a. The weights lie on a ridge, so these need far fewer nodes than a grid."""

        def made() -> tuple[GaussRule, GaussRule]:
            a, b, weights = self.on_grid(self.grid())
            over_a = gauss_rule(np.log(a.ravel()), weights.sum(axis=1), min(a_size, a.size))
            given_a = special.softmax(self._log_weights(np.exp(over_a.points), self.grid()[1]), axis=1)
            return over_a, gauss_rule(np.log(b), given_a, min(b_size, b.size))

        return self._memo.get((a_size, b_size), made)

    def pairs(self, a_size: int = 12, b_size: int = 8) -> tuple[Array, Array, Array]:
        """Flat arrays of a, b and their weights. By default they are good enough for a picture or a note."""
        over_a, over_b = self.rules(a_size, b_size)
        a = np.repeat(np.exp(over_a.points), over_b.points.shape[-1])
        return a, np.exp(over_b.points).ravel(), (over_a.weights[:, None] * over_b.weights).ravel()

    @cached_property
    def means(self) -> tuple[float, float]:
        a, b, weights = self.on_grid(self.grid())
        return float(np.sum(weights * a)), float(np.sum(weights * b))

    @cached_property
    def worth(self) -> tuple[float, float]:
        """The a and b of one prior that is about as wide as this mixture. The means would claim too much."""
        a, b, weights = self.pairs()
        centre = weights @ np.log(a / b)
        variance = weights @ (1 / a + self.counts_units / b + (np.log(a / b) - centre) ** 2)
        own_a = (1 + self.counts_units * np.exp(centre)) / variance
        return float(own_a), float(own_a / np.exp(centre))
