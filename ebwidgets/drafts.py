"""What was typed, kept apart from what it means, so that a fault loses nothing."""

from collections.abc import Mapping
from typing import Any, NamedTuple


class Draft(NamedTuple):
    fields: Mapping[str, Any]
    """Texts and choices by the key of their field. A table is one field."""
    problem: str = ""
    place: str = ""
    """The key of the field with the problem."""
