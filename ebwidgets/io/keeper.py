"""Keeping a study in a file: saved after each change, and never over what someone else put there."""

import errno
import hashlib
import logging
import os
import threading
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from weakref import WeakSet

from ..core.basics.errors import DataError, Refusal
from ..state import Moment, StudyState
from . import study_file, writing

_DELAY_SECONDS = 0.3
"""The changes of that long are saved as one."""
_COPY, _EARLIER = "copy", "earlier"
_LOG = logging.getLogger("ebwidgets")
"""For a script, or a layout with no dashboard to say it."""
_KEEPERS: WeakSet["Keeper"] = WeakSet()


def _digest(content: bytes) -> bytes:
    return hashlib.sha256(content).digest()


def _digest_at(path: Path) -> bytes | None:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").digest()
    except FileNotFoundError:
        return None


def _names_beside(path: Path, kind: str) -> Iterator[Path]:
    """Such as "study (copy 1).json"."""
    return (path.with_name(f"{path.stem} ({kind} {number}){path.suffix}") for number in count(1))


def _copies_of(path: Path) -> list[Path]:
    """The latest first."""
    try:
        copies = [x for x in path.parent.iterdir() if x.name.startswith(f"{path.stem} ({_COPY} ")]
        return sorted((x for x in copies if x.suffix == path.suffix), key=os.path.getmtime, reverse=True)
    except OSError:
        return []


def save_what_waits(path: str | os.PathLike[str]) -> None:
    """Before a file is read, so that it holds the last change of any study that is kept there."""
    for keeper in tuple(_KEEPERS):
        if keeper.is_at(path):
            keeper.save()


class Keeper:
    def __init__(self, state: StudyState, path: str | os.PathLike[str]) -> None:
        """The state becomes the file's study, if there is one."""
        self.named = self.path = Path(path).expanduser().resolve()
        """`path` moves to a copy when the file that was named must be left alone."""
        self.problem = ""
        """Why the latest change is not saved."""
        self.notices: list[str] = []
        self._state, self._encoder = state, study_file.Encoder()
        self._on_disk: bytes | None = None
        """The digest of what this keeper last read from its file, or wrote to it."""
        self._saved: Moment | None = None
        self._replaced: list[Moment] = []
        """Studies that another has taken the place of, and that need a file of their own."""
        self._is_due, self._writing = False, threading.RLock()
        save_what_waits(self.path)
        self._open()
        self._latest, self._generation = state.now, state.generation
        state.watch(self._follow)
        _KEEPERS.add(self)
        self.save()

    def is_at(self, path: str | os.PathLike[str]) -> bool:
        return self.path == Path(path).expanduser().resolve()

    @property
    def is_saved(self) -> bool:
        return self._state.now.has_inputs_of(self._saved)

    def _open(self) -> None:
        """In place of a file that cannot be opened, the latest of its copies that can."""
        if self.path.is_dir():
            raise DataError(f"{self.path} is a folder.", "path", "Name a file, such as study.json.")
        copies = _copies_of(self.path)
        refusal = self._adopt(self.path) if self.path.exists() else None
        if refusal:
            if not any(self._adopt(copy) is None for copy in copies):
                self._move_to_a_copy()
            self._tell(f"{self.named.name} was left as it is. {refusal.cause} This study is in {self.path.name}.")
        elif copies:
            self._tell(f"Another version of this study is in {copies[0].name}. Delete it if you do not need it.")

    def _adopt(self, path: Path) -> DataError | None:
        try:
            content = study_file.content(path)
            self._state.reopen(*study_file.loads(content))
        except DataError as refusal:
            return refusal
        self.path, self._on_disk, self._saved = path, _digest(content), self._state.now
        return None

    def _move_to_a_copy(self) -> None:
        self.path, self._on_disk = next(x for x in _names_beside(self.named, _COPY) if not os.path.lexists(x)), None

    def _tell(self, notice: str) -> None:
        self.notices.append(notice)
        _LOG.warning(notice)

    def _follow(self) -> None:
        """The saving is left to a timer, so that it does not slow a drag."""
        if self._generation != self._state.generation and self._latest.has_own_rows:
            self._replaced.append(self._latest)
        self._latest, self._generation = self._state.now, self._state.generation
        if self._is_due or self.is_saved:
            return
        self._is_due = True
        timer = threading.Timer(_DELAY_SECONDS, self.save)
        timer.daemon = False  # Python waits for it before it exits.
        try:
            timer.start()
        except RuntimeError:  # This Python has no threads, or is exiting.
            self.save()

    def save(self) -> None:
        """A failure is put in `problem`. The next change tries again."""
        with self._writing:
            self._is_due = False
            now = self._latest
            try:
                while self._replaced:
                    self._set_aside(self._encoder.dumps(self._replaced[0].given, self._replaced[0].drafts))
                    del self._replaced[0]
                if not now.has_inputs_of(self._saved):
                    self._write(self._encoder.dumps(now.given, now.drafts))
            except OSError as error:
                self._fail(f"{error.strerror or error}.")
            except Refusal as refusal:
                self._fail(refusal.cause)
            else:
                self._saved, self.problem = now, ""

    def save_again(self) -> None:
        """Even with no change, in case the file has gone."""
        with self._writing:
            self._saved = None
            self.save()

    def overwrite(self, content: bytes) -> None:
        """For `Study.save` to the kept file, which would otherwise pass for someone else's change."""
        with self._writing:
            writing.write(self.path, content)
            self._on_disk = _digest(content)

    def _fail(self, cause: str) -> None:
        before, self.problem = self.problem, f"The study could not be saved in {self.path}: {cause}"
        if self.problem != before:
            _LOG.warning(self.problem)

    def _write(self, content: bytes) -> None:
        digest = _digest(content)
        if self._on_disk is None and self._saved is None:
            self.path.parent.mkdir(parents=True, exist_ok=True)
        if self.path.exists() and not os.access(self.path, os.W_OK):
            raise PermissionError(errno.EACCES, "The file is read-only")
        while not writing.write(self.path, content, lambda: _digest_at(self.path) in (None, self._on_disk, digest)):
            theirs = self.path.name
            self._move_to_a_copy()
            self._tell(f"{theirs} was changed elsewhere, and was left as it is. This study is in {self.path.name}.")
        self._on_disk = digest

    def _set_aside(self, content: bytes) -> None:
        digest = _digest(content)
        path = next(x for x in _names_beside(self.named, _EARLIER) if _digest_at(x) in (None, digest))
        writing.write(path, content)
        self.notices.append(f"The study that this one replaced is in {path.name}.")
