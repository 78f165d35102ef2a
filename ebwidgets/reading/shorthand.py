"""Shorthand that is plain only under its header: times such as 80k, failures as 1/77, and stresses as 85 °C."""

import re
from decimal import Decimal

import numpy as np

from . import cells
from .header_units import is_a_unit_of_stress
from .headers import AGE_ROLES, header
from .table import Table
from .vocabulary import folded
from .wide import OUT_OF

_MULTIPLE = re.compile(r"\s*(>?)\s*(\d+(?:[.,]\d\d?)?) ?([kKM])([+*]?)\s*")
_FAILED_OUT_OF = re.compile(
    r"(no\.? |# ?)?(fail|rej|def|ausf)\w*\.? ?/ ?(ss|n|sample|size|total|tested|qty|units|pcs|prüfl\w+)\b"
)
_WITH_A_UNIT = re.compile(r"([-+]?\d[\d.,]*) ?([°º℃]?[A-Za-z]{1,4}|℃)")
_DITTO = ('"', "''", "〃", "„", "”", '-"-', "ditto", "dito", "dto", "dto.", "同上")
_MOST_TEXTS = 2000
_FACTORS = {"k": 1000, "K": 1000, "M": 1_000_000}
_NEVER_IN_MILLIONS = ("", "min", "days", "weeks", "months", "years")


def _in_digits(cell: object, suffixes: str) -> object:
    parts = _MULTIPLE.fullmatch(cell) if isinstance(cell, str) else None
    if parts is None or parts[3] not in suffixes:
        return cell
    before, digits, suffix, after = parts.groups()
    return f"{before}{Decimal(digits.replace(',', '.')) * _FACTORS[suffix]:.0f}{after}"


def _spell_out_multiples(table: Table) -> None:
    """Elsewhere K can be kelvin, and M can be months."""
    for index, name in enumerate(table.names):
        named = header(name)
        if table.columns[index].dtype.kind != "O" or not {named.role, named.guess} & set(AGE_ROLES):
            continue
        if re.match("[kM×]", named.unit) and named.unit != "km":
            continue  # The header has a multiple already, which the cell may only repeat.
        positions, found = table.distinct(index)
        spelled = [_in_digits(cell, "kK" if named.unit in _NEVER_IN_MILLIONS else "kKM") for cell in found]
        if any(new is not old for new, old in zip(spelled, found, strict=True)):
            table.replace_column(index, np.array(spelled, object)[positions])
            table.remarks.append(f"in “{table.labels[index]}”, k is a thousand and M a million")


def _split_failures_out_of_units(table: Table) -> None:
    for index, name in enumerate(table.names):
        if table.columns[index].dtype.kind != "O" or not _FAILED_OUT_OF.match(folded(name)):
            continue
        positions, found = table.distinct(index)
        parts = [OUT_OF.fullmatch(cells.code(cell)) for cell in found[:-1]]
        if parts and all(parts) and (positions >= 0).all():
            failures, units = np.array([part.groups() for part in parts if part], float)[positions].T
            table.replace_column(index, failures)
            table.names = [*table.names[:index], "Failures", *table.names[index + 1 :], "Units"]
            table.columns = [*table.columns, units]
            table.remarks.append(f"“{name}” is split into failures and units")
            return


def _is_plainly_a_stress(parts: re.Match[str]) -> bool:
    is_set_off = parts.end(1) < parts.start(2) or not parts[2].isalpha()
    return is_set_off and is_a_unit_of_stress(parts[2])


def _move_units_of_stress_to_the_header(table: Table) -> None:
    for index, name in enumerate(table.names):
        if table.columns[index].dtype.kind != "O" or header(name).role not in ("stress", "condition", ""):
            continue
        positions, found = table.distinct(index)
        if len(found) > _MOST_TEXTS and not header(name).role:
            continue
        parts = [part for cell in found if (part := _WITH_A_UNIT.fullmatch(cells.text_of(cell)))]
        units = {part[2] for part in parts}
        # Under an unknown header, 12C can be a name.
        is_a_stress = header(name).role or all(map(_is_plainly_a_stress, parts))
        if len(parts) == len(found) - 1 and len(units) == 1 and is_a_stress and not header(name).unit:
            table.replace_column(index, np.array([*(part[1] for part in parts), None], object)[positions])
            table.names = [f"{name} ({units.pop()})" if i == index else own for i, own in enumerate(table.names)]


def _fill_in_dittos(table: Table) -> None:
    for index in [index for index, column in enumerate(table.columns) if column.dtype.kind == "O"]:
        positions, found = table.distinct(index)
        dittos = [i for i, cell in enumerate(found[:_MOST_TEXTS]) if isinstance(cell, str) and folded(cell) in _DITTO]
        if dittos:
            source = np.maximum.accumulate(np.where(np.isin(positions, dittos), 0, np.arange(len(positions))))
            table.replace_column(index, table.columns[index][source])
            table.remark_once("a ditto repeats the cell above")


def spelled_out(table: Table) -> Table:
    _fill_in_dittos(table)
    _spell_out_multiples(table)
    _split_failures_out_of_units(table)
    _move_units_of_stress_to_the_header(table)
    return table
