"""What all the widgets share: a study to follow, long work in slices, and a clean end."""

import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Protocol, TypeVar

from IPython.display import display
from ipywidgets import ValueWidget, VBox, Widget
from traitlets import Any as AnyTrait
from traitlets import validate

from ..core.basics.errors import Refusal, in_words
from ..core.basics.jobs import Job
from ..core.priors.conjugate import BetaPrior
from ..datasets import load
from ..io import study_file
from ..locking import exclusive
from ..present.answer import static_summary
from ..study import Study, keeper_of, state_of
from .actions import Action, CatchUp, Continue, Payload, Save, action_from
from .control import Control
from .fields import problem
from .summary import Summary

_SLICE_SECONDS = 0.06
Part = TypeVar("Part", bound=Widget)


class Chore(Protocol):
    """Work that can wait until the user pauses."""

    @property
    def is_behind(self) -> bool: ...

    def catch_up(self) -> None: ...


class StudyWidget(VBox):
    """A subclass answers `_refresh`, which draws the study, and `_handle`, which takes one of its `_actions`."""

    _css_class = ""
    _actions: tuple[type[Action], ...] = ()

    def __init_subclass__(cls, **options: object) -> None:
        """A widget follows its study from early in its making, so no other thread may change that until it is whole."""
        super().__init_subclass__(**options)
        if "__init__" in vars(cls):
            cls.__init__ = exclusive(cls.__init__)  # type: ignore[method-assign]

    def __init__(self, study: Study | None = None, **traits: object) -> None:
        if not isinstance(study, Study | None):
            raise TypeError(f"{type(self).__name__} takes a Study, as in {type(self).__name__}(Study(data, prior)).")
        super().__init__(_dom_classes=("eb-root", self._css_class), **traits)
        self._study = study or Study(load("engine"), BetaPrior())
        self._state = state_of(self._study)
        self._parts: list[Widget] = []
        self._control = self._own(Control(self._receive))
        self._message = ""
        """Why the last action failed."""
        self._job: Job[None] | None = None
        self._progress: float | None = None
        self._summary = Summary(self._control, self._summarised, self._summary_of)
        self._chores: list[Chore] = [self._summary]
        self._on_screen, self._acting = True, False
        self._unwatch: Callable[[], None] | None = self._state.watch(self._follow)

    @property
    def study(self) -> Study:
        """The study that this widget edits or shows."""
        return self._study

    def _refresh(self) -> None:
        raise NotImplementedError

    def _handle(self, action: Action) -> None:
        raise NotImplementedError

    def _summarised(self) -> object:
        """While this is the same object, so is the summary."""
        return self._state.snapshot

    def _summary_of(self) -> tuple[str, str]:
        """As HTML, and as plain text."""
        return static_summary(self._state.snapshot), repr(self._study)

    @exclusive
    def _receive(self, key: str, value: Payload = None) -> None:
        """Do what a control asks, and then draw once, whether or not that changed the study."""
        with self._reporting():
            action = action_from((Continue, CatchUp, Save, *self._actions), key, value)
            if isinstance(action, CatchUp):
                self._catch_up()
            elif isinstance(action, Save):
                self._save()
            elif not isinstance(action, Continue):
                self._message, self._acting = "", True
                try:
                    self._handle(action)
                finally:
                    self._acting = False
        self._draw()

    def _catch_up(self) -> None:
        for chore in self._chores:
            if chore.is_behind:
                chore.catch_up()

    def _save(self) -> None:
        """In the study's own file or, failing that, as a download."""
        keeper = keeper_of(self._study)
        if keeper:
            keeper.save_again()
        if keeper is None or keeper.problem:
            self._download_study()
        self._catch_up()

    def _download_study(self) -> None:
        now = self._state.now
        self._control.download("study.json", study_file.dumps(now.given, now.drafts))
        self._state.note_saved(now)

    def _follow(self) -> None:
        """The study has changed."""
        self._message = ""
        if self._summary.is_behind and not self._control.is_shown:  # No browser will report a pause.
            with self._reporting():
                self._summary.catch_up()
        self._draw()

    @exclusive
    def _draw(self) -> None:
        if self._on_screen and self._unwatch and not self._acting:
            with self._reporting(redraw=True):
                self._refresh()
                self._control.is_behind = any(chore.is_behind for chore in self._chores)

    @contextmanager
    def _reporting(self, *, redraw: bool = False) -> Iterator[None]:
        """An exception in a callback would reach only the log."""
        try:
            yield
        except Refusal as error:
            self._message = in_words(error)
        except Exception as error:
            self._message = f"ebwidgets met a fault of its own ({error!r}). Your study is unchanged: save it."
            warnings.warn(self._message, RuntimeWarning, stacklevel=1)
        else:
            return
        if redraw:
            self._job = self._progress = None
            self._control.is_behind = False
            self._show_failure()

    def _show_failure(self) -> None:
        self._control.show(problem(self._message))

    def _set_on_screen(self, on_screen: bool) -> None:
        """A widget in a hidden tab computes nothing."""
        self._on_screen = on_screen
        self._draw()

    def _advance(self) -> None:
        """Do a slice of the job. With no browser to ask for the next, do all of it."""
        end = time.monotonic() + _SLICE_SECONDS
        while self._job:
            self._progress = next(self._job, None)
            if self._progress is None:
                self._job = None
            elif self._control.is_shown and time.monotonic() >= end:
                break

    def _own(self, widget: Part) -> Part:
        """It will be closed with this one."""
        self._parts.append(widget)
        return widget

    @exclusive
    def close(self) -> None:
        """Free this widget and all that it made. The study lives on."""
        unwatch = getattr(self, "_unwatch", None)
        if unwatch:
            self._unwatch = self._job = None
            unwatch()
            for part in (*self._parts, self.layout):
                close_whole(part)
        super().close()

    @exclusive
    def _ipython_display_(self) -> None:
        """The widget's own output is given no words, since those could not follow the study."""
        display({**super()._repr_mimebundle_(), "text/html": "<span></span>"}, raw=True)
        self._summary.display()

    def _repr_mimebundle_(self, **options: object) -> dict[str, object]:
        """Where there is no kernel, a viewer falls back on the summary."""
        html, text = self._summary_of()
        return {**super()._repr_mimebundle_(**options), "text/plain": text, "text/html": html}

    def __repr__(self) -> str:
        return f"<{type(self).__name__}>"


