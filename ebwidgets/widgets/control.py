"""The one bridge to the browser: markup goes out, and actions come back."""

import json
from collections.abc import Callable
from importlib.resources import files
from typing import Any, NamedTuple

import anywidget
from traitlets import Int, List, Unicode, observe

from ..present.markup import Node

_STATIC = files(__package__) / "static"


class Upload(NamedTuple):
    name: str
    content: bytes
    size: int
    """As the browser gives it. A file that is too large is not sent."""


class Control(anywidget.AnyWidget):
    _esm = (_STATIC / "control.js").read_text(encoding="utf-8")
    _css = (_STATIC / "style.css").read_text(encoding="utf-8")

    view = Unicode("[]").tag(sync=True)
    actions = List[dict[str, Any]]().tag(sync=True, echo_update=False)
    """All that Python has not yet seen, in order, so that merged updates lose none."""
    seen = Int(0).tag(sync=True)

    def __init__(self, handle: Callable[[str, Any], None] = lambda key, value: None) -> None:
        super().__init__()
        self.handle = handle
        self.is_shown = False
        self._uploads: dict[str, list[bytes]] = {}
        self.on_msg(self._receive)

    def show(self, *nodes: Node | None) -> None:
        self.view = json.dumps([node for node in nodes if node], separators=(",", ":"))

    def download(self, name: str, content: bytes) -> None:
        self.send({"download": name}, [content])

    def _receive(self, _: object, message: dict[str, Any], buffers: list[memoryview]) -> None:
        self.is_shown = True
        if "upload" in message:
            self._uploads.setdefault(message["upload"], []).extend(map(bytes, buffers))

    @observe("actions")
    def _act(self, _: object) -> None:
        with self.hold_sync():
            for action in self.actions:
                if action["number"] > self.seen:
                    self.seen, value = action["number"], action["value"]
                    if isinstance(value, dict):
                        value = Upload(value["name"], b"".join(self._uploads.pop(value["upload"], [])), value["size"])
                    self.handle(action["key"], value)
