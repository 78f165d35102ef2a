"""The further survivors that would show a requirement while the shape stays uncertain, found by fitting again."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.basics.values import arguments_of
from ..core.data.base import Data, columns_of, longest_time, stopped_at_failure
from ..core.data.groups import GroupedTest
from ..core.data.records import LifeTest
from ..snapshot import Snapshot
from .requirement import Target

_MOST_UNITS = 2**20
_MOST_ROWS = 5000
"""The search takes some twenty fits."""


class Survivors(NamedTuple):
    units: int
    time: float


def with_survivors(data: LifeTest | GroupedTest, more: Survivors) -> Data:
    row = {"time": more.time, "units": more.units, "failures": 0, "count": more.units, "failed": False}
    row |= {"last_good": np.nan, "entered": 0}
    columns = {name: np.append(column, row[name]) for name, column in columns_of(data).items()}
    arguments = arguments_of(data)
    arguments.update(columns)
    return type(data)(**arguments)


def survivors_needed(snapshot: Snapshot, target: Target) -> Survivors | None:
    """Each runs to the time of the requirement or, for a mean life, as long as the oldest unit."""
    data = snapshot.checked_data()
    if not isinstance(data, LifeTest | GroupedTest) or stopped_at_failure(data) or len(data.time) > _MOST_ROWS:
        return None
    time = longest_time(data) if target.mtbf else target.at

    def shows(units: int) -> bool:
        return replace(snapshot, data=with_survivors(data, Survivors(units, time)), estimates={}).verdict == "shown"

    too_few, enough = 0, 1
    while not shows(enough):
        too_few, enough = enough, 4 * enough
        if enough > _MOST_UNITS:
            return None
    while enough - too_few > 1 + enough // 200:  # To half a percent, on the safe side.
        middle = (too_few + enough) // 2
        too_few, enough = (too_few, middle) if shows(middle) else (middle, enough)
    return Survivors(enough, time)
