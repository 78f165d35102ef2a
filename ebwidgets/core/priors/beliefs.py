"""The prior that has a stated median and a stated low value."""

import math
from typing import NamedTuple

from scipy import special

from ..basics.arguments import fraction, positive
from ..basics.errors import EstimationError
from ..numerics.roots import root


class Belief(NamedTuple):
    """The value has this median, and is above `low` with probability `level`."""

    median: float
    low: float
    level: float


def require_ordered(median: float, low: float, level: float) -> None:
    if low >= median:
        raise EstimationError(f"The low value, {low:g}, must lie below the median, {median:g}.", "low")
    if fraction("level", level) <= 0.5:
        raise EstimationError(f"level must be above 0.5, since low lies below the median, not {level:g}.", "level")


def _require_met(below_median: float, above_low: float, level: float) -> None:
    if not (abs(below_median - 0.5) < 1e-7 and abs(above_low - level) < 1e-7):
        raise EstimationError(
            "No prior has this median and low value.", "low", cure="Move them to a less extreme ratio."
        )


def gamma(belief: Belief) -> tuple[float, float]:
    """a and b, for a belief about the MTBF. The median fixes b for each a, and the low value then fixes a."""
    median, low, level = belief
    require_ordered(positive("median", median), positive("low", low), level)

    def prior_time(a: float) -> float:
        return float(special.gammaincinv(a, 0.5) * median)

    def above_low(a: float) -> float:
        return float(special.gammainc(a, prior_time(a) / low))

    a = math.exp(root(lambda x: above_low(math.exp(x)) - level, 0.0, reach=30) or 0.0)
    _require_met(special.gammainc(a, prior_time(a) / median), above_low(a), level)
    return a, prior_time(a)


def beta(belief: Belief) -> tuple[float, float]:
    """a and b, for a belief about the reliability. The median fixes a for each b, and the low value then fixes b."""
    median, low, level = belief
    require_ordered(fraction("median", median), fraction("low", low), level)

    def survivors(b: float) -> float:
        guess = math.log(b * median / (1 - median))
        return math.exp(root(lambda x: special.betainc(b, math.exp(x), 1 - median) - 0.5, guess) or 0.0)

    def above_low(b: float) -> float:
        return float(special.betainc(b, survivors(b), 1 - low))

    b = math.exp(root(lambda x: above_low(math.exp(x)) - level, 0.0, reach=25) or 0.0)
    _require_met(special.betainc(b, survivors(b), 1 - median), above_low(b), level)
    return survivors(b), b
