"""A chart drawn by one bqplot figure, whose marks are made once and then changed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import bqplot as bq
import numpy as np
from ipywidgets import Layout, VBox, Widget

from ..core.basics.arrays import Array, floats
from ..present.chart import LINE_STYLES, Chart, Scale, Series
from ..present.markup import Node, el
from .control import Control

_DASHES = {"solid": None, "dashed": "6 4", "dotted": "2 3", "dash_dotted": "7 3 2 3"}
_MOST_TIPS = 96
_TABLE_HEIGHT = 90


def _colour(series: Series) -> str:
    return f"var(--eb-{series.colour})"


def legend(chart: Chart | None) -> Node:
    """In markup beside the figure, where it covers no data."""

    def swatch(series: Series) -> Node:
        if series.style == "points":
            return el("circle", cx=11, cy=5, r=3.5, fill=_colour(series))
        return el("path", d="M0 5H22", stroke=_colour(series), stroke_width=2, stroke_dasharray=_DASHES[series.style])

    labelled = [series for series in chart.series if series.label] if chart else []
    entries = (
        el("span", el("svg", swatch(one), width=22, height=10, aria_hidden="true"), one.label) for one in labelled
    )
    return el("div", *entries, cls="eb-legend", data_id="legend")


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
            style: bq.Lines(scales=scales, **empty, line_style=style, stroke_width=1.4 if style == "dotted" else 2)
            for style in reversed(LINE_STYLES)
        }
        tooltip = bq.Tooltip(fields=["name"], show_labels=False, _dom_classes=("eb-tooltip",))
        hovering = {"scales": scales, "tooltip": tooltip, "display_names": False, "names_unique": False, **empty}
        self._tips = bq.Scatter(**hovering, colors=["transparent"], default_size=260, stroke_width=0)
        self._points = bq.Scatter(**hovering, default_size=40, stroke_width=0)
        dragging = {"enable_move": True, "restrict_x": True, "update_on_move": True, "apply_clip": False}
        self._handle = bq.Scatter(
            scales=scales,
            **empty,
            **dragging,
            marker="diamond",
            colors=["var(--eb-text)"],
            default_size=130,
            drag_size=1.3,
        )
        self.figure = bq.Figure(
            marks=[self._band, *self._lines.values(), self._tips, self._points, self._handle],
            axes=list(self._axes),
            layout=Layout(width="100%", height=f"{height}px"),
            min_aspect_ratio=0.01,
            max_aspect_ratio=100,
            padding_y=0,
            display_toolbar=False,
        )
        self._height, self._overlay = height, Control()
        super().__init__([self.figure, self._overlay], _dom_classes=("eb-chart",))
        self.chart: Chart | None = None
        self._on_drag, self._dragging, self._drawing = on_drag, False, False
        self._handle.on_drag_start(self._start_drag)
        self._handle.on_drag_end(self._end_drag)
        self._handle.observe(self._moved, "x")

    def _start_drag(self, *_: object) -> None:
        self._dragging = True

    def _moved(self, _: object) -> None:
        if self._dragging and not self._drawing and len(self._handle.x):
            self._drag_to(self._handle.x[0])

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

    def draw(self, chart: Chart) -> None:
        if self._dragging and self.chart:
            # The axis must not move under the pointer. The marker's line is the last series.
            chart = replace(chart, x=self.chart.x, series=[*self.chart.series[:-1], chart.series[-1]])
        self.chart, self._drawing = chart, True
        self.figure.layout.height = f"{self._height - (_TABLE_HEIGHT if chart.table else 0)}px"
        self._draw_axes(chart)
        placed = [one._replace(x=chart.x.position(one.x), y=chart.y.position(one.y)) for one in chart.series]
        for style, mark in self._lines.items():
            lines = [_trimmed(one) for one in placed if one.style == style and one.top is None]
            lines = [one for one in lines if len(one.x)] or [Series("", np.zeros(0), np.zeros(0))]
            x, y = _padded([one.x for one in lines]), _padded([one.y for one in lines])
            _set(mark, x=x, y=y, colors=list(map(_colour, lines)))
        self._draw_band(chart, next((one for one in placed if one.top is not None), None))
        self._draw_points(self._points, chart, [one for one in chart.series if one.style == "points"], None)
        self._draw_points(self._tips, chart, [one for one in chart.series if one.style != "points"], _MOST_TIPS)
        if not self._dragging:
            x = floats([chart.handle] if chart.handle and self._on_drag else [])
            _set(self._handle, x=x, y=np.full(len(x), chart.y.ends[0] + 0.05 * np.ptp(chart.y.ends)))
        self._drawing, self.figure._dom_classes = False, ()
        self._overlay.show(el("span", role="img", aria_label=chart.description))

    def _draw_axes(self, chart: Chart) -> None:
        widest = max(map(len, chart.y.ticks.values())) if chart.y.label else 0
        for axis, scale, (low, high) in zip(
            self._axes, (chart.x, chart.y), (chart.x.ends, chart.y.padded_ends), strict=True
        ):
            ticks = scale.ticks if scale.label else {low: " "}
            labels = {_as_javascript(x): text for x, text in ticks.items()}
            # A change of ticks is drawn a frame later with the labels of its moment, so the labels go first.
            known = axis.tick_labels or {}
            if not labels.items() <= known.items():
                axis.tick_labels = dict(list(known.items())[-40:]) | labels
            _set(axis.scale, min=low, max=high)
            _set(axis, tick_values=floats(list(ticks)), label=scale.label)
        _set(self._axes[1], label_offset=f"{16 + 6.5 * widest}px")
        _set(self.figure, fig_margin={"top": 6, "right": 20, "bottom": 38, "left": 30 + 6.5 * widest if widest else 20})

    def _draw_band(self, chart: Chart, band: Series | None) -> None:
        if band is None or band.top is None:
            return _set(self._band, x=np.zeros(0), y=np.zeros(0))
        x, y = np.append(band.x, band.x[::-1]), np.append(band.y, chart.y.position(band.top)[::-1])
        drawn = ~np.isnan(x + y)
        return _set(self._band, x=x[drawn], y=y[drawn], fill_colors=[_colour(band)])

    def _draw_points(self, mark: bq.Scatter, chart: Chart, series: list[Series], most: int | None) -> None:
        xs, ys, names, colours, label = [np.zeros(0)], [np.zeros(0)], [], [], ""
        for one in series:
            label = one.label or label
            if one.top is not None or (most and (one.colour == "grey" or not chart.y.label)):
                continue
            x, y = chart.x.position(one.x), chart.y.position(one.y)
            # A step holds its value up to its right end, and not at its left.
            moved = np.diff(x, prepend=x[:1]) != 0 if most else True
            rows = np.flatnonzero(_inside(chart.x, x) & _inside(chart.y, y) & moved)
            rows = rows[:: -(len(rows) // (most // len(series) + 1) + 1)] if most else rows
            xs.append(x[rows])
            ys.append(y[rows])
            names += [_tip(chart, one.names[int(row)] if one.names else label, one.x[row], one.y[row]) for row in rows]
            colours += [_colour(one)] * len(rows)
        shown = {} if most else {"colors": colours or ["transparent"]}
        _set(mark, x=np.concatenate(xs), y=np.concatenate(ys), names=np.array(names, str), **shown)


def _inside(scale: Scale, positions: Array) -> Array:
    return (positions >= scale.ends[0]) & (positions <= scale.padded_ends[1])


def _tip(chart: Chart, label: str, x: float, y: float) -> str:
    return f"{label}: {chart.y.text(y) if chart.y.label else ''} · {chart.x.label}: {chart.x.text(x)}".replace(
        ":  ·", " ·"
    )
