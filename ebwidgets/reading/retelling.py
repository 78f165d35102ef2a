"""A row of the file, told back as it was read. A wrong reading is plainer in a sentence than in a list of roles."""

from collections.abc import Mapping

import numpy as np

from ..core.basics.formats import brief, counted
from .layouts.layout import Reading

Entry = Mapping[str, float]
"""One row of the data."""


def _time(amount: float, unit: str) -> str:
    return f"{brief(amount, 7)} {unit}"


def _of_a_record(entry: Entry, unit: str) -> str:
    time, last_good = _time(entry["time"], unit), entry.get("last_good", np.nan)
    if not entry["failed"]:
        end = f"still worked at {time}"
    elif last_good < entry["time"]:
        end = f"failed between {brief(last_good, 7)} and {time}"
    else:
        end = f"failed at {time}"
    late = f", watched from {brief(entry['entered'], 7)}" if entry.get("entered", 0) > 0 else ""
    return f"{counted(entry.get('count', 1), 'unit')} {end}{late}"


def _of_an_entry(entry: Entry, unit: str, is_replaced: bool) -> str:
    if "failed" in entry:
        return _of_a_record(entry, unit)
    if "times" in entry:
        return f"1 unit failed at {_time(entry['times'], unit)}"
    units, failures = counted(entry["units"], "unit"), entry["failures"]
    if "exposure" in entry:
        return f"{units} ran {_time(entry['exposure'], unit)} in all, with {counted(failures, 'failure')}"
    if "time" in entry:
        ran = f"{units} ran {_time(entry['time'], unit)}{' each' * (entry['units'] > 1)}"
        replaced = f" and {'was' if failures == 1 else 'were'}{' not' * (not is_replaced)} replaced"
        return f"{ran}, and {brief(failures)} failed{replaced * (failures > 0)}"
    return f"{brief(failures)} of {counted(entry['units'], 'trial')} failed"


def _of_a_row(reading: Reading, time_unit: str, row: int) -> str:
    """That of a repaired system stands in its first row. A step-stress test has none."""
    if not reading.columns:
        return ""
    is_replaced = bool(reading.settings.get("replacement"))
    places = [row] if reading.rows is None else np.flatnonzero(reading.rows == row)
    entries = ({name: float(column[i]) for name, column in reading.columns.items()} for i in places)
    return "; ".join(_of_an_entry(entry, time_unit, is_replaced) for entry in entries if _is_whole(entry))


def _is_whole(entry: Entry) -> bool:
    amounts = [amount for name, amount in entry.items() if name not in ("last_good", "entered")]
    return entry.get("count") != 0 and bool(np.isfinite(amounts).all())


def retold(reading: Reading, time_unit: str, first_rows: int) -> list[str]:
    """A sentence for each row."""
    return [_of_a_row(reading, time_unit, row) for row in range(first_rows)] if reading.columns else []


def in_a_note(reading: Reading, time_unit: str, row: int, has_failed: bool) -> str:
    if reading.repairs is None and (sentence := _of_a_row(reading, time_unit, row)):
        return f"Row {row + 1} was read so: {sentence.replace('failed at', 'failed at exactly')}."
    return f"Row {row + 1} was read as {'a' if has_failed else 'no'} failure."
