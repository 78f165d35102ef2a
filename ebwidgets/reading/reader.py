"""Test data from a file or a DataFrame."""

import io
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from ..core.basics.errors import DataError, Fault, Place, faults_of, table_error
from ..core.basics.formats import counted
from ..core.basics.notes import Note
from ..core.data.base import Data, SayReplaced, with_reading
from . import finding, sources, text, workbooks
from .accounting import Account
from .asides import on_the_asides
from .columns import Columns
from .header_wording import implies_hours
from .layouts.choosing import reading_of
from .layouts.layout import Reading
from .options import ColumnName, Options
from .outcomes import with_outcomes
from .questions import Topic, Unsettled, ask
from .roles import DATED
from .selection import columns_of
from .shorthand import spelled_out
from .sources import Source
from .table import Aside, Table, asides_in
from .vocabulary import HIDDEN, TIME_UNITS, folded, spaced


def time_unit_of(columns: Columns, reading: Reading) -> str:
    options = columns.options
    stated = {TIME_UNITS.get(folded(options.time_unit), options.time_unit)} if options.time_unit else set()
    if len(units := sorted(columns.units | (stated & set(TIME_UNITS.values())))) > 1:
        raise DataError(
            f"The table has mixed time units ({' and '.join(units)}).", cure="Convert all times to one unit."
        )
    time = _time_read(columns)
    usual = "h" if time is None else _usual_unit(columns, time)
    if not units and not stated and set(reading.columns) != {"units", "failures"}:
        columns.table.remark_once(f"no time unit is named, so it is {usual}")
    return options.time_unit or next(iter(units), usual)


def _time_read(columns: Columns) -> int | None:
    return next((index for index, name in columns.used.items() if name in ("time", "failure times")), None)


def _usual_unit(columns: Columns, time: int) -> str:
    """A header such as "Total drops", which does not speak of time, names what it counts."""
    name = spaced(columns.table.names[time])
    if "mileage" in name:
        return "miles"
    if columns.header(time).role or implies_hours(name):
        return "h"
    in_brackets = re.search(r"[(\[]([^\W\d]+)[)\]]", columns.table.names[time])
    things = in_brackets or re.search(r"\b([a-z]{2,}[^su\W\d]s)\b", name)
    return things[1] if things else "h"


def _on_the_time_unit(columns: Columns, time_unit: str) -> Iterator[Note]:
    """Where none is named, the times may well be cycles, miles, or the days between two dates."""
    time = _time_read(columns)
    if time is None or columns.options.time_unit or time_unit not in ("h", "kh", "Mh"):
        return
    name = columns.table.names[time]
    if columns.units and (time_unit == "h" or re.search(r"(?i)h(ou)?rs?|\b[kM]?h\b|stunden|std|小时", name)):
        return
    figures = " ".join(spaced(columns.labels[index]) for index in columns.with_role("other", "share"))
    other_units = {TIME_UNITS.get(word, "h") for word in re.findall(r"\w\w+", figures)} - {"h", "min"}
    if columns.units or other_units or len(columns.with_role(*DATED)) > 1 or not implies_hours(name):
        yield Note("reading", f"“{columns.labels[time]}” names no known unit. Check the study's time unit.")


def how_it_was_read(columns: Columns, kind: str, account: Account) -> str:
    labels = columns.labels
    names = {
        i: "survivors" if columns.role[i] in ("survivors", "censored") and name in ("failures", "units") else name
        for i, name in columns.used.items()
    }
    used = [f"{name.replace('_', ' ')} from “{labels[i]}”" for i, name in names.items()]
    unused = [f"“{labels[i]}”" for i, name in enumerate(columns.table.names) if name and i not in columns.used]
    pooled = [f"the rows are pooled, although “{labels[i]}” varies" for i in account.pooled]
    remarks = columns.table.remarks + pooled + ([f"not used: {', '.join(unused[:20])}"] if unused else [])
    return "; ".join([f"Read as {kind}: {', '.join(used)}", *remarks]) + "."


