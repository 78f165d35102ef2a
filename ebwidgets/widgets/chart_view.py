"""A chart drawn by one bqplot figure, whose marks are made once and then changed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import bqplot as bq
import numpy as np
from ipywidgets import Layout, VBox, Widget

from ..core.basics.arrays import Array, floats
from ..locking import exclusive
from ..present.chart import LINE_STYLES, Chart, Series, Style
from ..present.markup import el
from ..present.readout import readout
from . import fields
from .actions import Action, Payload, action_from
from .chart_markup import colour_of, plot_area
from .control import Control

_LINE_WIDTHS = {"bar": 16.0, "dotted": 1.4}
_MARKERS: dict[Style, dict[str, object]] = {
    "ticks": {"marker": "rectangle", "default_skew": 0.8, "default_size": 14},
    "points": {"default_size": 40},
    "diamonds": {"marker": "diamond", "default_skew": 0, "default_size": 80},
}
_TABLE_HEIGHT = 90


def _set(widget: Widget, **traits: object) -> None:
    """Send only what changed, and in one message, or the browser may draw half of it."""
    with widget.hold_sync():
        for name, value in traits.items():
            old = getattr(widget, name)
            if not (
                np.array_equal(old, value, value.dtype.kind == "f") if isinstance(value, np.ndarray) else old == value
            ):
                setattr(widget, name, value)


def _as_javascript(value: float) -> str:
    """bqplot looks up a tick's label by the text that the browser makes of its value."""
    if value and not 1e-6 <= abs(value) < 1e21:
        return np.format_float_scientific(value, trim="-", exp_digits=1)
    return np.format_float_positional(value + 0.0, trim="-")


def _padded(rows: Sequence[Array]) -> Array:
    longest = max(map(len, rows))
    table = floats([np.append(row, np.repeat(row[-1:], longest - len(row))) for row in rows])
    return table[0] if len(rows) == 1 else table


def _trimmed(line: Series) -> Series:
    """bqplot takes a NaN in y for a gap, but breaks on one in x, and logs errors if a line ends in one."""
    gaps = np.isnan(line.x + line.y)
    end = max(np.flatnonzero(~gaps)[-1:] + 1, default=0)
    return line._replace(x=np.where(gaps, 0, line.x)[:end], y=np.where(gaps, np.nan, line.y)[:end])


class Hover(Action, key="hover"):
    value: str
    """Shares of the width and the height, as "0.2,0.5". Empty when the pointer leaves."""


class SavePicture(Action, key="picture"):
    value: str
    """The file's ending."""


