"""The part of a model parameter's range that is integrated over. It widens until the posterior dies out inside it."""

import math

from ..basics.arrays import Array
from ..numerics.quadrature import Span
from ..priors.hyperpriors import Hyperprior, Parameter, likely_range, span_of
from .mixture import Mixture

_NEGLIGIBLE = 3e-7


def first_window(parameter: Parameter, from_data: tuple[float, float] | None) -> Span | float:
    """Where the prior, and the data if they say, both put the parameter."""
    span = span_of(parameter)
    if not isinstance(parameter, Hyperprior) or not isinstance(span, Span):
        return span
    low, high = likely_range(parameter)
    if from_data and from_data[0] < high and from_data[1] > low:
        low, high = max(low, from_data[0]), min(high, from_data[1])
    return span._replace(low=low, high=high)


def density_of_log(mixture: Mixture) -> tuple[Array, Array]:
    """The nodes of an uncertain model parameter, and the posterior density of its log at each."""
    span, (values, span_weights) = mixture.parameter_axis.span, mixture.parameter_axis.rule
    assert isinstance(span, Span)
    return values, mixture.weights.sum(axis=(0, 1, 2)) / span_weights * span.density(values) * values


def widened(parameter: Parameter, mixture: Mixture) -> Span | None:
    """None if the mixture's window is wide enough."""
    whole, window = span_of(parameter), mixture.parameter_axis.span
    if not isinstance(whole, Span) or not isinstance(window, Span) or window[:2] == whole[:2]:
        return None
    ratio = window.high / window.low
    at_low, at_high = density_of_log(mixture)[1][[0, -1]] * math.log(ratio) > max(_NEGLIGIBLE, mixture.tolerance / 10)
    low = max(window.low / math.sqrt(ratio), whole.low) if at_low else window.low
    high = min(window.high * math.sqrt(ratio), whole.high) if at_high else window.high
    return None if (low, high) == window[:2] else window._replace(low=low, high=high)
