"""Numbers as people read them."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal
from typing import Literal

Rounding = Literal["nearest", "down", "up"]
_MODES = {"nearest": ROUND_HALF_EVEN, "down": ROUND_FLOOR, "up": ROUND_CEILING}


def _rounded(value: float, exponent: int, rounding: Rounding) -> Decimal:
    # The last bits are noise, and must not push a limit out by a whole digit.
    denoised = Decimal(f"{value:.14e}" if exponent > -14 or abs(value) < 0.1 else repr(float(value)))
    return denoised.quantize(Decimal(1).scaleb(exponent), _MODES[rounding])


def number(value: float, digits: int = 3, rounding: Rounding = "nearest") -> str:
    """So many significant digits, but every digit before the point up to a thousand million."""
    if math.isinf(value):
        return "unbounded"
    if value == 0:
        return "0"
    magnitude = math.floor(math.log10(abs(value)))
    if -3 < magnitude < 9:
        return f"{_rounded(value, min(0, magnitude + 1 - digits), rounding):,f}"
    return f"{_rounded(value, magnitude + 1 - digits, rounding):.{digits - 1}e}".replace("e+", "e")


def probability(value: float, digits: int = 3, rounding: Rounding = "nearest") -> str:
    """Like `number`, but leading nines do not use up the digits: 0.9999987 is never 1.000."""
    if value >= 1:
        return "1"
    if value < 0.5:
        return number(value, digits, rounding)
    nines = math.floor(-math.log10(1 - value) - 1e-9)
    return f"{_rounded(value, -min(16, max(digits, nines + digits - 1)), rounding):f}"


def brief(value: float, digits: int = 3) -> str:
    """A rounded amount with no trailing zeros, for sentences."""
    mantissa, e, exponent = number(value, digits).partition("e")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + e + exponent


def given(value: float) -> str:
    """A number that the user gave, with all its digits."""
    return brief(value, 10)


def editable(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value)).removesuffix(".0").replace("e-0", "e-").replace("e+", "e")


def under_one(reliability: float) -> float:
    """No test shows a reliability of 1, though a float can round to it."""
    return min(reliability, 1 - 1e-15)


def percent(value: float, digits: int = 10) -> str:
    return f"{brief(100 * value, digits)}%"


def counted(count: float, noun: str) -> str:
    return f"{brief(count)} {noun}{'' if brief(count) == '1' else 's'}"


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]


def chance(value: float) -> str:
    """A probability in words, where its digits stop mattering at both ends."""
    return "under 0.1%" if value < 0.001 else "over 99%" if value > 0.99 else percent(value, 2)


def singular(unit: str) -> str:
    return unit[:-1] if unit.endswith(("cycles", "hours", "days", "weeks", "months", "years", "miles")) else unit
