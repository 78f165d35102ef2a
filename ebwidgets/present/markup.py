"""Markup as a plain tree. Text is only ever a leaf, so a user's text cannot become markup."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import TypedDict


class Node(TypedDict):
    """As the browser gets it, in JSON."""

    tag: str
    attributes: dict[str, str]
    children: list["Node | str"]


_VOID = {"img", "input", "br"}


def el(tag: str, *children: Node | str | None, **attributes: object) -> Node:
    """`cls` is the class, and an underscore in a name is a hyphen. None and False leave an attribute or child out."""
    named = {
        "class" if name == "cls" else name.replace("_", "-"): "" if value is True else str(value)
        for name, value in attributes.items()
        if value is not None and value is not False
    }
    return {"tag": tag, "attributes": named, "children": [child for child in children if child is not None]}


def table(head: Sequence[str], rows: Iterable[Sequence[str] | Node], **attributes: object) -> Node:
    body = (row if isinstance(row, dict) else el("tr", *(el("td", cell) for cell in row)) for row in rows)
    return el(
        "table", el("thead", el("tr", *(el("th", x, scope="col") for x in head))), el("tbody", *body), **attributes
    )


def to_html(node: Node | str) -> str:
    if isinstance(node, str):
        return escape(node)
    opening = "".join([node["tag"], *(f' {name}="{escape(value)}"' for name, value in node["attributes"].items())])
    inner = "".join(map(to_html, node["children"]))
    return f"<{opening}>" if node["tag"] in _VOID else f"<{opening}>{inner}</{node['tag']}>"
