"""Using a widget without a browser: read its markup, and send what the browser would."""

import json
from itertools import count

from ebwidgets.widgets.chart_view import ChartView
from ebwidgets.widgets.control import Control

_NUMBERS = count(1)
_TYPED = ["1", "2", "3", "7", "0.5", "0.9", "60", "95", "400", "2e4"] * 4
_TYPED += ["", "0", "x", "-1", "1,500", "1e9", "F", "S", "410+", "5 9"]
_SLOW = {"download", "report", "run", "upload", "upload-table", "open", "picture"}


def parts(widget, kind):
    if isinstance(widget, kind):
        yield widget
    for child in getattr(widget, "children", ()):
        yield from parts(child, kind)


def _walk(node):
    if isinstance(node, dict):
        yield node
        for child in node["children"]:
            yield from _walk(child)


def nodes(widget):
    return [(control, x) for control in parts(widget, Control) for top in json.loads(control.view) for x in _walk(top)]


def to_text(node):
    return node if isinstance(node, str) else " ".join(filter(None, map(to_text, node["children"])))


def text(widget):
    words = " ".join(to_text(top) for control in parts(widget, Control) for top in json.loads(control.view))
    return " ".join(words.split())


def answer(board):
    """The sentence on the card."""
    (node,) = (node for _, node in nodes(board) if "eb-answer" in node["attributes"].get("class", ""))
    return " ".join(to_text(node).split())


def press(widget, label):
    """Press the one button whose label starts so."""
    buttons = [(control, node) for control, node in nodes(widget) if node["tag"] == "button"]
    ((control, node),) = (each for each in buttons if to_text(each[1]).strip().startswith(label))
    assert "disabled" not in node["attributes"]
    send(control, node["attributes"]["data-key"], node["attributes"]["value"])


def views_of(board):
    """Those with a tab, and those under "More"."""
    tabs = [node for _, node in nodes(board) if node["attributes"].get("data-key") == "view"]
    return [node["attributes"]["value"] for node in (*tabs, *find(board, "more")[1]["children"][1:])]


def find(widget, key):
    found = [(control, node) for control, node in nodes(widget) if node["attributes"].get("data-key") == key]
    assert found, f"{key} is not on the screen"
    return found[0]


def field(widget, key):
    return find(widget, key)[1]["attributes"]


def send(control, key, value):
    if isinstance(value, bytes):
        control._handle_custom_msg({"upload": "token"}, [memoryview(value)])
        control.is_shown = False  # No browser will ask for the next slice of a job.
        value = {"upload": "token", "name": "file.csv", "size": len(value)}
    deliver(control, [action(control, key, value)])


def action(control, key, value="", **marks):
    return {"number": next(_NUMBERS), "to": control.address, "key": key, "value": value, **marks}


def deliver(control, actions, page="tests"):
    control._take(page, actions)


def use(widget, key, value=""):
    """Use a control that is on the screen."""
    send(find(widget, key)[0], key, value)


def paste(widget, row, column, block):
    send(find(widget, f"cell:{row},{column}")[0], f"paste:{row},{column}", block.encode())


def chart(widget):
    return list(parts(widget, ChartView))[-1].chart


def act_at_random(board, rng):
    controls = [
        (c, n)
        for c, n in nodes(board)
        if n["attributes"].get("data-key", "open") not in _SLOW and "disabled" not in n["attributes"]
    ]
    cells = rng.random() < 0.2
    control, node = rng.choice(
        [x for x in controls if x[1]["attributes"]["data-key"].startswith(("cell", "delete")) == cells] or controls
    )
    marks = node["attributes"]
    if node["tag"] == "select":
        value = rng.choice(node["children"])["attributes"]["value"]
    else:
        value = {"checkbox": "checked" not in marks, "button": marks.get("value")}.get(
            marks.get("type"), rng.choice(_TYPED)
        )
    send(control, marks["data-key"], value)
