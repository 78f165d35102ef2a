"""Which of two products is the better, and by how much."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ...basics.arrays import Array, floats
from ...basics.errors import EstimationError
from ...basics.formats import chance, given
from ...basics.notes import Note
from ...estimate import Estimate
from ...models.figures import Figure
from ...models.limits import Limits, limits_from
from ...numerics.approx import Approx
from ...numerics.roots import FARTHEST, root
from ...numerics.scores import FINE_SCORES, weights_of
from .joining import Hazard, Member, checked_time, has_constant_rate, hazard_of, member, notes_of, time_unit_of

RATIO = Figure("Ratio of the second's risk to the first's")
_ACCURACY = 1e-4


def _mean_cdf(logs: Array, at: Array) -> float:
    """Of one tabulated variable, over the values of another."""
    return float(weights_of(FINE_SCORES) @ special.ndtr(np.interp(at, logs, FINE_SCORES)))


@dataclass(frozen=True, repr=False, eq=False)
class Comparison:
    """What `compare` returns. The risk is the cumulative hazard H = −ln R, which for a constant rate is λt."""

    _members: tuple[Member, Member]
    _hazards: tuple[Hazard, Hazard]
    _at: float | None

    def _chance_below(self, log_ratio: float) -> float:
        """The sum runs over the narrower posterior, along which the other's cdf is smooth."""
        first, second = (hazard.logs.fine for hazard in self._hazards)
        if np.ptp(np.quantile(first, [0.45, 0.55])) < np.ptp(np.quantile(second, [0.45, 0.55])):
            return _mean_cdf(second, first + log_ratio)
        return 1 - _mean_cdf(first, second - log_ratio)

    @cached_property
    def probability(self) -> float:
        """The chance that the second is the better."""
        # Where both risks are too small for a float, neither is the better.
        return float(np.clip((self._chance_below(-1e-9) + self._chance_below(1e-9)) / 2, 0, 1))

    def _quantile(self, p: float) -> float:
        first, second = (float(np.median(hazard.logs.fine)) for hazard in self._hazards)
        found = root(lambda x: self._chance_below(x) - p, second - first, reach=3 * FARTHEST)
        if found is None or abs(found) > FARTHEST - 100:
            return np.inf if self._chance_below(0) < p else 0.0
        return float(np.exp(found))

    def limits(self, level: ArrayLike = 0.9, side: str = "two-sided") -> Limits:
        """On the ratio H₂ / H₁. Under 1, the second is the better."""
        error = max(hazard.error for hazard in self._hazards)

        def quantiles(p: Array) -> Approx:
            return Approx(floats([self._quantile(each) for each in p.flat]).reshape(p.shape), error)

        return limits_from(quantiles, level, side, RATIO, _ACCURACY)

    @property
    def notes(self) -> tuple[Note, ...]:
        """Those of both estimates."""
        return notes_of(self._members)

    def __repr__(self) -> str:
        unit = time_unit_of(self._members, "second")
        when = f" at {given(self._at)} {unit}" if self._at and unit else ""
        return f"The chance that the second is the better{when} is {chance(self.probability)}. {self.limits()}."


def compared(members: tuple[Member, Member], at: float | None) -> Comparison:
    has_time = bool(time_unit_of(members, "second"))
    if at is None and has_time and not all(has_constant_rate(each.estimate) for each in members):
        raise EstimationError("Which is the better can depend on the time.", "at", "Give it as at=…")
    time = 1.0 if at is None else checked_time(at, "at")
    if time == 0:
        raise EstimationError("At time 0 neither has failed.", "at", "Give a time above 0.")
    return Comparison(members, (hazard_of(members[0], time), hazard_of(members[1], time)), at)


def compare(first: Estimate, second: Estimate, at: float | None = None) -> Comparison:
    """The chance that the second product is the better, and limits on the ratio of their risks.

    Parameters
    ----------
    first, second : estimate
        Bayesian ones, of independent tests, in one time unit. Their models can differ.
    at : float, optional
        The time at which they are compared. It is not needed if both have constant rates, or neither has a time.

    Examples
    --------
    >>> import ebwidgets as eb
    >>> old, new = (eb.estimate(eb.PassFailTest(50, n), eb.BetaPrior.jeffreys(), "bayes") for n in (4, 1))
    >>> round(eb.compare(old, new).probability, 2)
    0.92
    """
    members = member(first, "The first", "first"), member(second, "The second", "second")
    return compared(members, at)
