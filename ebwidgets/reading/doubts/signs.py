"""Signs in the headers that several doubts go by."""

import re
from collections.abc import Iterable

from .. import wording
from ..columns import Columns
from ..vocabulary import spaced

_IN_THE_FIELD = re.compile(
    r"\b(service|svc|field|installed|population|pop|fleet|base|shipped|sold|claims?|warranty|rmas?|returns?|tickets?|"
    r"wo|work order|call.?outs?|faults?|breakdowns|repairs|trips|outages)\b|reklamation|garantie|索赔|保修"
)


def speaks_of_the_field(columns: Columns, indices: Iterable[int]) -> bool:
    """Whether these headers are of units in service, and not on test."""
    return any(_IN_THE_FIELD.search(spaced(columns.labels[index])) for index in indices)


def headers_of_looks(columns: Columns) -> list[str]:
    return [label for label in columns.labels if wording.tells_of_looking(spaced(label))]
