"""Times written as 80k or 1.4M. Under any other header, K can be kelvin and M can be months."""

import re
from decimal import Decimal

import numpy as np

from .headers import header
from .table import Table

_MULTIPLE = re.compile(r"\s*(>?)\s*(\d+(?:[.,]\d\d?)?) ?([kKM])([+*]?)\s*")
_FACTORS = {"k": 1000, "K": 1000, "M": 1_000_000}
_TIMES = ("time", "duration", "exposure", "failure_time", "suspension_time", "last_good", "entered", "read_out")
_NEVER_IN_MILLIONS = ("", "min", "days", "weeks", "months", "years")


def _spelled_out(cell: object, suffixes: str) -> object:
    parts = _MULTIPLE.fullmatch(cell) if isinstance(cell, str) else None
    if parts is None or parts[3] not in suffixes:
        return cell
    before, digits, suffix, after = parts.groups()
    return f"{before}{Decimal(digits.replace(',', '.')) * _FACTORS[suffix]:.0f}{after}"


def with_multiples_spelled_out(table: Table) -> Table:
    for index, name in enumerate(table.names):
        named = header(name)
        if table.columns[index].dtype.kind != "O" or not {named.role, named.guess} & set(_TIMES):
            continue
        positions, found = table.distinct(index)
        spelled = [_spelled_out(cell, "kK" if named.unit in _NEVER_IN_MILLIONS else "kKM") for cell in found]
        if any(new is not old for new, old in zip(spelled, found, strict=True)):
            table.replace_column(index, np.array(spelled, object)[positions])
            table.remarks.append(f"in “{table.labels[index]}”, k is a thousand and M a million")
    return table
