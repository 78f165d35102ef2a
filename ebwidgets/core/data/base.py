"""What every kind of test data answers. Users see the attributes, and the package asks through the functions."""

from abc import abstractmethod
from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..basics.arrays import Array
from ..basics.errors import Cure, DataError, EstimationError, Fault, Place, table_error
from ..basics.formats import brief, counted
from ..basics.notes import Note
from ..basics.values import Frozen, arguments_of

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Records:
    """The data as a life model takes them. Each row is `count` units, watched from the age `entered`.

    They were working at `last_good`. If they `failed`, that was by `time`, and otherwise the two are the same.
    """

    time: Array
    failed: Array
    count: Array
    last_good: Array
    entered: Array

    @classmethod
    def exact(cls, time: Array, failed: Array, count: Array) -> "Records":
        """Watched from new, with each failure's time known."""
        return cls(time, failed, count, time, np.broadcast_to(0.0, time.shape))

    @property
    def inspected(self) -> Array:
        """Which rows failed between two looks."""
        return self.last_good < self.time

    def __add__(self, other: "Records") -> "Records":
        return Records(*map(np.append, vars(self).values(), vars(other).values()))


class Groups(NamedTuple):
    """The data as the pass/fail model takes them: of `units` tested for `time`, so many failed."""

    time: Array
    units: Array
    failures: Array


class Data(Frozen):
    time_unit: str
    total_units: int
    total_failures: int
    total_time: float
    reading = ""
    """How a file was read to give these data."""

    _reading_notes: tuple[Note, ...] = ()
    _stopped_at_failure = False
    _has_time = True

    def _freeze(self, time_unit: str, rows: int, **attributes: object) -> None:
        if not rows:
            raise DataError("There are no rows of data.", cure="Enter at least one.")
        if not isinstance(time_unit, str) or not time_unit.strip():
            raise table_error({Place("time_unit"): Fault("The time unit is missing.", "Name it, such as h or cycles.")})
        self._set(**attributes, time_unit=time_unit.strip())

    @abstractmethod
    def _columns(self) -> dict[str, Array]: ...

    @abstractmethod
    def _groups(self) -> Groups: ...

    @abstractmethod
    def _records(self) -> Records: ...

    @property
    def _has_records(self) -> bool:
        return False

    def _times(self) -> Array:
        return self._columns()["time"]

    def to_frame(self) -> "pd.DataFrame":
        """The data as a pandas DataFrame."""
        import pandas as pd

        return pd.DataFrame(self._columns())

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"Test data cannot be changed. Make a new {type(self).__name__}.")

    def __setstate__(self, attributes: dict[str, object]) -> None:
        """Arrays come out of a pickle or a deep copy writable."""
        self._set(**attributes)
        for attribute in attributes.values():
            for part in attribute if isinstance(attribute, tuple) else [attribute]:
                if isinstance(part, np.ndarray):
                    part.flags.writeable = False

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        if not isinstance(other, Data) or type(self) is not type(other):
            return False
        own, others = arguments_of(self), arguments_of(other)
        return own.keys() == others.keys() and all(map(_same, own.values(), others.values()))

    def __hash__(self) -> int:
        return hash((self.total_units, self.total_failures, self.total_time))

    def __str__(self) -> str:
        units, failures = counted(self.total_units, "unit"), counted(self.total_failures, "failure")
        return f"{units}, {failures}, {brief(self.total_time, 6)} {self.time_unit} on test"

    def __repr__(self) -> str:
        reading = f". {self.reading}" if self.reading else ""
        return f"<{self._call().constructor}: {self}{reading}>"


def _same(left: Any, right: Any) -> bool:
    is_array = isinstance(left, np.ndarray) or isinstance(right, np.ndarray)
    return bool(np.array_equal(left, right) if is_array else left == right)


def columns_of(data: Data) -> dict[str, Array]:
    return data._columns()


def groups_of(data: Data) -> Groups:
    """It refuses data that do not tell how many units passed."""
    return data._groups()


def records_of(data: Data) -> Records:
    """It refuses data that do not tell each unit's age."""
    return data._records()


def times_of(data: Data) -> Array:
    """When each row ended."""
    return data._times()


def longest_time(data: Data) -> float:
    return float(data._times().max())


def stopped_at_failure(data: Data) -> bool:
    """Whether a failure ended the test (type II), which changes the classical limits."""
    return data._stopped_at_failure


def has_time(data: Data | None) -> bool:
    """False for one-shot devices and demands."""
    return data is None or data._has_time


def with_reading(data: Data, reading: str, notes: Iterable[Note] = ()) -> Data:
    described = copy(data)
    described._set(reading=reading, _reading_notes=tuple(notes))
    return described


def reading_notes(data: Data) -> tuple[Note, ...]:
    """What the file held that these data do not show. Every estimate repeats them."""
    return data._reading_notes


class SayReplaced(Cure):
    """The fault goes away if failed units were replaced."""


def ages_unknown() -> EstimationError:
    cure = Cure("Use the exponential model.", "Use the exponential model (GammaPrior).")
    return EstimationError(
        "Failed units were replaced, so the data do not tell how long each unit lasted.", "prior", cure
    )


def has_records(data: Data | None) -> bool:
    """Whether `records_of` can tell each unit's age."""
    return data is not None and data._has_records
