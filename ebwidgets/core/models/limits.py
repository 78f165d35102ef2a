"""The limits on a figure, as `Estimate.limits` returns them."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from ..basics.arrays import Numbers
from ..basics.formats import percent
from .figures import Figure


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
