"""A copy of the study in the browser's storage, where the disk does not last: in the app, and on Binder."""

import hashlib
import json
import os
import secrets
from typing import NamedTuple

from ..core.basics.errors import DataError
from ..core.basics.formats import counted
from ..core.data.base import times_of
from ..io import study_file
from ..present.markup import Node, el
from ..state import Moment, StudyState
from . import fields, table
from .actions import Action, Upload
from .control import ORIGIN, Control
from .note_lines import line

_MOST_ROWS_STORED_AT_ONCE = 5000


def disk_lasts() -> bool:
    return not {"VOILA_BASE_URL", "BINDER_LAUNCH_HOST"} & os.environ.keys()


class Listed(Action, key="stored"):
    value: str
    """JSON: the studies that the browser holds, the latest first."""


class StorageFailed(Action, key="storage-failed"):
    value: str


class Fetched(Action, key="fetched"):
    value: Upload


class ChooseStored(Action, key="which-stored"):
    value: str


class BringBack(Action, key="bring-back"):
    pass


class NotNow(Action, key="not-now"):
    pass


class Forget(Action, key="forget"):
    pass


class StoreAgain(Action, key="store-again"):
    pass


STORAGE_ACTIONS = (Listed, StorageFailed, Fetched, ChooseStored, BringBack, NotNow, Forget, StoreAgain)


class _Stored(NamedTuple):
    name: str
    label: str
    digest: str
    when: str


def _label(study: Moment) -> str:
    title, data = study.given.title or "Untitled study", study.given.data
    if data is None:
        return f"{title} (table not finished)"
    return f"{title} ({counted(data.total_units, 'unit')}, {counted(data.total_failures, 'failure')})"


class BrowserCopy:
    """Each visit stores under a name of its own, so that it never overwrites the work of another."""

    def __init__(self, state: StudyState, control: Control, file_name: str | None) -> None:
        self._state, self._control, self._encoder = state, control, study_file.Encoder()
        self._shelf = file_name or _label(state.now)
        """Dashboards that start alike are offered each other's work."""
        self._name, self._generation = secrets.token_hex(8), state.generation
        self._latest = state.now
        self._has_work = self._has_listed = self._is_forgotten = False
        self._stored: Moment | None = None
        self._offers: list[_Stored] = []
        """The chosen one first."""
        self.problem = ""

    @property
    def is_stored(self) -> bool:
        return self._state.now.has_inputs_of(self._stored) and not self.problem

    @property
    def is_due(self) -> bool:
        return self._has_work and not self._is_forgotten and not self._state.now.has_inputs_of(self._stored)

    @property
    def is_behind(self) -> bool:
        return self.is_due or not self._has_listed

    def follow(self) -> None:
        """The study has changed. A reload may come at any moment, so only a drag or a long table waits for a pause."""
        before, now, origin = self._latest, self._state.now, ORIGIN.get()
        if self._generation != self._state.generation and before.has_own_rows:
            self._name = secrets.token_hex(8)  # The study that was replaced stays on offer.
        self._latest, self._generation = now, self._state.generation
        self._has_work |= self._control.is_shown and not now.has_inputs_of(before)
        table_rows = len(now.drafts.data.form) if now.drafts.data else 0
        rows = max(table_rows, len(times_of(now.given.data)) if now.given.data else 0)
        if self.is_due and origin and not origin.is_drag and rows <= _MOST_ROWS_STORED_AT_ONCE:
            self._store()

    def catch_up(self) -> None:
        if self.is_due:
            self._store()
        if not self._has_listed:
            self._has_listed = True
            self._control.ask("list", shelf=self._shelf)

    def _content(self) -> tuple[bytes, str]:
        """With its digest."""
        content = self._encoder.dumps(self._state.given, self._state.drafts)
        return content, hashlib.sha256(content).hexdigest()

    def _store(self) -> None:
        self._stored, self.problem = self._state.now, ""
        try:
            content, digest = self._content()
        except DataError as refusal:
            self.problem = refusal.cause
            return
        label = _label(self._state.now)
        self._control.ask("store", content, name=self._name, shelf=self._shelf, label=label, digest=digest)

    def handle(self, action: Action) -> None:
        match action:
            case Listed(listed):
                stored = [_Stored(**entry) for entry in json.loads(listed)]
                digest = self._content()[1] if stored else ""
                self._offers = [each for each in stored if each.name != self._name and each.digest != digest]
            case StorageFailed(cause):
                self.problem = f"This browser could not keep the study: {cause.rstrip('.')}."
            case ChooseStored(name):
                self._offers.sort(key=lambda each: each.name != name)
            case BringBack() if self._offers:
                self._control.ask("fetch", name=self._offers[0].name)
            case Fetched(upload):
                self._reopen(upload)
            case NotNow():
                self._offers = []
            case Forget():
                self._control.ask("forget")
                self._offers, self._stored, self._is_forgotten = [], None, self._has_work
            case StoreAgain():
                self._is_forgotten = False
                self._store()

    def _reopen(self, upload: Upload) -> None:
        if not upload.size:
            self._offers = self._offers[1:]
            raise DataError("This browser no longer has that study.", cure="Open a saved copy, if you have one.")
        self._state.reopen(*study_file.loads(table.content(upload)))
        self._offers = []

    def button(self) -> Node | None:
        """For beside the words that say whether the work is saved."""
        if self._is_forgotten:
            return fields.button(StoreAgain(), "Keep it in this browser", cls="eb-link")
        hint = "Remove every study from this browser, as on a shared computer"
        return fields.button(Forget(), "Forget", title=hint, cls="eb-link") if self._stored else None

    def offer(self) -> Node | None:
        if not self._offers:
            return None
        chosen, labels = self._offers[0], {each.name: f"{each.when}: {each.label}" for each in self._offers}
        menu = fields.select(ChooseStored(chosen.name), "", labels, name="Earlier work", cls="eb-wide")
        is_alone = len(labels) == 1
        words = (
            f"This browser has your work of {labels[chosen.name]}." if is_alone else "This browser has earlier work."
        )
        buttons = (
            fields.button(BringBack(), "Bring it back", cls="eb-primary"),
            fields.button(NotNow(), "Not now"),
            fields.button(Forget(), "Forget it" if is_alone else "Forget them all"),
        )
        return el("div", line("offer", words, None if is_alone else menu, *buttons), role="status", data_id="offer")