def _without_empty_rows(reading: Reading, remarks: list[str]) -> Reading:
    """Those with no units or no exposure, and no failures."""
    found = reading.columns
    if "count" in found:
        is_empty = found["count"] == 0
    elif "units" in found:
        time = found.get("exposure", found.get("time", 1))
        is_empty = ((found["units"] == 0) | (time == 0)) & (found["failures"] == 0)
    else:
        return reading
    if not is_empty.any() or is_empty.all():
        return reading
    remarks += [f"{counted(is_empty.sum(), 'row')} with no units or no time left out"] * (reading.rows is None)
    rows = np.flatnonzero(~is_empty) if reading.rows is None else reading.rows[~is_empty]
    return replace(reading, columns={name: column[~is_empty] for name, column in found.items()}, rows=rows)


def _data(columns: Columns, reading: Reading, time_unit: str) -> Data:
    """Its faults are placed in the table's own rows."""
    faults: Mapping[Place, Fault] = {}
    kept = _without_empty_rows(reading, columns.table.remarks)
    try:
        data = kept.make(**kept.columns, **kept.settings, time_unit=time_unit)
    except DataError as error:
        if not faults_of(error) and not columns.faults:
            raise
        faults = {
            Place(name, row if row is None or kept.rows is None else int(kept.rows[row])): fault
            for (name, row), fault in faults_of(error).items()
        }
    if Place("stress_unit") in faults:
        raise ask("Are the temperatures in °C or in kelvin?", Topic.STRESS_UNIT, "'°C' or 'K'", ("°C", "K"))
    if faults := {**faults, **columns.faults}:
        if any(isinstance(fault.cure, SayReplaced) for fault in faults.values()):
            raise ask(str(table_error(faults, columns.table.lines)), Topic.REPLACEMENT, "True")
        raise table_error(faults, columns.table.lines)
    return data


def interpret(columns: Columns, reading: Reading) -> Data:
    time_unit = time_unit_of(columns, reading)
    data = _data(columns, reading, time_unit)
    for index, role in columns.named.items():
        if index not in columns.used:
            raise columns.ask(
                f"Column {columns.labels[index]!r} was given as the {role}, which {reading.kind} do not have."
            )
    columns.answers.require_all_taken(reading.kind)
    account = Account(columns, reading, time_unit, data.total_failures)
    notes = [*reading.notes, *account.notes(), *_on_the_time_unit(columns, time_unit), *on_the_asides(columns, data)]
    return with_reading(data, how_it_was_read(columns, reading.kind, account), notes)


def read_table(table: Table, options: Options) -> Data:
    with np.errstate(all="ignore"):
        columns = columns_of(table, options)
        return interpret(columns, reading_of(columns))


def _other_sheet(name: str, rows: finding.Rows) -> list[Aside]:
    """Beside the one that was found to hold the table, it can have notes, or a table with unknown headers."""
    head = rows[: finding.HEAD]
    lines = asides_in(head)
    return [Aside((f"Sheet {name}:", *lines[0].cells), "data")] if finding.headed_rows(head)[0] > 1 else lines


def _sheet(raw: bytes, wanted: str | int | None) -> Table:
    worksheets = workbooks.sheets(raw)
    sheets = {name: worksheet.rows for name, worksheet in worksheets.items()}
    found = [name for i, name in enumerate(sheets) if wanted in (name, i)]
    if wanted is None:
        found = [name for name, rows in sheets.items() if finding.has_header(rows)]
        found = found or [name for name, rows in sheets.items() if any(map(finding.has_data, rows[:200]))]
    if wanted is None and not found:
        raise DataError(
            "The workbook has no rows of numbers.", cure="Times must be plain numbers, not dates or durations."
        )
    if len(found) != 1:
        cause = f"Several sheets hold a table: {', '.join(found)}." if found else f"There is no sheet {wanted!r}."
        raise ask(cause, Topic.SHEET, " or ".join(map(repr, found or sheets)), found or list(sheets))
    table = finding.from_rows(sheets[found[0]])
    table.remarks += [f"sheet “{found[0]}”"] if len(sheets) > 1 else []
    for name, rows in sheets.items() if wanted is None else ():
        table.asides += _other_sheet(name, rows) if name != found[0] else []
    is_hidden = np.isin(table.lines if table.lines is not None else [], worksheets[found[0]].hidden)
    if is_hidden.any():
        # As a column of their own they are accounted for, and can be chosen, as any group is.
        table.names, table.columns = (
            [*table.names, HIDDEN],
            [*table.columns, np.where(is_hidden, "yes", "no").astype(object)],
        )
        table.remarks.append(f"{counted(is_hidden.sum(), 'row')} hidden or filtered out in the sheet")
    return table


