"""A whole small table, such as past tests or a fleet, from a file or from pasted text with a header."""

from ..core.basics.errors import DataError
from ..reading import cells, reader
from ..reading.table import Table
from ..reading.vocabulary import TIME_UNITS, folded, header
from .layouts import Column, Layout
from .pasting import decimal_mark_of
from .sheet import Sheet

_ROLES = {
    "failures": ("failures", "failed"),
    "total_time": ("exposure", "time"),
    "units": ("units", "count"),
    "ages": ("time",),
    "counts": ("units", "count"),
}
"""For each column of a layout, the headers that can name it."""
_MOST_ROWS = 100_000


def _index_of(table: Table, column: Column, time_unit: str) -> int | None:
    """None for a column that has a default, and is not there."""
    found = [index for index, name in enumerate(table.names) if header(name).role in _ROLES[column.name]]
    label = column.label.format(time_unit)
    if len(found) > 1:
        named = " and ".join(f"“{table.labels[index]}”" for index in found)
        raise DataError(f"Each of {named} could be “{label}”.", cure="Keep one of them.")
    if not found and column.start == 1:
        return None
    if not found:
        raise DataError(f"No column is headed “{label}”.", cure="Name one so, or paste the cells into the table.")
    stated = header(table.names[found[0]]).unit
    if "{}" in column.label and stated and stated != TIME_UNITS.get(folded(time_unit), time_unit):
        cause = f"“{table.labels[found[0]]}” is in {stated}, and the study is in {time_unit}."
        raise DataError(cause, cure="Convert it, or change the study's time unit.")
    return found[0]


def _require_nothing_unread(table: Table, layout: Layout, used: list[int | None]) -> None:
    """Beside a total time, a count of units changes nothing. Beside a plain time, it may multiply it."""
    roles = [header(name).role for name in table.names]
    doubts = {}
    if "total_time" in layout.names and "exposure" not in roles:
        doubts = dict.fromkeys(("units", "count"), "Give each test's time over all its units, headed “Total time”.")
    if "ages" in layout.names:
        doubts = dict.fromkeys(("failures", "failed", "status"), "Give only the units that are working now.")
    for index, role in enumerate(roles):
        if role in doubts and index not in used:
            raise DataError(f"“{table.labels[index]}” would not be read.", cure=doubts[role])


def sheet_from(raw: bytes, layout: Layout, time_unit: str) -> Sheet:
    """Its columns are found by their headers. A faulty cell lands in the sheet, to be mended there."""
    table = reader.load_table(raw)
    if len(table) > _MOST_ROWS:
        raise DataError(f"This table takes up to {_MOST_ROWS:,} rows.", cure="Group the rows that are alike.")
    used = [_index_of(table, column, time_unit) for column in layout.columns]
    _require_nothing_unread(table, layout, used)
    columns = [["1"] * len(table) if i is None else list(map(cells.text_of, table.columns[i].tolist())) for i in used]
    block = list(zip(*columns, strict=True))
    return Sheet.of(layout).with_block(0, 0, block, decimal_mark_of(block) or table.decimal)
