"""The part of each model parameter's range that is integrated over.

It starts where the prior and the likelihood both put the parameter, and widens until the posterior dies out inside it.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np

from ..basics.arrays import Array, floats
from ..numerics.quadrature import Axis, Grid, Span
from ..priors.hyperpriors import Hyperprior, Parameter, likely_range, log_tilt, range_of, span_of
from .mixture import PARAMETER_NODES, Mixture
from .parameters import ParameterPriors, Parameters

_NEGLIGIBLE = 3e-7
_RULED_OUT = 17
"""A drop in the log of a density. For a normal one it is nearly six standard deviations."""
_SCANNED = 17
_MOST_SCANS = 8


class Window(NamedTuple):
    prior: Parameter
    low: float
    high: float

    @classmethod
    def of(cls, prior: Parameter) -> Self:
        return cls(prior, *(likely_range(prior) if isinstance(prior, Hyperprior) else (prior, prior)))

    @property
    def _is_linear(self) -> bool:
        """A range that reaches 0 has no log."""
        return range_of(self.prior)[0] == 0

    def points(self, count: int) -> Array:
        if self.low == self.high:
            return floats([self.low])
        return (np.linspace if self._is_linear else np.geomspace)(self.low, self.high, count)

    def axis(self, panels: int) -> Axis:
        span = span_of(self.prior)
        if not isinstance(span, Span):
            return Axis(span)
        span = span._replace(low=self.low, high=self.high)
        return Axis.linear(span, panels) if self._is_linear else Axis.graded(span, panels)

    def cut_to(self, points: Array, drops: Array) -> Self:
        """To where the log density, which is known at the points, has dropped enough."""
        inside = np.flatnonzero(drops < _RULED_OUT)

        def end(last_inside: int, outward: int) -> float:
            outside = last_inside + outward
            if not 0 <= outside < len(points):
                return float(points[last_inside])
            # About a peak, the root of the drop is nearly straight. But a narrow peak can hide between two points.
            near, far = np.sqrt(drops[[last_inside, outside]])
            share = (math.sqrt(_RULED_OUT) - near) / (far - near) if len(inside) > 4 and far < np.inf else 1
            return float(points[last_inside] + min(share + 0.2, 1) * (points[outside] - points[last_inside]))

        return self._replace(low=end(inside[0], -1), high=end(inside[-1], 1))

    def widened(self, at_low: bool, at_high: bool) -> Self:
        """By half its width, at either end."""
        whole = span_of(self.prior)
        assert isinstance(whole, Span)
        if self._is_linear:
            half = (self.high - self.low) / 2
            low, high = self.low - half, self.high + half
        else:
            half = math.sqrt(self.high / self.low)
            low, high = self.low / half, self.high * half
        return self._replace(
            low=max(low, whole.low) if at_low else self.low, high=min(high, whole.high) if at_high else self.high
        )


Windows = tuple[Window, ...]


def narrowed(priors: ParameterPriors, profile: Callable[[Parameters], Array | float]) -> Windows:
    """Many failures make a narrow peak, which quadrature is slow to find. A coarse scan closes in on it."""
    windows = tuple(map(Window.of, priors))
    for _ in range(_MOST_SCANS):
        points = [window.points(_SCANNED) for window in windows]
        values = Parameters.crossed(*points)
        logs = np.zeros(np.broadcast(*values).shape) + profile(values) + sum(map(log_tilt, priors, values))
        logs = np.fmax(logs, -np.inf)
        if not np.isfinite(logs.max()):
            break
        drops = [logs.max() - logs.max(axis=1), logs.max() - logs.max(axis=0)]
        windows = tuple(map(Window.cut_to, windows, points, drops))
        if all(len(each) == 1 or np.sum(each < _RULED_OUT) > _SCANNED / 3 for each in drops):
            break
    return windows


def density_of_log(mixture: Mixture, place: int) -> tuple[Array, Array]:
    """The nodes of an uncertain model parameter, and the posterior density of its log at each."""
    axis = mixture.parameter_nodes.axes[place]
    assert isinstance(axis.span, Span)
    values, span_weights = axis.rule
    weights = np.moveaxis(mixture.weights, PARAMETER_NODES[place], 0).reshape(len(values), -1).sum(axis=1)
    return values, weights / span_weights * axis.span.density(values) * values


def widened(windows: Windows, mixture: Mixture) -> Windows:
    """The same windows, if they are wide enough for the mixture."""

    def one(place: int, window: Window) -> Window:
        whole = span_of(window.prior)
        if not isinstance(whole, Span) or (window.low, window.high) == whole[:2]:
            return window
        values, density = density_of_log(mixture, place)
        is_linear = mixture.parameter_nodes.axes[place].is_linear
        width = (window.high - window.low) / values if is_linear else math.log(window.high / window.low)
        return window.widened(*(density * width)[[0, -1]] > max(_NEGLIGIBLE, mixture.tolerance / 10))

    return tuple(one(place, window) for place, window in enumerate(windows))


def worth_keeping(axes: Grid, coarse: Mixture) -> Array:
    """Which nodes of a finer grid lie between coarse ones that have weight. Often two thirds lie off a ridge."""
    weights = np.abs(coarse.weights).sum(axis=(0, 1, 2))
    ordered = np.sort(weights, axis=None)
    has_weight: Array = weights >= ordered[np.searchsorted(np.cumsum(ordered), coarse.tolerance / 100)]
    for place, (axis, coarse_axis) in enumerate(zip(axes, coarse.parameter_nodes.axes, strict=True)):
        above = np.searchsorted(coarse_axis.rule[0], axis.rule[0])
        has_weight = has_weight.take(above - 1, place, mode="clip") | has_weight.take(above, place, mode="clip")
    return has_weight
