"""Form fields as markup. Each sends its `key`, with its value, when it is used."""

import math
from collections.abc import Mapping

from ..present.markup import Node, el
from ..reading import cells


def row(*children: Node | str | None, cls: str = "") -> Node:
    return el("div", *children, cls=f"eb-row {cls}".strip())


def form(*children: Node | None, cls: str = "", key: str = "form") -> Node:
    return el("div", *children, cls=f"eb-form {cls}".strip(), data_id=key)


def problem(message: str, key: str = "problem") -> Node | None:
    return el("p", message, cls="eb-problem", role="alert", data_id=key) if message else None


def remark(message: str, key: str = "remark") -> Node | None:
    return el("p", message, cls="eb-muted", data_id=key) if message else None


def button(key: str, label: str, value: str = "", **attributes: object) -> Node:
    return el("button", label, type="button", data_key=key, value=value, **{"data_id": f"{key}:{value}", **attributes})


def upload(key: str, label: str, accept: str) -> Node:
    return el(
        "span", button(key, label), el("input", type="file", data_key=key, accept=accept, hidden=True), data_id=key
    )


def tabs(key: str, name: str, labels: Mapping[str, str], chosen: str) -> Node:
    each = (
        button(
            key,
            label,
            value,
            role="tab",
            aria_selected=str(value == chosen).lower(),
            tabindex=0 if value == chosen else -1,
        )
        for value, label in labels.items()
    )
    return el("div", *each, cls="eb-tabs", role="tablist", aria_label=name, data_id=key)


def _field(key: str, label: str, *controls: Node | None, cls: str = "") -> Node:
    return el("label", el("span", label) if label else None, *controls, cls=f"eb-field {cls}".strip(), data_id=key)


def select(key: str, label: str, options: Mapping[str, str], chosen: str, *, name: str = "", cls: str = "") -> Node:
    """`name` is the accessible name, where the label is not enough."""
    entries = (el("option", text, value=value) for value, text in options.items())
    return _field(key, label, el("select", *entries, value=chosen, data_key=key, aria_label=name or label), cls=cls)


def checkbox(key: str, label: str, checked: bool) -> Node:
    return el("label", el("input", type="checkbox", checked=checked, data_key=key), label, cls="eb-field", data_id=key)


def _slider(key: str, name: str, text: str, span: tuple[float, float], step: float | None) -> Node:
    """Without a step it is logarithmic. It stretches to take in any value that was typed."""
    value, (low, high) = cells.number(text).read(None), span
    if step is None:
        value = math.log10(value) if 0 < value < math.inf else math.log10(low)
        low, high = math.floor(20 * math.log10(low)) / 20, math.ceil(20 * math.log10(high)) / 20
        low, high = math.floor(value) - 2 if value < low else low, math.ceil(value) + 2 if value > high else high
    else:
        value = value if math.isfinite(value) else low
        low, high = min(low, value), max(high, value)
    shape = {"min": low, "max": high, "step": step or 0.05, "value": value, "data_scale": "linear" if step else "log"}
    return el("input", type="range", **shape, data_key=key, aria_label=f"{name}, slider", aria_valuetext=text)


def entry(
    key: str,
    label: str,
    text: str,
    span: tuple[float, float] | None = None,
    step: float | None = None,
    *,
    faulty: str = "",
    name: str = "",
    cls: str = "",
) -> Node:
    """A box to type in, with a slider if it has a `span`. It is marked if its key is the `faulty` one."""
    marks = {"aria_label": name or label, "aria_invalid": "true" if faulty == key else None}
    box = el("input", type="text", value=text, data_key=key, spellcheck="false", autocomplete="off", **marks)
    return _field(key, label, box, _slider(key, name or label, text, span, step) if span else None, cls=cls)


def progress(share: float | None) -> Node | None:
    """While it shows, the browser asks for the next slice of work."""
    return None if share is None else el("progress", value=f"{share:.3f}", aria_label="Computing")
