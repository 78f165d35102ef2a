"""Whether the work is saved, as the dashboard says it."""

from collections.abc import Iterator

from ..present.markup import Node, el
from ..state import Moment
from ..study import Study, keeper_of, state_of
from . import fields
from .actions import Action
from .browser_copy import STORAGE_ACTIONS, BrowserCopy, disk_lasts
from .control import Control
from .note_lines import line


class SaveAgain(Action, key="save-again"):
    pass


class DownloadStudy(Action, key="download-study"):
    pass


class Dismiss(Action, key="dismiss"):
    value: str
    """The notice."""


SAVING_ACTIONS = (SaveAgain, Dismiss, *STORAGE_ACTIONS)


class Saving:
    def __init__(self, study: Study, control: Control) -> None:
        self._state, self._keeper = state_of(study), keeper_of(study)
        self._start: Moment = self._state.now
        self._checked: Moment | None = None
        """When the file was last known to be saved, or to have failed."""
        file_name = self._keeper.named.name if self._keeper else None
        self._copy = None if disk_lasts() else BrowserCopy(self._state, control, file_name)

    @property
    def is_behind(self) -> bool:
        file_is_behind = self._keeper is not None and not self._state.now.has_inputs_of(self._checked)
        return file_is_behind or (self._copy is not None and self._copy.is_behind)

    def catch_up(self) -> None:
        """The keeper would save unasked. Asking it here tells how that went."""
        self._checked = self._state.now
        if self._keeper:
            self._keeper.save()
        if self._copy:
            self._copy.catch_up()

    def follow(self) -> None:
        if self._copy:
            self._copy.follow()

    def handle(self, action: Action) -> None:
        match action:
            case SaveAgain() if self._keeper:
                self._keeper.save_again()
            case Dismiss(notice) if self._keeper and notice in self._keeper.notices:
                self._keeper.notices.remove(notice)
            case _ if self._copy:
                self._copy.handle(action)

    def _standing(self) -> tuple[str, str, str]:
        """A kind for the stylesheet, the words, and what they mean."""
        keeper, copy, now = self._keeper, self._copy, self._state.now
        if copy and copy.is_stored:
            return "saved", "Kept in this browser", "It is offered back after a reload. Press Save for a file."
        if keeper and not copy and keeper.is_saved:
            return "saved", f"Saved in {keeper.path.name}", str(keeper.path)
        if now.has_inputs_of(self._state.saved):
            return "saved", "Saved", "Nothing has changed since it was last downloaded, saved or opened."
        if keeper and keeper.problem:
            return "failed", "Not saved", keeper.problem
        if copy.is_due if copy else keeper:
            return "saving", "Saving…", ""
        if now.has_inputs_of(self._start):
            return "", "", ""
        return "unsaved", "Not saved", "Press Save to download the study."

    def status(self) -> Node:
        kind, words, meaning = self._standing()
        said = el("span", words, title=meaning or None)
        return el(
            "p", said, self._copy.button() if self._copy else None, cls="eb-saved", data_kind=kind, data_id="saved"
        )

    def lines(self) -> Iterator[Node | None]:
        download = fields.button(DownloadStudy(), "Download the study", cls="eb-primary")
        if self._keeper and self._keeper.problem:
            yield line("problem", self._keeper.problem, download, fields.button(SaveAgain(), "Try again"), key="file")
        for notice in self._keeper.notices if self._keeper else ():
            yield line("warning", notice, fields.button(Dismiss(notice), "Dismiss"), key=notice)
        if self._copy and self._copy.problem:
            yield line("problem", self._copy.problem, download, key="browser")
        if self._copy:
            yield self._copy.offer()
