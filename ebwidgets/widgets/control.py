"""The one bridge to the browser: markup goes out, and actions come back."""

import json
from collections.abc import Callable
from importlib.resources import files
from typing import TypedDict

import anywidget
from traitlets import Int, List, Unicode, observe

from ..present.markup import Node
from .actions import Payload, Upload

_STATIC = files(__package__) / "static"
_SCRIPTS = ("patching.js", "sending.js", "control.js")


class _SentUpload(TypedDict):
    upload: str
    """The token under which its content came, in messages of their own."""
    name: str
    size: int


class _Sent(TypedDict):
    number: int
    key: str
    value: str | bool | _SentUpload | None


class Control(anywidget.AnyWidget):
    _esm = "\n".join((_STATIC / name).read_text(encoding="utf-8") for name in _SCRIPTS)
    _css = (_STATIC / "style.css").read_text(encoding="utf-8")

    view = Unicode("[]").tag(sync=True)
    actions = List[_Sent]().tag(sync=True, echo_update=False)
    """All that Python has not yet seen, in order, so that merged updates lose none."""
    seen = Int(0).tag(sync=True)

    def __init__(self, receive: Callable[[str, Payload], None] | None = None) -> None:
        super().__init__()
        self._receiver = receive
        self.is_shown = False
        self._uploads: dict[str, list[bytes]] = {}
        self.on_msg(self._receive)

    def show(self, *nodes: Node | None) -> None:
        self.view = json.dumps([node for node in nodes if node], separators=(",", ":"))

    def download(self, name: str, content: bytes) -> None:
        self.send({"download": name}, [content])

    def _receive(self, _: object, message: dict[str, str], buffers: list[memoryview]) -> None:
        self.is_shown = True
        if "upload" in message:
            self._uploads.setdefault(message["upload"], []).extend(map(bytes, buffers))

    def _payload(self, value: str | bool | _SentUpload | None) -> Payload:
        if not isinstance(value, dict):
            return value
        return Upload(value["name"], b"".join(self._uploads.pop(value["upload"], [])), value["size"])

    @observe("actions")
    def _pass_on(self, _: object) -> None:
        with self.hold_sync():
            for sent in self.actions:
                if sent["number"] > self.seen:
                    self.seen = sent["number"]
                    if self._receiver:
                        self._receiver(sent["key"], self._payload(sent["value"]))
