"""Signs in the headers and the cells that several doubts and layouts go by."""

import re
from collections.abc import Iterable

import numpy as np

from ...core.basics.arrays import Array
from .. import wording
from ..columns import Columns
from ..questions import Choice, Doubt
from ..vocabulary import spaced

_IN_THE_FIELD = re.compile(
    r"\b(service|svc|field|installed|population|pop|fleet|base|shipped|sold|claims?|warranty|rmas?|returns?|tickets?|"
    r"wo|work order|call.?outs?|faults?|breakdowns|repairs|trips|outages)\b|reklamation|garantie|索赔|保修"
)
_A_CHECK = re.compile(r"\w (test|check)( result)?$")
FAILURES_ONLY = Doubt(
    "The table has failures only. If other units have not failed, add their rows, or give the units in all "
    "and the time that they reached. Without them, life looks too short."
)
FOUND_OR_FAILED_THEN = (
    Choice("It was found failed then", {"failed_at": "unknown"}),
    Choice("It failed then", {"failed_at": "stated"}),
)


def speaks_of_the_field(columns: Columns, indices: Iterable[int]) -> bool:
    """Whether these headers are of units in service, and not on test."""
    return any(_IN_THE_FIELD.search(spaced(columns.labels[index])) for index in indices)


def headers_of_looks(columns: Columns) -> list[str]:
    """Those which suggest that failures came to light only when someone looked."""
    found = [label for label in columns.labels if wording.tells_of_looking(spaced(label))]
    if columns.status is None:
        return found
    label = columns.labels[columns.status]
    # A unit does not pass at an age unless it was tried then.
    has_ages = any(re.search(r"\bage\b", spaced(columns.labels[index])) for index in columns.used)
    is_a_verdict = has_ages and not {"pass", "passed", "sound", "accept"}.isdisjoint(columns.meaning)
    return found + [label] * bool(is_a_verdict or _A_CHECK.search(spaced(label)))


def lose_a_few(units: Array, goes_on: Array, least_kept: float) -> bool:
    """Whether half the rows or more go on from the one before, each with its units or over `least_kept` of them."""
    later = np.flatnonzero(goes_on)
    kept = units[later + 1] / units[later]
    return len(later) >= len(units) / 2 and bool(((kept <= 1) & (kept > least_kept)).all())


def differs_within(groups: Array, levels: Array) -> bool:
    return len(np.unique(np.column_stack([groups, levels]), axis=0)) > len(np.unique(groups))
