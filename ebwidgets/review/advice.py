"""A note, with what can be done about it."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from ..core.basics.notes import Note

Page = Literal["", "Data", "Model", "Prior", "Plan", "preview", "assumptions"]
"""A tab of the dashboard, the preview of the file, or the plot of what matters."""


class Remedy(NamedTuple):
    """What a button does. It changes some of the study's inputs, or leads to where the user can."""

    label: str
    changes: Mapping[str, object] = {}
    page: Page = ""


class Advice(NamedTuple):
    note: Note
    remedies: tuple[Remedy, ...] = ()
    is_gain: bool = False
    """Whether it tells what a prior that the user stated has bought, and so is no warning."""
