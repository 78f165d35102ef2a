"""The two errors that a user can cause."""

from collections.abc import Mapping
from typing import Any

Place = tuple[int | None, str]
"""A row, counted from 0, and a column. Without a row, the name of an argument."""


class DataError(ValueError):
    """The test data, or a file, cannot be read. The message names the place and the cure."""

    def __init__(self, message: str, places: Mapping[Place, str] | None = None) -> None:
        super().__init__(message)
        self.places = dict(places or {})

    @classmethod
    def at(cls, places: Mapping[Place, str], lines: Any = None) -> "DataError":
        """The error for some faulty places, which spells out the first few. `lines` places each row in a file."""

        def sentence(row: int | None, column: str, fault: str) -> str:
            if row is None:
                return fault
            line = f" (line {lines[row]})" if lines is not None and row < len(lines) and lines[row] != row + 1 else ""
            return f"Row {row + 1}{line}, {column.replace('_', ' ')}: {fault}"

        ordered = sorted(places, key=lambda place: -1 if place[0] is None else place[0])
        sentences = [sentence(*place, places[place]) for place in ordered[:3]]
        return cls(" ".join(sentences) + (" There are more." if len(places) > 3 else ""), places)


class EstimationError(ValueError):
    """The prior is not valid, or what was asked for does not exist. The message says why and what to use."""

    def __init__(self, message: str, argument: str = "") -> None:
        super().__init__(message)
        self.argument = argument
