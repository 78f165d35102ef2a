"""What stands for a widget where there is no kernel, as in an export. It follows the study."""

import secrets

from IPython.display import display, update_display

from ..present.answer import static_summary
from ..snapshot import Snapshot
from ..study import Study, state_of
from .control import Control

_REMARK = "This is a summary of the study as it last stood. Run the cell for the live widget."


class Summary:
    """A viewer that knows widgets but has no kernel ignores their fallback, so this is an output of its own.

    The stylesheet, which loads only with a live widget, hides it.
    """

    def __init__(self, study: Study, control: Control) -> None:
        self._study, self._control, self._name = study, control, secrets.token_hex(8)
        self._shown: Snapshot | None = None

    @property
    def is_behind(self) -> bool:
        return self._shown is not None and self._shown is not state_of(self._study).snapshot

    def _bundle(self) -> dict[str, str]:
        self._shown = state_of(self._study).snapshot
        content = f"{static_summary(self._shown)}<p><em>{_REMARK}</em></p>"
        html = f'<div class="eb-static" data-summary="{self._name}">{content}</div>'
        return {"text/html": html, "text/plain": repr(self._study)}

    def display(self) -> None:
        display(self._bundle(), raw=True, display_id=self._name)

    def catch_up(self) -> None:
        bundle = self._bundle()
        update_display(bundle, raw=True, display_id=self._name)
        self._control.ask("summary", name=self._name, bundle=bundle)