def load_table(source: Source | pd.DataFrame, sheet: str | int | None = None, encoding: str | None = None) -> Table:
    raw = b"" if isinstance(source, pd.DataFrame) else sources.content(source)
    if workbooks.is_workbook(raw):
        table = _sheet(raw, sheet)
    elif sheet is not None:
        raise DataError("sheet is for a workbook, and this is none.", "sheet", "Leave it out.")
    elif isinstance(source, pd.DataFrame):
        table = finding.from_frame(source)
    else:
        table = text.from_text(sources.decoded(raw, encoding, was_text=isinstance(source, io.TextIOBase)))
    return spelled_out(table)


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
    where: Mapping[ColumnName, object] | None = None,
    ignore: Sequence[ColumnName] | None = None,
    as_of: str | date | None = None,
    day_first: bool | None = None,
    units: int | None = None,
    end_time: float | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
) -> Data:
    """Test data from a CSV, TSV, text or xlsx file of up to 50 MB, or from a DataFrame.

    Every column is read, is plainly harmless, or is named: in a `DataError` that gives the argument to settle it,
    or in a note on every estimate. The result's `reading` says how the table was read.

    Parameters
    ----------
    source : path, file object or DataFrame
    failed_code : optional
        The code, or list of codes, that marks a failure, in whichever column holds it. Other modes are suspensions.
    use_stress, law, stress_unit : optional
        As for `AcceleratedTest` and `StepStressTest`.
    steps : bool, optional
        Whether the units went through the stresses in steps, or each stayed at one. A column of durations means steps.
    columns : dict, optional
        From roles to column names or positions. The other columns keep the roles that their headers suggest. The
        roles are time, units, failures, cumulative_failures, survivors, status, count, exposure, failure_time,
        suspension_time, stress, duration, last_good, entered, start_meter, unit_id, start_date, end_date, removal_date
        and cumulative_time.
    where : dict, optional
        From columns to a value, or a list of values. Only the rows that have them are read.
    ignore : list, optional
        Columns to leave out.
    as_of : str or date, optional
        For a table of dates: the day, as YYYY-MM-DD, up to which units with no end date ran.
    day_first : bool, optional
        Whether 1/2/2024 is in February.
    units : int, optional
        For read-outs of one batch, or a list of failures only: the units that there were at the start.
    end_time : float, optional
        The time reached by the units that such a list leaves out, or by repaired systems with no row for their end.
    decimal : {".", ","}, optional
    time_unit : str, optional
        By default the one that the table names, or else "h". Times are never converted.
    replacement, failed_at : optional
        As for `GroupedTest`. For a row for each unit, whose columns are named or speak of inspections, `failed_at` is
        "unknown" if a failure was only found at its time, and "stated" if it came then.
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
    for name, given in (("columns", columns), ("where", where)):
        if not isinstance(given, Mapping | None):
            raise DataError(f"{name} must be a dict, not {given!r}.", name)
    options = Options(
        columns=columns or {},
        where=where or {},
        ignore=[ignore] if isinstance(ignore, str | int) else list(ignore or ()),
        decimal=decimal,
        time_unit=time_unit,
        failed_code=failed_code,
        use_stress=use_stress,
        law=law,
        stress_unit=stress_unit,
        steps=steps,
        replacement=replacement,
        failed_at=failed_at,
        as_of=as_of,
        day_first=day_first,
        units=units,
        end_time=end_time,
    )
    with np.errstate(all="ignore"):
        table = load_table(source, sheet, encoding)
    try:
        return read_table(table, options)
    except Unsettled as question:
        raise with_outcomes(question, table, options, read_table) from None
