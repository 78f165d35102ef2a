"""The parts that every report is built from."""

import base64
import math
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from importlib.resources import files

from matplotlib.figure import Figure

from .._version import __version__
from ..editing.sheet import Sheet
from ..present.chart import Chart
from ..present.markup import Node, el, table, to_html
from .figures import drawn, svg

WIDE, LOW, HALF = (6.8, 3.1), (6.8, 2.3), (4.4, 3.1)
"""Sizes of pictures, in inches."""
UNTITLED = "Reliability study"
MOST_ROWS, _ROWS_IN_A_COLUMN = 60, 10


def picture(drawing: Figure, description: str, caption: str, style: str | None = None) -> Node:
    image = base64.b64encode(svg(drawing).encode("utf-8", "replace")).decode()
    content = el("img", src=f"data:image/svg+xml;base64,{image}", alt=description, style=style)
    return el("figure", content, el("figcaption", caption or description))


def figure(chart: Chart, size: tuple[float, float]) -> Node:
    return picture(drawn(chart, caption=False, size=size), chart.description, chart.caption)


def section(title: str, *content: Node | None) -> Node:
    return el("section", el("h2", title), *content)


def terms(texts: Mapping[str, str]) -> Node:
    return el(
        "dl", *(part for name, text in texts.items() if text.strip() for part in (el("dt", name), el("dd", text)))
    )


def rows_of(sheet: Sheet, time_unit: str) -> Iterator[Node]:
    """In up to three columns."""
    head = sheet.headings(time_unit)
    rows = [[sheet.text(r, c) for c in range(len(head))] for r in range(min(len(sheet), MOST_ROWS))]
    has_lists = any(column.kind == "list" for column in sheet.layout.columns)
    height = len(rows) if has_lists else max(_ROWS_IN_A_COLUMN, math.ceil(len(rows) / (3 if len(head) <= 4 else 2)))
    yield el("div", *(table(head, rows[top : top + height]) for top in range(0, len(rows), height)), cls="rows")
    if len(sheet) > MOST_ROWS:
        yield el("p", f"These are the first {MOST_ROWS} of {len(sheet):,} rows.")


def header(title: str, author: str) -> Node:
    byline = " · ".join(filter(None, (author, date.today().isoformat())))
    return el("header", el("h1", title), el("p", byline))


def signatures() -> Node:
    return el("div", el("p", "Prepared by"), el("p", "Checked by"), el("p", "Date"), cls="signatures")


def page(title: str, body: Iterable[Node | None]) -> bytes:
    style = files(__package__).joinpath("report.css").read_text(encoding="utf-8")
    head = (
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
        f"{to_html(el('title', title))}<style>{style}</style>"
    )
    main = to_html(el("main", *body, el("footer", f"Made with ebwidgets {__version__}.")))
    html = f'<!doctype html>\n<html lang="en"><head>{head}</head><body>{main}</body></html>\n'
    return html.encode("utf-8", "replace")
