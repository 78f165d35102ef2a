"""The markup around a live chart: its legend, and what lies over it."""

from ..present.chart import Chart, Series
from ..present.markup import Node, el
from ..present.readout import Readout

_DASHES = {"dashed": "6 4", "dotted": "2 3", "dash_dotted": "7 3 2 3"}
_SHAPES = {"bar": "M3 1H19V9H3Z", "diamonds": "M11 0L16 5L11 10L6 5Z", "ticks": "M10 0H12V10H10Z"}


def colour_of(series: Series) -> str:
    return f"var(--eb-{series.colour})"


def _swatch(series: Series) -> Node:
    if series.style == "points":
        return el("circle", cx=11, cy=5, r=3.5, fill=colour_of(series))
    if series.style in _SHAPES:
        return el("path", d=_SHAPES[series.style], fill=colour_of(series))
    return el("path", d="M0 5H22", stroke=colour_of(series), stroke_width=2, stroke_dasharray=_DASHES.get(series.style))


def legend(chart: Chart | None) -> Node:
    """Beside the figure, where it covers no data."""
    labelled = [series for series in chart.series if series.label] if chart else []
    entries = (
        el("span", el("svg", _swatch(one), width=22, height=10, aria_hidden="true"), one.label) for one in labelled
    )
    return el("div", *entries, cls="eb-legend", data_id="legend")


def plot_area(chart: Chart, margins: dict[str, float], read: Readout | None) -> Node:
    """It lies over the axes. The browser reports where in it the pointer is, and the arrow keys move along it."""
    inset = "; ".join(f"{side}: {pixels}px" for side, pixels in margins.items())
    name = f"{chart.description} The arrow keys read its values."
    said = el("div", *(_readout(read) if read else ()), aria_live="polite")
    return el("div", said, cls="eb-plot-area", style=inset, role="group", aria_label=name, tabindex=0, data_id="area")


def _readout(read: Readout) -> list[Node | None]:
    across = 1.0 if read.across is None else read.across
    side = f"right: {100 - 100 * across:.1f}%" if across > 0.5 else f"left: {100 * across:.1f}%"
    words = el("div", el("strong", read.heading), *(el("p", line) for line in read.lines), cls="eb-readout", style=side)
    return [None if read.across is None else el("i", cls="eb-hairline", style=f"left: {100 * across:.1f}%"), words]
