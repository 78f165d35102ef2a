"""Data and results as CSV and xlsx."""

import io
import re
from typing import Any

import numpy as np
import pandas as pd

from ..core.basics.arguments import choice
from ..core.basics.errors import DataError, EstimationError
from ..core.basics.formats import editable
from ..core.basics.values import arguments_of
from ..core.data.accelerated import AcceleratedTest, StressedData
from ..core.data.base import Data, columns_of, stopped_at_failure
from ..core.data.records import LifeTest, TypeIITest
from ..core.data.steps import StepStressTest
from ..core.data.trials import PassFailTest
from ..present.answer import methods_shown
from ..snapshot import Snapshot

_CELL_START, _FORMULA = r"(^|[;\t\r\n])", r"(\s*[=+\-@＝＋－＠])"
_SHEET_ROWS = 1_048_575


def results_frame(snapshot: Snapshot) -> pd.DataFrame:
    snapshot.checked_data()
    rows: list[dict[str, object]] = []
    for method in methods_shown(snapshot):
        for quantity, figure in snapshot.figures.items():
            side, at = snapshot.side(quantity), snapshot.argument(quantity)
            row = {"method": method, "quantity": quantity, "at": at, "unit": figure.unit_in(snapshot.time_unit)}
            try:
                fit = snapshot.estimate(method)
                lower, upper = fit.limits(quantity, snapshot.level, side, at)
                values = {"estimate": fit.value(quantity, at), "lower": lower, "upper": upper}
                row |= {name: value * figure.factor for name, value in values.items()}
                row |= {"notes": " ".join(fit.notes)}
            except EstimationError as error:
                row |= {"notes": str(error)}
            rows.append(row | {"level": snapshot.level, "side": side})
    columns = ["method", "quantity", "at", "estimate", "lower", "upper", "unit", "level", "side", "notes"]
    return pd.DataFrame(rows, columns=columns)


def _stress_heading(data: StressedData) -> str:
    return f"stress [{data.stress_unit}]".removesuffix(" []")


def data_frame(data: Data) -> pd.DataFrame:
    """A table that `read_data` reads back as the same data."""
    if isinstance(data, AcceleratedTest):
        frame = data_frame(data.test)
        frame.insert(0, _stress_heading(data), data.stress[: len(frame)])
        settings: dict[str, Any] = {
            "use stress": data.use_stress,
            "law": data.law,
            "layout": frame.get("layout", "constant stress"),
        }
        return frame.assign(**settings)
    values, unit = arguments_of(data), f" [{data.time_unit}]"
    columns: dict[str, object]
    if isinstance(data, StepStressTest):
        columns = {_stress_heading(data): data.stress}
        columns |= {} if stopped_at_failure(data) else {f"duration{unit}": data.duration}
        columns[f"failure times{unit}"] = [" ".join(map(editable, step)) for step in data.failure_times]
        columns |= {"units": data.total_units, "use stress": data.use_stress, "law": data.law}
    elif isinstance(data, TypeIITest):
        columns = {f"failure time{unit}": values["times"], "units": data.total_units, "layout": "type II"}
    elif isinstance(data, LifeTest):
        columns = {f"time{unit}": data.time, "status": np.where(data.failed, "F", "S"), "count": data.count}
        if data.last_good is not None:
            columns[f"last good{unit}"] = np.where(data.failed, np.fmin(data.last_good, data.time), np.nan)
        if data.entered is not None:
            columns[f"entered{unit}"] = data.entered
    elif isinstance(data, PassFailTest):
        columns = dict(columns_of(data))
    else:
        columns = {f"time{unit}": values["time"], "units": values["units"], "failures": values["failures"]}
        columns |= {"failures came": "unknown"} if values["failed_at"] == "unknown" else {}
    return pd.DataFrame(columns | ({"replacement": "yes"} if values.get("replacement") else {}))


def _inert(cell: object) -> object:
    """A spreadsheet runs CSV text that starts like a formula, also after a separator of its own locale."""
    if isinstance(cell, float) and np.isinf(cell):
        return "unbounded"
    return re.sub(_CELL_START + _FORMULA, r"\1'\2", cell) if isinstance(cell, str) else cell


def as_typed(text: str) -> str:
    """Text from one of our CSV files, without the apostrophes that made it inert."""
    return re.sub(f"{_CELL_START}'{_FORMULA}", r"\1\2", text)


def csv(frame: pd.DataFrame) -> bytes:
    plain = [name for name in frame if frame[name].dtype.kind in "iuf" and not np.isinf(frame[name]).any()]
    frame = frame.assign(**{str(name): frame[name].map(_inert) for name in frame if name not in plain})
    return frame.rename(columns=_inert).to_csv(index=False, lineterminator="\n").encode("utf-8-sig", "replace")


def _xlsx(frame: pd.DataFrame, title: str) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    if len(frame) > _SHEET_ROWS:
        raise DataError(f"A sheet holds {_SHEET_ROWS:,} rows, and these data have {len(frame):,}.", cure="Use CSV.")
    book = Workbook(write_only=True)
    sheet = book.create_sheet(title)

    def cell(value: object) -> object:
        if not isinstance(value, str):
            return None if pd.isna(value) else _inert(value)
        text = WriteOnlyCell(sheet, re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", " ", value))
        text.data_type = "s"  # Never a formula.
        return text

    for letter in "ABCDEFGHIJ":
        sheet.column_dimensions[letter].width = 16
    sheet.append([cell(name) for name in frame])
    for row in frame.itertuples(index=False):
        sheet.append([cell(value) for value in row])
    book.save(content := io.BytesIO())
    return content.getvalue()


def table_file(frame: pd.DataFrame, title: str, suffix: str) -> bytes:
    return (
        csv(frame) if choice("The file's ending", suffix.lower(), (".csv", ".xlsx")) == ".csv" else _xlsx(frame, title)
    )


def exported(snapshot: Snapshot, table: str, suffix: str) -> bytes:
    if choice("table", table, ("results", "data")) == "results":
        frame = results_frame(snapshot)
    else:
        frame = data_frame(snapshot.data or snapshot.checked_data())
    return table_file(frame, table.title(), suffix)
