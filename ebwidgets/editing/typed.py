"""Numbers typed into a form."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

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


def number(fields: Mapping[str, Any], key: str, label: str) -> float:
    text = str(fields[key])
    fault = fault_in(text)
    if fault:
        raise EstimationError(f"{label}: {fault.cause}", key, fault.cure)
    return cells.number(text).read(None)


def percentage(fields: Mapping[str, Any], key: str, label: str) -> float:
    value = number({key: str(fields[key]).replace("%", "")}, key, label)
    if not 1 <= value < 100:
        raise EstimationError(f"{label}: type a percentage from 1 to below 100, such as 90, not {value:g}.", key)
    return float(Decimal(repr(value)) / 100)


def as_percentage(value: float) -> str:
    return editable(float(Decimal(repr(value)) * 100))


@contextmanager
def placed(key: Callable[[str], str], label: str = "") -> Iterator[None]:
    """Point an error from the core, which names an argument, at the field for that argument."""
    try:
        yield
    except EstimationError as error:
        cause = f"{label}: {error.cause}" if label else error.cause
        raise EstimationError(cause, key(error.place.name), error.cure) from None
