"""Limits as risks, on which they can be compared: 0.99 against 0.999 is a factor of ten."""

import math

from ..core.models.figures import RATES
from ..snapshot import Snapshot

_LIVES = ("mtbf", "reliable_life", "scale")


def about_a_risk(snapshot: Snapshot) -> Snapshot:
    """A shape or a coefficient is no risk, so a study of one is judged by its reliability."""
    return snapshot if snapshot.shown in (*RATES, *_LIVES) else snapshot.about("reliability")


def risk_of(quantity: str, value: float) -> float:
    """A probability of failure, a rate, or one over a life."""
    if quantity == "reliability":
        return 1 - value
    return value if quantity in RATES else 1 / value if value else math.inf


def times_as_bad(quantity: str, value: float, than: float) -> float:
    risk, other = risk_of(quantity, value), risk_of(quantity, than)
    return 1.0 if risk == other else risk / other if other else math.inf


def same_figure(one: Snapshot, other: Snapshot) -> bool:
    """A constant rate is also its own mean."""
    return one.shown == other.shown or {one.shown, other.shown} <= set(RATES)
