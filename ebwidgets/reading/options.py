"""What a caller says of a table, beyond what it says itself."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import inf
from numbers import Real
from typing import Any, TypeAlias

from ..core.basics.errors import DataError

ColumnName: TypeAlias = str | int
"""A header, or a position from 0."""

_NEEDED_BY = {
    "failed_code": "a table with a status",
    "use_stress": "a table with stresses",
    "law": "a table with stresses, beside use_stress",
    "stress_unit": "a table with stresses, beside use_stress",
    "steps": "a table with stresses",
    "replacement": "groups",
    "failed_at": "groups, or units whose columns are named or speak of inspections",
    "as_of": "a table of dates",
    "day_first": "a table of dates",
    "units": "the read-outs of one batch, or a list of failures only",
    "end_time": "a list of failures only, or a log of repairs with no row for its end",
}


@dataclass(frozen=True)
class Options:
    """The arguments of `read_data` that bear on a table once it is found."""

    columns: Mapping[str, ColumnName] = field(default_factory=dict)
    where: Mapping[ColumnName, object] = field(default_factory=dict)
    ignore: Sequence[ColumnName] = ()
    decimal: str | None = None
    time_unit: str | None = None
    failed_code: object = None
    use_stress: float | None = None
    law: str | None = None
    stress_unit: str | None = None
    steps: bool | None = None
    replacement: bool | None = None
    failed_at: str | None = None
    as_of: object = None
    day_first: bool | None = None
    units: int | None = None
    end_time: float | None = None

    asks_always: bool = False
    """A widget asks about a column where a call only gets a note. It also reads groups exactly, unless told."""


class Answers:
    """The options that only some layouts take. One that the layout never asked for is an error."""

    def __init__(self, options: Options) -> None:
        self._options, self.taken = options, set[str]()

    def take(self, name: str) -> Any:
        self.taken.add(name)
        return getattr(self._options, name)

    def take_amount(self, name: str, kind: str) -> float | None:
        """`kind` says what it must be, such as "a count"."""
        if (amount := self.take(name)) is None:
            return None
        if isinstance(amount, bool) or not isinstance(amount, Real) or not 0 < float(amount) < inf:
            raise DataError(f"{name} must be {kind}, not {amount!r}.", name)
        return float(amount)

    def require_all_taken(self, kind: str) -> None:
        for name, purpose in _NEEDED_BY.items():
            value = getattr(self._options, name)
            is_stated = value is not None and (name, value) != ("replacement", False)
            # A form keeps its answers while the roles change under it.
            if is_stated and name not in self.taken and not self._options.asks_always:
                raise DataError(f"{name} is for {purpose}, and this table was read as {kind}.", name, "Leave it out.")
