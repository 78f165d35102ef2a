"""What a caller says of a table, beyond what it says itself."""

from collections.abc import Callable
from dataclasses import dataclass

from ..core.data.base import Data


@dataclass
class Options:
    failed_code: object = None
    use_stress: float | None = None
    law: str | None = None
    stress_unit: str | None = None
    replacement: bool | None = None
    time_unit: str | None = None
    failed_at: str | None = None
    steps: bool | None = None


Maker = Callable[..., Data]
"""Makes the data, given the time unit."""


Reading = tuple[str, Maker]
"""The kind of table in words, and how to make its data."""
