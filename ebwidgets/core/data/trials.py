"""Trials that have no time: one-shot devices, and demands on equipment that stands by."""

from typing import NoReturn

import numpy as np
from numpy.typing import ArrayLike

from ..basics.arrays import Array
from ..basics.errors import Cure, EstimationError, Fault
from ..basics.formats import counted
from ..basics.values import Call
from .base import Data, Groups
from .checks import checking, frozen


class PassFailTest(Data):
    """So many trials, of which so many failed.

    Parameters
    ----------
    units, failures : int or array_like
        Several lots, one entry each, are pooled.

    Examples
    --------
    >>> PassFailTest(22)
    <PassFailTest: 22 units, 0 failures>
    """

    units: Array
    failures: Array
    _has_time = False

    def __init__(self, units: ArrayLike, failures: ArrayLike = 0) -> None:
        with checking() as check:
            tested = check.counts("units", units, int(np.size(units)), least=1)
            failed = check.counts("failures", failures, len(tested), least=0)
            fault = Fault("{} failures are more than the units.", "Correct one.")
            check.require(~(failed > tested), "failures", failed, fault)
        self._freeze(
            "trials",
            len(tested),
            units=frozen(tested, np.int64),
            failures=frozen(failed, np.int64),
            total_units=int(tested.sum()),
            total_failures=int(failed.sum()),
            total_time=0.0,
        )

    def _call(self) -> Call:
        columns = self._columns().items()
        return Call(type(self).__name__, {name: x if len(x) > 1 else int(x[0]) for name, x in columns})

    def _columns(self) -> dict[str, Array]:
        return {"units": self.units, "failures": self.failures}

    def _times(self) -> Array:
        """Each unit had one trial."""
        return np.ones(len(self.units))

    def _groups(self) -> Groups:
        return Groups(self._times(), self.units, self.failures)

    def _records(self) -> NoReturn:
        cure = Cure("Use the pass/fail model.", "Use the pass/fail model (BetaPrior).")
        raise EstimationError("These trials have no time, which a life model needs.", "prior", cure)

    def __str__(self) -> str:
        return f"{counted(self.total_units, 'unit')}, {counted(self.total_failures, 'failure')}"