def close_whole(widget: Widget) -> None:
    """`Widget.close` leaves layouts, scales and children alive."""
    if widget.comm is None:
        return
    held = [] if isinstance(widget, StudyWidget) else [getattr(widget, name) for name in widget.keys]
    widget.close()
    for value in held:
        parts = list(value.values()) if isinstance(value, dict) else value
        for part in parts if isinstance(parts, list | tuple) else [parts]:
            if isinstance(part, Widget):
                close_whole(part)


class InputWidget(StudyWidget, ValueWidget):
    """Its `value` is one of the study's inputs."""

    value = AnyTrait(allow_none=True)
    _input_name = ""

    def __init__(self, study: Study | None = None, **traits: object) -> None:
        given = {self._input_name: traits.pop("value")} if "value" in traits else {}
        super().__init__(study, **traits)
        self._initial = given

    def _start(self) -> None:
        if self._initial:
            self.study.update(**self._initial)
        else:
            self._follow()

    @validate("value")
    def _to_study(self, proposal: Mapping[str, object]) -> object:
        if proposal["value"] is not getattr(self.study, self._input_name):
            self.study.update(**{self._input_name: proposal["value"]})
        return getattr(self.study, self._input_name)

    def _follow(self) -> None:
        super()._follow()
        current = getattr(self.study, self._input_name)
        if self.value is not current:
            self.value = current
