"""Test data from a file or a DataFrame."""

from collections.abc import Mapping

import pandas as pd

from ..core.basics.errors import DataError, Fault, Place, faults_of, table_error
from ..core.data.accelerated import AcceleratedTest, StressedData
from ..core.data.base import Data, SayReplaced, with_reading
from ..core.data.groups import GroupedTest
from . import cells, finding, sources, text
from .columns import Columns
from .layouts import layout_of
from .options import Options
from .questions import Topic, ask
from .sources import Source
from .table import Table
from .vocabulary import TIME_UNITS, folded


def _time_unit(columns: Columns, options: Options) -> str:
    stated = {TIME_UNITS.get(folded(options.time_unit), options.time_unit)} if options.time_unit else set()
    if len(units := sorted(columns.units | (stated & set(TIME_UNITS.values())))) > 1:
        raise DataError(
            f"The table has mixed time units ({' and '.join(units)}).", cure="Convert all times to one unit."
        )
    if not units and not stated and set(columns.used.values()) != {"units", "failures"}:
        columns.table.remarks.append("no time unit is named, so it is h")
    return options.time_unit or next(iter(units), "h")


def _reading(columns: Columns, layout: str) -> str:
    labels = columns.labels
    used = [f"{name.replace('_', ' ')} from “{labels[i]}”" for i, name in columns.used.items()]
    unused = [f"“{labels[i]}”" for i, name in enumerate(columns.table.names) if name and i not in columns.used]
    varying = [i for i in columns.roles.get("condition", []) if i not in columns.used and len(columns.codes(i)) > 1]
    pooled = [f"the rows are pooled, although “{labels[i]}” varies" for i in varying]
    remarks = columns.table.remarks + pooled + ([f"not used: {', '.join(unused[:8])}"] if unused else [])
    return "; ".join([f"Read as {layout}: {', '.join(used)}", *remarks]) + "."


def interpret(table: Table, chosen: Mapping[str, str | int], decimal: str | None, options: Options) -> Data:
    if not table.columns or not len(table.columns[0]):
        raise DataError("The table has a header but no rows.", cure="Add the data below it.")
    columns = Columns(table, chosen, decimal)
    layout, make = layout_of(columns, options)
    unit = _time_unit(columns, options)
    faults: Mapping[Place, Fault] = {}
    try:
        data = make(time_unit=unit)
    except DataError as error:
        if not faults_of(error) and not columns.faults:
            raise
        faults = faults_of(error)
    if Place("stress_unit") in faults:
        raise ask("Are the temperatures in °C or in kelvin?", Topic.STRESS_UNIT, "'°C' or 'K'", ("°C", "K"))
    if faults := {**faults, **columns.faults}:
        if any(isinstance(fault.cure, SayReplaced) for fault in faults.values()):
            raise ask(str(table_error(faults, table.lines)), Topic.REPLACEMENT, "True")
        raise table_error(faults, table.lines)
    if options.failed_at and not isinstance(data.test if isinstance(data, AcceleratedTest) else data, GroupedTest):
        raise DataError(f"failed_at is for groups, and this table was read as {layout}.", "failed_at", "Leave it out.")
    if options.steps is not None and not isinstance(data, StressedData):
        raise DataError(f"steps is for a table with stresses, and this was read as {layout}.", "steps", "Leave it out.")
    return with_reading(data, _reading(columns, layout))


def _sheet(raw: bytes, wanted: str | int | None) -> Table:
    sheets = sources.sheets(raw)
    found = [name for i, name in enumerate(sheets) if wanted in (name, i)]
    if wanted is None:
        found = [name for name, rows in sheets.items() if finding.has_header(rows)]
        found = found or [
            name for name, rows in sheets.items() if any(cells.is_number(c) for r in rows[:200] for c in r)
        ]
    if wanted is None and not found:
        raise DataError(
            "The workbook has no rows of numbers.", cure="Times must be plain numbers, not dates or durations."
        )
    if len(found) != 1:
        cause = f"Several sheets hold a table: {', '.join(found)}." if found else f"There is no sheet {wanted!r}."
        raise ask(cause, Topic.SHEET, " or ".join(map(repr, found or sheets)), found or list(sheets))
    table = finding.from_rows(sheets[found[0]])
    table.remarks += [f"sheet “{found[0]}”"] if len(sheets) > 1 else []
    return table


def load_table(source: Source | pd.DataFrame, sheet: str | int | None = None, encoding: str | None = None) -> Table:
    if isinstance(source, pd.DataFrame):
        return finding.from_frame(source)
    raw = sources.content(source)
    return _sheet(raw, sheet) if sources.is_workbook(raw) else text.from_text(sources.decoded(raw, encoding))


def read_data(
    source: Source | pd.DataFrame,
    *,
    failed_code: object = None,
    use_stress: float | None = None,
    columns: Mapping[str, str | int] | None = None,
    decimal: str | None = None,
    time_unit: str | None = None,
    replacement: bool | None = None,
    failed_at: str | None = None,
    law: str | None = None,
    stress_unit: str | None = None,
    steps: bool | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
) -> Data:
    """Test data from a CSV, TSV, text or xlsx file of up to 50 MB, or from a DataFrame.

    It never guesses where a wrong guess would change the answer: the `DataError` then names the argument
    that settles it. The result's `reading` says how the table was read.

    Parameters
    ----------
    source : path, file object or DataFrame
    failed_code : optional
        The code, or list of codes, that marks a failure in the status column.
    use_stress, law, stress_unit : optional
        As for `AcceleratedTest` and `StepStressTest`.
    steps : bool, optional
        Whether the units went through the stresses in steps, or each stayed at one. A column of durations means steps.
    columns : dict, optional
        From roles to column names or positions, in place of those that the header suggests. The roles are time,
        units, failures, status, count, exposure, failure_time, suspension_time, stress, duration, last_good
        and entered.
    decimal : {".", ","}, optional
    time_unit : str, optional
        By default the one that the table names, or else "h". Times are never converted.
    replacement, failed_at : optional
        As for `GroupedTest`.
    sheet : str or int, optional
    encoding : str, optional

    Examples
    --------
    >>> import io
    >>> read_data(io.StringIO("days;status\\n12,5;F\\n40;S")).total_time
    52.5
    """
    if decimal not in (None, ".", ","):
        raise DataError(f"decimal must be '.' or ',', not {decimal!r}.")
    table = load_table(source, sheet, encoding)
    options = Options(failed_code, use_stress, law, stress_unit, replacement, time_unit, failed_at, steps)
    return interpret(table, columns or {}, decimal, options)
