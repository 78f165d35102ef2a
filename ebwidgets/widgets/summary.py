"""What stands for a widget where there is no kernel, as in an export. It follows the study."""

import secrets
from collections.abc import Callable

from IPython.display import display, update_display

from .control import Control

_REMARK = "This is a summary of the study as it last stood. Run the cell for the live widget."


class Summary:
    """A viewer that knows widgets but has no kernel ignores their fallback, so this is an output of its own.

    The stylesheet, which loads only with a live widget, hides it.
    """

    def __init__(self, control: Control, subject: Callable[[], object], words: Callable[[], tuple[str, str]]) -> None:
        """`subject` gives what is summarised, and `words` gives that as HTML and as plain text."""
        self._control, self._subject, self._words, self._name = control, subject, words, secrets.token_hex(8)
        self._shown: object = None

    @property
    def is_behind(self) -> bool:
        return self._shown is not None and self._shown is not self._subject()

    def _bundle(self) -> dict[str, str]:
        self._shown, (content, text) = self._subject(), self._words()
        content += f"<p><em>{_REMARK}</em></p>"
        html = f'<div class="eb-static" data-summary="{self._name}">{content}</div>'
        return {"text/html": html, "text/plain": text}

    def display(self) -> None:
        display(self._bundle(), raw=True, display_id=self._name)

    def catch_up(self) -> None:
        bundle = self._bundle()
        update_display(bundle, raw=True, display_id=self._name)
        self._control.ask("summary", name=self._name, bundle=bundle)
