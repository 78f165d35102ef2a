"""Calendar dates, as cells hold them."""

import re
from datetime import date, datetime, timedelta

import numpy as np

from . import cells
from .vocabulary import folded

_TIME_OF_DAY = (
    r"(?:[ t](\d{1,2}):(\d\d)(?::(\d\d))?(?:\.\d+)? ?([ap]m)?(?: ?(?:z|utc|gmt|[a-z]{1,3}t|mes?z|[+-]\d\d:?\d\d))?)?"
)
_YEAR_FIRST = re.compile(r"(\d{4})[-/.年](\d{1,2})[-/.月](\d{1,2})日?" + _TIME_OF_DAY)
_YEAR_LAST = re.compile(r"(\d{1,2})([-/.])(\d{1,2})\2(\d{4}|\d\d)" + _TIME_OF_DAY)
_WITH_MONTH_NAME = re.compile(
    r"(?:(\d{1,2})\.?[- ]?([^\W\d]{3,9})\.?[- ]?|([^\W\d]{3,9})\.?(?: (\d{1,2}),?[- ]|[- ](?=\d{4})))(\d{4}|\d\d)"
)
_MONTHS = ("jan", "feb", "mar|mär|mrz", "apr", "may|mai", "jun", "jul", "aug", "sep", "oct|okt", "nov", "dec|dez")
_SERIALS, _SERIAL_OF_EPOCH = (18_264, 54_789), 25_569
"""A spreadsheet's numbers for the days from 1950 to 2050, and for the first of 1970."""
_EPOCH = datetime(1970, 1, 1)


def _days(year: str, month: str | int, day: str, *clock: str | None) -> float:
    hour, minute, second, half = clock or (None,) * 4
    hours = int(hour or 0) % 12 + 12 * (half == "pm") if half else int(hour or 0)
    # As spreadsheets read two digits.
    full_year = int(year) if len(year) == 4 else int(year) + (1900 if int(year) > 49 else 2000)
    try:
        return days_of(datetime(full_year, int(month), int(day), hours, int(minute or 0), int(second or 0)))
    except ValueError:
        return np.nan


def days_of(moment: date) -> float:
    """Since 1970."""
    time = moment.replace(tzinfo=None) if isinstance(moment, datetime) else datetime(*moment.timetuple()[:3])
    return (time - _EPOCH) / timedelta(days=1)


def readings(cell: object) -> tuple[float, float]:
    """In days, if the day comes first and if the month does. NaN for a way in which it is no date."""
    if isinstance(cell, date) and cell == cell:
        return days_of(cell), days_of(cell)
    text, days = folded(cell) if isinstance(cell, str) and len(cell) < 40 else "", np.nan
    if parts := _YEAR_LAST.fullmatch(text):
        first, mark, second, year, *clock = parts.groups()
        day_first = _days(year, second, first, *clock)
        return day_first, day_first if mark == "." else _days(year, first, second, *clock)
    if parts := _YEAR_FIRST.fullmatch(text):
        days = _days(*parts.groups())
    elif parts := _WITH_MONTH_NAME.fullmatch(text):
        name = (parts[2] or parts[3])[:3]
        month = next((number for number, names in enumerate(_MONTHS, 1) if name in names.split("|")), 0)
        days = _days(parts[5], month, parts[1] or parts[4] or "1")
    return days, days


def is_date(cell: object) -> bool:
    return not np.isnan(readings(cell)).all()


def lacks_its_day(cell: object) -> bool:
    """Such a date is read as the first of its month."""
    parts = _WITH_MONTH_NAME.fullmatch(folded(cell)) if isinstance(cell, str) else None
    return bool(parts and not (parts[1] or parts[4]))


def is_serial(number: float) -> bool:
    """Whether it can be a date that has lost its format."""
    return _SERIALS[0] <= number <= _SERIALS[1]


def readings_in_a_date_column(cell: object) -> tuple[float, float]:
    number = cells.number(cell).read(None)
    return (number - _SERIAL_OF_EPOCH,) * 2 if is_serial(number) else readings(cell)
