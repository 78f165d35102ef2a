"""The one bridge to the browser: markup goes out, and actions come back in the order in which they were made."""

import json
import secrets
from collections.abc import Callable, Iterable
from contextvars import ContextVar
from importlib.resources import files
from itertools import count
from typing import NamedTuple, NotRequired, TypedDict
from weakref import WeakValueDictionary

import anywidget
from traitlets import Bool, Dict, Unicode

from ..locking import exclusive
from ..present.markup import Node
from .actions import Payload, Upload

_STATIC = files(__package__) / "static"
_SCRIPTS = ("patching.js", "sending.js", "waiting.js", "table.js", "notebook.js", "storing.js", "control.js")


class _SentUpload(TypedDict):
    upload: str
    """The token under which its content came, in messages of their own."""
    name: str
    size: int


class _Sent(TypedDict):
    number: int
    """It rises with each action of a page."""
    to: str
    key: str
    value: str | bool | _SentUpload | None
    is_drag: NotRequired[bool]
    is_ahead: NotRequired[bool]


class _Message(TypedDict, total=False):
    page: str
    actions: list[_Sent]
    upload: str


class Origin(NamedTuple):
    """Where an action came from."""

    page: str
    """Each browser tab has a name of its own."""
    is_drag: bool
    is_ahead: bool
    """It was made while a file was still loading."""


ORIGIN: ContextVar[Origin | None] = ContextVar("origin", default=None)
"""Of the action in hand. It is None for a change that code makes."""

_KERNEL, _NUMBERS = secrets.token_hex(8), count()
_CONTROLS: WeakValueDictionary[str, "Control"] = WeakValueDictionary()
_LAST_TAKEN: dict[str, int] = {}
"""The number of each page's latest action."""


class Control(anywidget.AnyWidget):
    _esm = "\n".join((_STATIC / name).read_text(encoding="utf-8") for name in _SCRIPTS)
    _css = (_STATIC / "style.css").read_text(encoding="utf-8")

    address = Unicode().tag(sync=True)
    view = Unicode("[]").tag(sync=True)
    seen = Dict().tag(sync=True)
    """The number of each page's latest action on this control. It goes out with the view that follows from it."""
    is_behind = Bool(False).tag(sync=True)
    """While it is, the browser sends `CatchUp` when the user pauses."""

    def __init__(self, receive: Callable[[str, Payload], None] | None = None) -> None:
        super().__init__(address=f"{_KERNEL}/{next(_NUMBERS)}")
        self._receiver = receive
        self.is_shown = False
        self._uploads: dict[str, bytearray] = {}
        self.on_msg(self._receive)
        _CONTROLS[self.address] = self

    def show(self, *nodes: Node | None) -> None:
        self.view = json.dumps([node for node in nodes if node], separators=(",", ":"))

    def ask(self, task: str, content: bytes | None = None, **details: object) -> None:
        """Have the browser do one of the tasks that control.js lists. It is told whose action led to it."""
        origin = ORIGIN.get()
        self.send({"task": task, "page": origin and origin.page, **details}, None if content is None else [content])

    def download(self, name: str, content: bytes, origin: Origin | None = None) -> None:
        """To the one page that asked for it: in the action in hand, or at an earlier `origin`."""
        self.ask("download", content, name=name, **({"page": origin.page} if origin else {}))

    def _receive(self, _: object, message: _Message, buffers: list[memoryview]) -> None:
        self.is_shown = True
        if "upload" in message:
            content = self._uploads.setdefault(message["upload"], bytearray())
            content += b"".join(buffers)
            self.ask("arrived", upload=message["upload"], size=len(content))
        elif "actions" in message:
            self._take(message["page"], message["actions"])

    @staticmethod
    @exclusive
    def _take(page: str, actions: Iterable[_Sent]) -> None:
        """A message also brings the earlier actions of other controls, in case their own are late or lost."""
        for sent in actions:
            if sent["number"] <= _LAST_TAKEN.get(page, 0):
                continue
            _LAST_TAKEN[page] = sent["number"]
            control = _CONTROLS.get(sent["to"])
            if control is not None and control.comm is not None:
                control._pass_on(sent, Origin(page, sent.get("is_drag", False), sent.get("is_ahead", False)))

    def _pass_on(self, sent: _Sent, origin: Origin) -> None:
        token = ORIGIN.set(origin)
        try:
            with self.hold_sync():
                self.seen = {**self.seen, origin.page: sent["number"]}
                if self._receiver:
                    self._receiver(sent["key"], self._payload(sent["value"]))
        finally:
            ORIGIN.reset(token)

    def _payload(self, value: str | bool | _SentUpload | None) -> Payload:
        if not isinstance(value, dict):
            return value
        return Upload(value["name"], bytes(self._uploads.pop(value["upload"], b"")), value["size"])
