"""Small widgets for the page of a lesson."""

from collections.abc import Callable

from ipywidgets import VBox

from ..present.markup import Node, el
from ..widgets import fields
from ..widgets.actions import Action, Payload, Save, action_from
from ..widgets.base import close_whole
from ..widgets.control import Control
from .catalogue import project


class SetLargeType(Action, key="large-type"):
    value: bool


class Press(Action, key="press"):
    pass


class OneControl(VBox):
    """A widget that is one control, and follows no study."""

    def __init__(self, receive: Callable[[str, Payload], None] | None, css_class: str, **traits: object) -> None:
        self._control = Control(receive)
        super().__init__([self._control], _dom_classes=("eb-root", css_class), **traits)

    def close(self) -> None:
        """Free this widget and all that it made."""
        if self.comm is not None and hasattr(self, "_control"):
            for part in (self._control, self.layout):
                close_whole(part)
        super().close()


class _Tool(OneControl):
    def __init__(self, content: Node, in_words: str) -> None:
        super().__init__(self._receive, "eb-lesson-tool")
        self._in_words = in_words
        self._control.show(content)

    def _receive(self, key: str, value: Payload) -> None:
        match action_from((SetLargeType, Press, Save), key, value):
            case SetLargeType(is_on):
                self._control.show(_switch(is_on=is_on))
            case Press():
                self._control.download(project.FILE.name, project.FILE.read_bytes())

    def __repr__(self) -> str:
        return self._in_words


def _switch(*, is_on: bool) -> Node:
    box = fields.checkbox(SetLargeType(is_on), "Large type, for a projector")
    return el("div", box, data_large_type="on" if is_on else "off")


def large_type(*, on: bool = False) -> VBox:
    """A switch that enlarges the text and the widgets of the whole notebook, for a projector."""
    return _Tool(_switch(is_on=on), "(A switch for large type.)")


def back_to_top() -> VBox:
    """For a notebook's last cell. Run All ends there, and this takes the reader back to the start."""
    return _Tool(fields.row(el("button", "Back to the top", type="button", data_to_top=True)), "(The end.)")


def project_file() -> VBox:
    """The closing project's file as it was handed over, with a button that downloads it."""
    text, button = project.FILE.read_text(encoding="utf-8"), fields.button(Press(), f"Download {project.FILE.name}")
    return _Tool(el("div", el("pre", text), button), text)
