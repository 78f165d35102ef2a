"""Life-test data, checked once and then frozen."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from ..basics.arrays import Array
from ..basics.errors import Cure, DataError, EstimationError, Fault, Place, table_error
from ..basics.formats import brief, counted

if TYPE_CHECKING:
    import pandas as pd


class Data(ABC):
    """What every kind of test answers."""

    time_unit: str
    total_units: int
    total_failures: int
    total_time: float
    stopped_at_failure = False
    """Whether a failure ended the test (type II), which changes the classical limits."""

    reading = ""
    """How a file was read to give these data."""

    def read_as(self, reading: str) -> Self:
        vars(self).update(reading=reading)
        return self

    def _freeze(self, time_unit: str, rows: int, **attributes: Any) -> None:
        if not rows:
            raise DataError("There are no rows of data.", cure="Enter at least one.")
        if not isinstance(time_unit, str) or not time_unit.strip():
            raise table_error({Place("time_unit"): Fault("The time unit is missing.", "Name it, such as h or cycles.")})
        vars(self).update(attributes, time_unit=time_unit.strip())

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"Test data cannot be changed. Make a new {type(self).__name__}.")

    @property
    def constructor(self) -> str:
        """The public call that takes `arguments()`."""
        return type(self).__name__

    @abstractmethod
    def arguments(self) -> dict[str, Any]:
        """The keyword arguments that make these data again."""

    @abstractmethod
    def columns(self) -> dict[str, Array]:
        """The data as a table."""

    @abstractmethod
    def groups(self) -> tuple[Array, Array, Array]:
        """Test times, units and failures, for a model that only counts passes and failures."""

    @abstractmethod
    def records(self) -> tuple[Array, Array, Array]:
        """Ages, whether each ended in a failure, and counts, for a model that needs every unit's age."""

    @property
    def times(self) -> Array:
        return self.columns()["time"]

    def to_frame(self) -> "pd.DataFrame":
        """The data as a pandas DataFrame."""
        import pandas as pd

        return pd.DataFrame(self.columns())

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        if not isinstance(other, Data) or type(self) is not type(other):
            return False
        return all(map(_same, self.arguments().values(), other.arguments().values()))

    def __hash__(self) -> int:
        return hash((self.total_units, self.total_failures, self.total_time))

    def __str__(self) -> str:
        units, failures = counted(self.total_units, "unit"), counted(self.total_failures, "failure")
        return f"{units}, {failures}, {brief(self.total_time, 6)} {self.time_unit} on test"

    def __repr__(self) -> str:
        return f"<{self.constructor}: {self}{self.reading and '. '}{self.reading}>"


def _same(left: Any, right: Any) -> bool:
    return bool(np.array_equal(left, right) if isinstance(left, np.ndarray) else left == right)


class SayReplaced(Cure):
    """The fault goes away if failed units were replaced."""


def ages_unknown() -> EstimationError:
    cure = Cure("Use the exponential model.", "Use the exponential model (GammaPrior).")
    return EstimationError(
        "Failed units were replaced, so the data do not tell how long each unit lasted.", "prior", cure
    )
