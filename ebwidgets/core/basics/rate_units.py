"""The units in which engineers quote a failure rate."""

RATE_UNITS = {"FIT": 1e9, "per million h": 1e6, "% a year": 100 * 8760}
"""What a rate of 1 per hour comes to in each."""

_HOURS = {
    ("s", "sec", "second"): 1 / 3600,
    ("min", "minute"): 1 / 60,
    ("h", "hr", "hour"): 1,
    ("d", "day"): 24,
    ("week",): 168,
    ("month",): 730,
    ("kh",): 1000,
    ("yr", "year"): 8760,
}


def hours_in(time_unit: str) -> float | None:
    """None for cycles, kilometres and other units that are not of time."""
    name = time_unit.lower()
    return next((hours for names, hours in _HOURS.items() if name in names or name.removesuffix("s") in names), None)
