"""What a chart says at the place where the pointer is."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..core.basics.arrays import Array
from .chart import LINE_STYLES, POINT_STYLES, Chart, Scale, Series

_NEAR = 0.015, 0.05
"""How close to a point counts as on it, as shares of the width and the height."""


class Readout(NamedTuple):
    across: float | None
    """Where along x it was read, from 0 to 1. None for a row of categories."""
    heading: str
    lines: list[str]


def _shares(scale: Scale, values: Array) -> Array:
    low, high = scale.padded_ends
    return (scale.position(values) - low) / (high - low)


def _position(scale: Scale, share: float) -> float:
    low, high = scale.padded_ends
    return low + share * (high - low)


def _round_value_at(scale: Scale, share: float) -> float:
    """With no more digits than a pointer can choose."""
    value, beside = (scale.value_at(_position(scale, x)) for x in (share, share + (0.004 if share < 0.5 else -0.004)))
    return round(value, -math.floor(math.log10(abs(beside - value)))) if beside != value else value


def readout(chart: Chart, across: float, up: float) -> Readout:
    """`across` and `up` are shares of the plot's width and height."""
    if chart.y.names:
        row = min(max(round(_position(chart.y, up)), 0), len(chart.y.names) - 1)
        ends = [one.names[-1] for one in chart.series if one.names and round(one.y[0]) == row]
        return Readout(None, chart.y.names[row], ends)
    x = _round_value_at(chart.x, across)
    exact = [f"{label}: {text}" for label, text in chart.exact(x).items()] if chart.exact else []
    lines = [*(exact or _off_the_lines(chart, x)), *_nearest_point(chart, across, up)]
    return Readout(float(_shares(chart.x, np.array(x))), f"{chart.x.label}: {chart.x.text(x)}", lines)


def _off_the_lines(chart: Chart, x: float) -> Iterator[str]:
    """A line with no label goes with the last one that has."""
    found: dict[str, list[str]] = {}
    label = ""
    for one in chart.series:
        if one.style in LINE_STYLES and one.top is None and not one.is_guide and chart.y.label:
            label = one.label or label
            y = _height_at(chart, one, x)
            if math.isfinite(y):
                found.setdefault(label or chart.y.label, []).append(chart.y.text(y))
    return (f"{label}: about {', '.join(texts)}" for label, texts in found.items())


def _height_at(chart: Chart, line: Series, x: float) -> float:
    positions, at = chart.x.position(line.x), float(chart.x.position(x))
    rows = np.flatnonzero((positions[:-1] < at) & (at <= positions[1:]))
    if not len(rows):
        return math.nan
    pair = slice(rows[0], rows[0] + 2)
    with np.errstate(all="ignore"):
        if chart.y.kind in ("log", "paper"):
            return float(np.exp(np.interp(at, positions[pair], np.log(line.y[pair]))))
        return float(np.interp(at, positions[pair], line.y[pair]))


def _nearest_point(chart: Chart, across: float, up: float) -> list[str]:
    nearest, said = 1.0, []
    for one in chart.series:
        if one.style not in POINT_STYLES or not len(one.x):
            continue
        distances = np.hypot((_shares(chart.x, one.x) - across) / _NEAR[0], (_shares(chart.y, one.y) - up) / _NEAR[1])
        row = int(np.argmin(np.nan_to_num(distances, nan=np.inf)))
        if distances[row] < nearest:
            height = f" {chart.y.text(one.y[row])}" if chart.y.label and one.style != "ticks" else ""
            name = one.names[row] if one.names else one.label
            nearest, said = distances[row], [f"{name}:{height} at {chart.x.text(one.x[row])}"]
    return said
