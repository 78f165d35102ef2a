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


def _of_an_entry(entry: Entry, unit: str) -> str:
    if "failed" in entry:
        return _of_a_record(entry, unit)
    if "times" in entry:
        return f"1 unit failed at {_time(entry['times'], unit)}"
    units, failures = counted(entry["units"], "unit"), entry["failures"]
    if "exposure" in entry:
        return f"{units} ran {_time(entry['exposure'], unit)} in all, with {counted(failures, 'failure')}"
    if "time" in entry:
        return f"{units} ran {_time(entry['time'], unit)}{' each' * (entry['units'] > 1)}, and {brief(failures)} failed"
    return f"{brief(failures)} of {counted(entry['units'], 'trial')} failed"


def retold(reading: Reading, time_unit: str, first_rows: int) -> list[str]:
    """A sentence for each row. That of a repaired system stands in its first. A step-stress test has none."""
    if not reading.columns:
        return []
    size = len(next(iter(reading.columns.values())))
    rows = np.arange(size) if reading.rows is None else reading.rows
    sentences = []
    for row in range(first_rows):
        entries = (
            {name: float(column[i]) for name, column in reading.columns.items()} for i in np.flatnonzero(rows == row)
        )
        sentences.append("; ".join(_of_an_entry(entry, time_unit) for entry in entries if entry.get("count") != 0))
    return sentences
