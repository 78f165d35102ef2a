"""Numbers typed into a form."""

import math
from decimal import Decimal

from ..core.basics.errors import EstimationError, Fault
from ..core.basics.formats import editable
from ..reading import cells


def fault_in(text: str) -> Fault | None:
    """Why a text is not one plain number, if it is not."""
    value = cells.number(text)
    if cells.is_blank(text):
        return Fault("missing.", "Enter a number.")
    if value.ambiguous and "," in text:
        return Fault(cells.two_readings(text), "Type the one that you mean.")
    if not math.isfinite(value.read(None)) or value.suspended or value.unit:
        return Fault(f"{text.strip()[:40]!r} is not a number.", "Type one, such as 1500 or 2.5e-6.")
    return None


def number(text: str, place: str, label: str) -> float:
    """`place` is the field, and `label` is what a refusal calls it."""
    fault = fault_in(text)
    if fault:
        raise EstimationError(f"{label}: {fault.cause}", place, fault.cure)
    return cells.number(text).read(None)


def percentage(text: str, place: str, label: str) -> float:
    value = number(text.replace("%", ""), place, label)
    if not 1 <= value < 100:
        raise EstimationError(f"{label}: type a percentage from 1 to below 100, such as 90, not {value:g}.", place)
    return float(Decimal(repr(value)) / 100)


def as_percentage(value: float) -> str:
    return editable(float(Decimal(repr(value)) * 100))