class ChartView(VBox):
    """With `on_drag`, a chart's handle can be dragged."""

    def __init__(self, height: int, on_drag: Callable[[float], None] | None = None) -> None:
        x, y = (bq.LinearScale(min=0, max=1, allow_padding=False) for _ in "xy")
        scales, empty = {"x": x, "y": y}, {"x": np.zeros(0), "y": np.zeros(0)}
        self._axes = (
            bq.Axis(scale=x, label_offset="32px"),
            bq.Axis(scale=y, orientation="vertical", label_offset="46px"),
        )
        self._band = bq.Lines(
            scales=scales, **empty, fill="inside", close_path=True, stroke_width=0, fill_opacities=[0.14]
        )
        self._lines = {
            style: bq.Lines(
                scales=scales,
                **empty,
                line_style="solid" if style == "bar" else style,
                stroke_width=_LINE_WIDTHS.get(style, 2),
            )
            for style in ("bar", *reversed(LINE_STYLES))
        }
        self._points = {
            style: bq.Scatter(scales=scales, **empty, **look, stroke_width=0) for style, look in _MARKERS.items()
        }
        dragging = {"enable_move": True, "restrict_x": True, "update_on_move": True, "apply_clip": False}
        self._handle = bq.Scatter(
            scales=scales,
            **empty,
            **dragging,
            marker="triangle-up",
            colors=["var(--eb-text)"],
            default_size=110,
            drag_size=1.3,
        )
        self.figure = bq.Figure(
            marks=[self._band, *self._lines.values(), *self._points.values(), self._handle],
            axes=list(self._axes),
            layout=Layout(width="100%", height=f"{height}px"),
            min_aspect_ratio=0.01,
            max_aspect_ratio=100,
            padding_y=0,
            display_toolbar=False,
        )
        self.height, self._overlay = height, Control(self._receive)
        self._pointer: tuple[float, ...] = ()
        super().__init__([self.figure, self._overlay], _dom_classes=("eb-chart",))
        self.chart: Chart | None = None
        self._on_drag, self._dragging, self._drawing = on_drag, False, False
        self._handle.on_drag_start(self._start_drag)
        self._handle.on_drag_end(self._end_drag)
        self._handle.observe(self._moved, "x")

    def _receive(self, key: str, value: Payload) -> None:
        match action_from((Hover, SavePicture), key, value):
            case Hover(place):
                self._pointer = tuple(map(float, place.split(","))) if place else ()
                self._draw_overlay()
            case SavePicture(ending) if self.chart:
                from ..io import figures  # It brings in matplotlib.

                figure = figures.drawn(self.chart)
                content = figures.png(figure) if ending == "png" else figures.svg(figure).encode("utf-8", "replace")
                self._overlay.download(f"plot.{ending}", content)

    def _draw_overlay(self) -> None:
        if self.chart is None:
            return
        is_read = self._pointer and not self._dragging and not self.figure._dom_classes
        read = readout(self.chart, *self._pointer) if is_read else None
        downloads = (
            fields.button(SavePicture(ending), ending.upper(), title=f"Download this plot as {ending.upper()}")
            for ending in ("png", "svg")
        )
        self._overlay.show(plot_area(self.chart, self.figure.fig_margin, read), fields.row(*downloads, cls="eb-save"))

    def _start_drag(self, *_: object) -> None:
        self._dragging = True

    @exclusive
    def _moved(self, _: object) -> None:
        if self._dragging and not self._drawing and len(self._handle.x):
            self._drag_to(self._handle.x[0])

    @exclusive
    def _end_drag(self, _: object, event: Mapping[str, Mapping[str, float]]) -> None:
        self._dragging = False
        self._drag_to(event["point"]["x"])
        if self.chart:
            self.draw(self.chart)

    def _drag_to(self, x: float) -> None:
        if self._on_drag and self.chart:
            step = 10 ** np.floor(np.log10(self.chart.x.high / 150))
            self._on_drag(float(f"{min(max(round(x / step), 1) * step, self.chart.x.high):.12g}"))

    def blank(self, message: str) -> None:
        """Withdraw the chart. The figure keeps its place, so that nothing jumps."""
        self.chart, self.figure._dom_classes = None, ("eb-blank",)
        for mark in self.figure.marks:
            _set(mark, x=np.zeros(0), y=np.zeros(0))
        self._overlay.show(el("p", message, cls="eb-instead"))

    def dim(self) -> None:
        """Show that the chart is out of date."""
        self.figure._dom_classes = ("eb-stale",) if self.chart else ("eb-blank",)
        self._draw_overlay()

    def draw(self, chart: Chart) -> None:
        if self._dragging and self.chart:
            # The axis must not move under the pointer. The marker's line is the last series.
            chart = replace(chart, x=self.chart.x, series=[*self.chart.series[:-1], chart.series[-1]])
        self.chart = chart
        self.sketch(chart)
        self.figure._dom_classes = ()
        self._draw_overlay()

    def sketch(self, chart: Chart) -> None:
        """Its axes and marks alone, with none of its words."""
        self._drawing = True
        self.figure.layout.height = f"{self.height - (_TABLE_HEIGHT if chart.table else 0)}px"
        self._draw_axes(chart)
        placed = [one._replace(x=chart.x.position(one.x), y=chart.y.position(one.y)) for one in chart.series]
        for style, mark in self._lines.items():
            lines = [_trimmed(one) for one in placed if one.style == style and one.top is None]
            lines = [one for one in lines if len(one.x)] or [Series("", np.zeros(0), np.zeros(0))]
            x, y = _padded([one.x for one in lines]), _padded([one.y for one in lines])
            _set(mark, x=x, y=y, colors=list(map(colour_of, lines)))
        self._draw_band(chart, next((one for one in placed if one.top is not None), None))
        for style, scatter in self._points.items():
            _draw_points(scatter, [one for one in placed if one.style == style])
        if not self._dragging:
            x = floats([chart.handle] if chart.handle and self._on_drag else [])
            _set(self._handle, x=x, y=np.full(len(x), chart.y.ends[0] + 0.03 * np.ptp(chart.y.ends)))
        self._drawing = False

    def _draw_axes(self, chart: Chart) -> None:
        widest = max(map(len, chart.y.ticks.values())) if chart.y.label else 0
        for axis, scale, (low, high) in zip(
            self._axes, (chart.x, chart.y), (chart.x.padded_ends, chart.y.padded_ends), strict=True
        ):
            ticks = scale.ticks if scale.label else {low: " "}
            labels = {_as_javascript(x): text for x, text in ticks.items()}
            # A change of ticks is drawn a frame later with the labels of its moment, so the labels go first.
            known = axis.tick_labels or {}
            if not labels.items() <= known.items():
                axis.tick_labels = dict(list(known.items())[-40:]) | labels
            _set(axis.scale, min=low, max=high)
            _set(axis, tick_values=floats(list(ticks)), label="" if scale.names else scale.label)
        _set(self._axes[1], label_offset=f"{16 + 6.5 * widest}px")
        _set(self.figure, fig_margin={"top": 6, "right": 20, "bottom": 38, "left": 30 + 6.5 * widest if widest else 20})

    def _draw_band(self, chart: Chart, band: Series | None) -> None:
        if band is None or band.top is None:
            return _set(self._band, x=np.zeros(0), y=np.zeros(0))
        x, y = np.append(band.x, band.x[::-1]), np.append(band.y, chart.y.position(band.top)[::-1])
        drawn = ~np.isnan(x + y)
        return _set(self._band, x=x[drawn], y=y[drawn], fill_colors=[colour_of(band)])


def _draw_points(mark: bq.Scatter, series: list[Series]) -> None:
    x, y = (np.concatenate([[], *(getattr(one, axis) for one in series)]) for axis in "xy")
    colours = [colour_of(one) for one in series for _ in one.x]
    rows = np.flatnonzero(np.isfinite(x + y))
    _set(mark, x=x[rows], y=y[rows], colors=[colours[row] for row in rows] or ["transparent"])
