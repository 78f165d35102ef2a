"""The limits on a figure, as `Estimate.limits` returns them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ..basics.arguments import choice, fractions
from ..basics.arrays import Array, Numbers, plain
from ..basics.formats import percent
from ..numerics.approx import Approx
from .figures import SIDES, Figure


@dataclass(frozen=True, repr=False)
class Limits:
    """The limits on a figure. The open end of a one-sided limit is the figure's natural bound.

    Attributes
    ----------
    lower, upper : float or ndarray
    level, side
        As asked for.
    kind : str
        What these limits are called: classical, Bayesian, M-Bayesian and so on.
    error : float
        An estimate of the relative quadrature error.
    """

    lower: Numbers
    upper: Numbers
    level: Numbers
    side: str
    kind: str
    error: float
    _figure: Figure = field(compare=False)
    _promised: float = field(compare=False)

    def __iter__(self) -> Iterator[Numbers]:
        return iter((self.lower, self.upper))

    def __repr__(self) -> str:
        if np.ndim(self.lower):
            return f"<{self.side} {self.kind} limits: lower={self.lower!r}, upper={self.upper!r}>"
        lower, upper = self._figure.format(self.lower, 4, "down"), self._figure.format(self.upper, 4, "up")
        span = {"lower": f"at least {lower}", "upper": f"at most {upper}"}.get(self.side, f"{lower} to {upper}")
        caveat = f", accurate only to about {self.error:.0e}" if self.error > self._promised else ""
        return f"{self._figure.label}: {span} ({percent(self.level)} {self.kind}{caveat})"


def limits_from(
    quantiles: Callable[[Array], Approx],
    level: ArrayLike,
    side: str,
    figure: Figure,
    accuracy: float,
    kind: str = "Bayesian",
) -> Limits:
    """Of a figure that has one distribution."""
    levels = fractions("level", level)
    confidence = (1 + levels) / 2 if choice("side", side, SIDES) == "two-sided" else levels
    with np.errstate(all="ignore"):
        low = None if side == "upper" else quantiles(1 - confidence)
        high = None if side == "lower" else quantiles(confidence)
    found = [end for end in (low, high) if end]
    lower, upper = (
        plain(end.value if end else np.full(found[0].value.shape, float(bound)))
        for end, bound in ((low, figure.low), (high, figure.high))
    )
    return Limits(lower, upper, plain(levels), side, kind, max(end.error for end in found), figure, accuracy)
