"""The units that a forecast is for."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ...basics.arrays import Array, floats
from ...basics.errors import Cure, EstimationError
from ...data.accelerated import StressedData
from ...data.base import Data, has_time, records_of
from ...data.checks import checking
from ...data.groups import GroupedTest
from ...numerics.gauss import gauss_rule

_MOST_AGES, _AGES_IN_A_BAND = 64, 6
_BAND = 0.7
"""Of ln(age). Within one, any life's hazard is close to a polynomial."""


@dataclass(frozen=True, eq=False)
class Fleet:
    """Distinct ages, and the units at each."""

    ages: Array
    counts: Array

    @classmethod
    def of(cls, ages: ArrayLike, counts: ArrayLike) -> Self:
        with checking() as check:
            own_ages = check.times("ages", ages, max(np.asarray(x, object).size for x in (ages, counts)))
            own_counts = check.counts("counts", counts, len(own_ages), least=0)
        if not own_counts.any():
            raise EstimationError("There are no units to forecast for.", "counts", "Give at least one.")
        distinct, rows = np.unique(own_ages[own_counts > 0], return_inverse=True)
        return cls(distinct, np.bincount(rows, own_counts[own_counts > 0]))

    @classmethod
    def surviving(cls, data: Data) -> Self:
        """Units that were replaced keep their places' number, and only a constant rate takes such data."""
        if isinstance(data, StressedData) or not has_time(data):
            kind = "an accelerated test" if has_time(data) else "one-shot trials"
            raise _no_fleet(f"The survivors of {kind} are not the units in service.")
        if isinstance(data, GroupedTest) and data.replacement:
            return cls.of(data.time, data.units)
        records = records_of(data)
        if not records.count[~records.failed].any():
            raise _no_fleet("No unit in the data is still working.")
        return cls.of(records.time[~records.failed], records.count[~records.failed])

    @property
    def units(self) -> int:
        return int(self.counts.sum())

    @cached_property
    def condensed(self) -> "Fleet":
        """A few ages that stand for many in a sum. Their counts need not be whole."""
        if len(self.ages) <= _MOST_AGES:
            return self
        is_new = self.ages == 0
        ages, counts = [self.ages[is_new]], [self.counts[is_new]]
        logs, old = np.log(self.ages[~is_new]), self.counts[~is_new]
        bands = (logs - logs[0]) // max(min(_BAND, np.ptp(logs) / 8), 1e-9)
        for band in np.split(np.arange(len(logs)), np.flatnonzero(np.diff(bands)) + 1):
            points, weights, _ = gauss_rule(logs[band], old[band], min(len(band), _AGES_IN_A_BAND))
            ages.append(np.exp(points))
            counts.append(weights * old[band].sum())
        return Fleet(floats(np.concatenate(ages)), floats(np.concatenate(counts)))


def _no_fleet(cause: str) -> EstimationError:
    return EstimationError(cause, "ages", Cure("Enter the units in service.", "Give the fleet, as ages=… and counts=…"))
