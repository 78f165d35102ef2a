"""A chart as plain values. Both renderers draw it on straight axes, from the positions and ticks given here."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..core.basics.arrays import Array, floats
from ..core.basics.formats import brief, percent
from ..core.data.stress import StressScale
from ..core.models.family import Family
from .markup import Node

COLOURS = {
    "blue": "#0072b2",
    "orange": "#c85200",
    "green": "#00875f",
    "purple": "#b4508c",
    "gold": "#a87400",
    "grey": "#666666",
}
"""After Okabe and Ito's palette for colour blindness, darkened for white paper. The stylesheet has a dark set."""
PALETTE = tuple(COLOURS)
Style = Literal["solid", "dashed", "dotted", "dash_dotted", "bar", "points", "diamonds", "ticks"]
LINE_STYLES: tuple[Style, ...] = ("solid", "dashed", "dash_dotted", "dotted")
POINT_STYLES: tuple[Style, ...] = ("points", "diamonds", "ticks")
Kind = Literal["linear", "log", "percent", "paper"]
_PAPER_MARKS = (0.999, 0.99, 0.9, 0.5, 0.2, 0.1, 0.05, 0.02, *(10.0**-n for n in range(2, 16)))


def _step(span: float, count: int) -> float:
    rough = span / count
    decade = 10.0 ** math.floor(math.log10(rough))
    return next(decade * m for m in (1, 2, 5, 10) if decade * m >= rough * 0.999)


@dataclass(frozen=True)
class Scale:
    label: str
    low: float
    high: float
    kind: Kind = "linear"
    count: int = 6
    """The most intervals between ticks."""
    family: Family | None = None
    """For probability paper: the family whose distributions are straight lines on it."""
    law: StressScale | None = None
    """For an axis of stress on which the log of life is straight. Its ticks are at round stresses."""
    names: Sequence[str] = ()
    """For an axis of categories, which stand at 0, 1, 2 and so on."""

    @classmethod
    def around(cls, label: str, values: Iterable[ArrayLike], kind: Kind = "linear", count: int = 6) -> "Scale":
        """A scale that ends on round numbers, which also keeps it still while a slider moves."""
        every = np.concatenate([floats(part).ravel() for part in values])
        every = every[(np.abs(every) < 1e300) & ((every > 1e-300) | (kind != "log"))]
        low, high = (float(every.min()), float(every.max())) if len(every) else (1.0, 1.0)
        if kind == "log" and high > 5 * low:
            marks = [
                m * 10.0**n
                for n in range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
                for m in (1, 2, 5)
            ]
            return cls(
                label,
                max(m for m in marks if m <= low * 1.001),
                min(m for m in marks if m >= high / 1.001),
                kind,
                count,
            )
        if high - low < 1e-12 * abs(high) or high == low:
            low -= 0.01 * abs(low) or 1.0
        step = _step(high - low, count)
        ends = math.floor(low / step + 1e-6) * step, math.ceil(high / step - 1e-6) * step
        return cls(label, *ends, "linear" if kind == "log" else kind, count)

    def position(self, values: ArrayLike) -> Array:
        """Finite, or NaN for a value that has no place, such as 0 on a log scale."""
        with np.errstate(all="ignore"):
            placed = self._transformed(floats(values))
        low, high = self.ends
        return np.where(np.isfinite(placed), np.clip(placed, 21 * low - 20 * high, 21 * high - 20 * low), np.nan)

    def _transformed(self, values: Array) -> Array:
        if self.law:
            return self.law.x(values)
        if self.family:
            return floats(self.family.standard_value(np.log(-np.log1p(-values))) / np.log(10))
        return np.log10(values) if self.kind == "log" else values

    def value_at(self, position: float) -> float:
        """The inverse of `position`, to the accuracy of a picture."""
        values = np.linspace(self.low, self.high, 2001) if self.low <= 0 else np.geomspace(self.low, self.high, 2001)
        positions = self._transformed(values)
        order = np.argsort(positions)
        return float(np.interp(position, positions[order], values[order]))

    def taking_in(self, values: Iterable[Array]) -> "Scale":
        """Widened, if it must be."""
        every = np.concatenate([[self.low, self.high], *values])
        every = every[np.isfinite(self.position(every))]
        if self.names or self.law or (every.min(), every.max()) == (self.low, self.high):
            return self
        if self.kind == "paper":
            return replace(self, low=float(every.min()), high=float(every.max()))
        return Scale.around(self.label, [every], self.kind, self.count)

    @cached_property
    def ends(self) -> tuple[float, float]:
        low, high = self._transformed(floats([self.low, self.high])).tolist()
        return low, high

    @property
    def padded_ends(self) -> tuple[float, float]:
        """With room for a line or a mark at the far end."""
        low, high = self.ends
        return low, high + 0.03 * (high - low)

    def text(self, value: float) -> str:
        if self.kind in ("percent", "paper"):
            return percent(value, 3)
        extra = (
            math.log10(abs(value) / (self.high - self.low))
            if self.kind == "linear" and 0 < abs(value) < math.inf
            else 0
        )
        return brief(value, 3 + int(0.5 < value < 1) + max(0, round(extra)))

    @cached_property
    def ticks(self) -> dict[float, str]:
        """Labels by position."""
        if self.names:
            return {float(position): name for position, name in enumerate(self.names)}
        if self.kind == "paper":
            marks = [mark for mark in _PAPER_MARKS if self.low <= mark <= self.high]
            marks = marks if len(marks) < 10 else [m for m in marks if m not in (0.99, 0.2, 0.05, 0.02)]
        elif self.kind == "log":
            marks = self._log_marks()
        else:
            step = _step(self.high - self.low, self.count + 1)
            marks = [
                n * step for n in range(math.ceil(self.low / step - 1e-6), math.floor(self.high / step + 1e-6) + 1)
            ]
        labels = [_percent(m) if self.kind in ("percent", "paper") else brief(m, 13) for m in marks]
        if self.kind in ("log", "linear") and (max(map(abs, marks)) >= 1e6 or any("e" in label for label in labels)):
            labels = [_scientific(mark) for mark in marks]
        return dict(zip(self.position(marks).tolist(), labels, strict=True))

    def _log_marks(self) -> list[float]:
        decades = range(math.floor(self.ends[0]), math.ceil(self.ends[1]) + 1)
        for multiples in ((1, 2, 5), (1, 3), (1,)):
            marks = [
                x for n in decades for m in multiples if self.low / 1.001 <= (x := m * 10.0**n) <= self.high * 1.001
            ]
            if len(marks) <= self.count + 1:
                break
        return marks[:: math.ceil(len(marks) / (self.count + 1))] if marks else [self.low, self.high]


