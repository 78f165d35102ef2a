"""Form fields as markup. Each is drawn from an action, and sends one like it when it is used."""

import math
from collections.abc import Callable, Mapping

from ..present.markup import Node, el
from ..reading import cells
from .actions import Action, Upload, WithValue


def row(*children: Node | str | None, cls: str = "") -> Node:
    return el("div", *children, cls=f"eb-row {cls}".strip())


def form(*children: Node | None, cls: str = "", key: str = "form") -> Node:
    return el("div", *children, cls=f"eb-form {cls}".strip(), data_id=key)


def problem(message: str, key: str = "problem") -> Node | None:
    return el("p", message, cls="eb-problem", role="alert", data_id=key) if message else None


def remark(message: str, key: str = "remark") -> Node | None:
    return el("p", message, cls="eb-muted", data_id=key) if message else None


def button(action: Action, label: str, **attributes: object) -> Node:
    key, value = action.key, getattr(action, "value", "")
    return el("button", label, type="button", data_key=key, value=value, **{"data_id": f"{key}:{value}", **attributes})


def choice(action: Action, label: str, hint: str, **attributes: object) -> Node:
    """A large button that explains itself."""
    node = button(action, "", cls="eb-choice", **attributes)
    return {**node, "children": [el("strong", label), " ", el("span", hint)]}


def upload(action: WithValue[Upload], label: str, accept: str) -> Node:
    opener = el("button", label, type="button", data_key=action.key, value="", data_id=f"{action.key}:")
    chooser = el("input", type="file", data_key=action.key, accept=accept, hidden=True)
    return el("span", opener, chooser, data_id=action.key)


def tabs(kind: Callable[[str], Action], name: str, labels: Mapping[str, str], chosen: str) -> Node:
    def tab(value: str, label: str) -> Node:
        takes_focus = value == (chosen if chosen in labels else next(iter(labels)))
        marks = {"aria_selected": str(value == chosen).lower(), "tabindex": 0 if takes_focus else -1}
        return button(kind(value), label, role="tab", **marks)

    each = [tab(value, label) for value, label in labels.items()]
    return el("div", *each, cls="eb-tabs", role="tablist", aria_label=name, data_id=kind(chosen).key)


def _field(key: str, label: str, *controls: Node | None, cls: str = "") -> Node:
    return el("label", el("span", label) if label else None, *controls, cls=f"eb-field {cls}".strip(), data_id=key)


def select(action: WithValue[str], label: str, options: Mapping[str, str], *, name: str = "", cls: str = "") -> Node:
    """`name` is the accessible name, where the label is not enough."""
    entries = (el("option", text, value=value) for value, text in options.items())
    menu = el("select", *entries, value=action.value, data_key=action.key, aria_label=name or label)
    return _field(action.key, label, menu, cls=cls)


def checkbox(action: WithValue[bool], label: str) -> Node:
    box = el("input", type="checkbox", checked=action.value, data_key=action.key)
    return el("label", box, label, cls="eb-field", data_id=action.key)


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
    action: WithValue[str],
    label: str,
    span: tuple[float, float] | None = None,
    step: float | None = None,
    *,
    faulty: str = "",
    name: str = "",
    cls: str = "",
    takes_focus: bool = False,
    hint: str = "",
    is_text: bool = False,
) -> Node:
    """A box to type in, with a slider if it has a `span`. It is marked if its key is the `faulty` one.

    Unless it `is_text`, the browser spells out a number such as 1,000 as its locale reads it.
    """
    key, text = action.key, action.value
    marks = {"aria_label": name or label, "aria_invalid": "true" if faulty == key else None}
    marks |= {
        "data_focus": key if takes_focus else None,
        "placeholder": hint or None,
        "data_text": "" if is_text else None,
    }
    box = el("input", type="text", value=text, data_key=key, spellcheck="false", autocomplete="off", **marks)
    return _field(key, label, box, _slider(key, name or label, text, span, step) if span else None, cls=cls)


def progress(share: float | None) -> Node | None:
    """While it shows, the browser asks for the next slice of work."""
    return None if share is None else el("progress", value=f"{share:.3f}", aria_label="Computing")
