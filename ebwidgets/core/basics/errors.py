"""Refusals. Each carries its cause, its place and its cure, so that code and a screen can word it their own way."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from .arrays import Array

_FAULTS_SPELLED_OUT = 3


class Place(NamedTuple):
    """Where a fault is."""

    name: str = ""
    """Of an argument, a form's field or a table's column. Empty if the fault has no one place."""
    row: int | None = None
    """In a table, counted from 0."""


@dataclass(frozen=True)
class Cure:
    """What to do about a fault."""

    words: str = ""
    """With no Python in them. Empty if the cause says it all, as "level must lie between 0 and 1" does."""
    in_code: str = ""
    """The advice for someone who writes Python, where that differs."""

    def __str__(self) -> str:
        return self.in_code or self.words


class Fault(NamedTuple):
    """What is wrong with one cell or one setting of a table."""

    cause: str
    cure: str | Cure = ""

    def __str__(self) -> str:
        return f"{self.cause} {self.cure}".strip()

    def about(self, value: str) -> "Fault":
        """With the faulty value in place of {} in the cause."""
        return self._replace(cause=self.cause.format(value))


class Refusal(ValueError):
    """Its message is its cause, and then its cure as code would apply it."""

    def __init__(self, cause: str = "", place: str | Place = "", cure: str | Cure = "") -> None:
        self.cause = cause
        self.place = place if isinstance(place, Place) else Place(place)
        self.cure = cure if isinstance(cure, Cure) else Cure(cure)
        super().__init__(f"{cause} {self.cure}" if str(self.cure) else cause)


class DataError(Refusal):
    """The test data, or a file, cannot be read. The message names the place and the cure."""

    _faults: Mapping[Place, Fault] = {}


class EstimationError(Refusal):
    """The prior is not valid, or what was asked for does not exist. The message says why and what to use."""


def in_words(refusal: Refusal) -> str:
    """The message for someone who has a screen and no code."""
    first = f"{refusal.cause} {refusal.cure.words}".strip()
    # A table's message goes on to its other faults.
    return first + str(refusal).removeprefix(f"{refusal.cause} {refusal.cure}".strip()) if faults_of(refusal) else first


def faults_of(refusal: Refusal | None) -> Mapping[Place, Fault]:
    """Every faulty place in a table, of which the message spells out only the first few."""
    return refusal._faults if isinstance(refusal, DataError) else {}


def table_error(faults: Mapping[Place, Fault], lines: Sequence[int] | Array | None = None) -> DataError:
    """The error for a table's faults, with the place and the cure of the first. `lines` places each row in a file."""
    places = sorted(faults, key=lambda place: -1 if place.row is None else place.row)
    first, *others = places[:_FAULTS_SPELLED_OUT]
    error = DataError(_heading(first, lines) + faults[first].cause, first, faults[first].cure)
    sentences = [str(error), *(f"{_heading(place, lines)}{faults[place]}" for place in others)]
    if len(places) > _FAULTS_SPELLED_OUT:
        sentences.append("There are more.")
    error.args = (" ".join(sentences),)
    error._faults = dict(faults)
    return error


def _heading(place: Place, lines: Sequence[int] | Array | None) -> str:
    if place.row is None:
        return ""
    row = f"Row {place.row + 1}"
    if lines is not None and place.row < len(lines) and lines[place.row] != place.row + 1:
        row += f" (line {lines[place.row]})"
    return f"{row}, {place.name.replace('_', ' ')}: "


Refused = TypeVar("Refused", bound=Refusal)


def restated(refusal: Refused, *, lead: str = "", place: str | None = None) -> Refused:
    """The same refusal as an outer layer tells it: with words in front, or in a place of that layer's own."""
    outer = copy(refusal)
    outer.args, outer.cause = (lead + str(refusal),), lead + refusal.cause
    outer.place = refusal.place if place is None else Place(place)
    return outer