def _percent(share: float) -> str:
    return f"{100 * share:.6f}".rstrip("0") + "%" if 1e-8 <= share < 1e-4 else percent(share, 6)


def _scientific(value: float) -> str:
    mantissa, exponent = f"{value:.9e}".split("e")
    return f"{mantissa.rstrip('0').rstrip('.')}e{int(exponent)}" if value else "0"


def named_rows(label: str, names: Sequence[str]) -> Scale:
    """From the bottom up. A name that is too long would leave the plot no room."""
    return Scale(label, -0.6, len(names) - 0.4, names=[x if len(x) < 26 else f"{x[:24]}…" for x in names])


class Series(NamedTuple):
    label: str
    """Empty to stay out of the legend."""
    x: Array
    y: Array
    colour: str = "blue"
    style: Style = "solid"
    top: Array | None = None
    """If given, the series is a band from `y` up to this."""
    names: Sequence[str] = ()
    """For the readout of each point, in place of the label."""
    is_guide: bool = False
    """Whether it only marks a place, and so has no values to read, and does not widen an axis."""


def vertical(label: str, x: float, scale: Scale) -> Series:
    return Series(label, floats([x, x]), floats([scale.low, scale.high]), "grey", "dotted", is_guide=True)


def horizontal(label: str, y: float, scale: Scale) -> Series:
    return Series(label, floats([scale.low, scale.high]), floats([y, y]), "grey", "dotted", is_guide=True)


def stairs(edges: Array, heights: Array) -> tuple[Array, Array]:
    return np.repeat(edges, 2)[1:-1], np.repeat(heights, 2)


@dataclass(frozen=True)
class Chart:
    x: Scale
    y: Scale
    series: Sequence[Series]
    caption: str = ""
    handle: float | None = None
    """The mission time, if it can be dragged along x."""
    table: Node | None = None
    """It stands under the chart."""
    exact: Callable[[float], Mapping[str, str]] | None = None
    """The curves' values at any x, in words, by their labels. Without it they are read off the lines."""

    @property
    def description(self) -> str:
        return f"{self.y.label or 'Density'} against {self.x.label[:1].lower()}{self.x.label[1:]}."
