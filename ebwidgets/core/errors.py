"""The two errors that a user can cause."""

from collections.abc import Mapping

Place = tuple[int | None, str]
"""A row, counted from 0, and a column. Without a row, the name of an argument."""


class DataError(ValueError):
    """The test data, or a file, cannot be read. The message names the place and the cure."""

    def __init__(self, message: str, places: Mapping[Place, str] | None = None) -> None:
        super().__init__(message)
        self.places = dict(places or {})

    @classmethod
    def at(cls, places: Mapping[Place, str]) -> "DataError":
        """The error for some faulty places, which spells out the first few."""
        ordered = sorted(places.items(), key=lambda item: -1 if item[0][0] is None else item[0][0])
        sentences = [
            fault if row is None else f"Row {row + 1}, {column.replace('_', ' ')}: {fault}"
            for (row, column), fault in ordered[:3]
        ]
        return cls(" ".join(sentences) + (" There are more." if len(places) > 3 else ""), places)


class EstimationError(ValueError):
    """The prior is not valid, or what was asked for does not exist. The message says why and what to use."""

    def __init__(self, message: str, argument: str = "") -> None:
        super().__init__(message)
        self.argument = argument
