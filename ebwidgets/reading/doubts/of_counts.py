"""What else a column can hold, that was read as the number of units in each record."""

import re
from collections.abc import Iterator, Mapping

from ...core.basics.arrays import Array
from ..columns import Columns
from ..header_wording import names_demands
from ..questions import Doubt
from ..vocabulary import spaced

_MAY_BE_MEASURED = re.compile(r"weight|freq|(n|parts|pieces)$")
_FEW = 3


def of_counts(columns: Columns, time: int, found: Mapping[str, Array]) -> Iterator[Doubt]:
    yield from _size_of_the_test(columns, found["count"], found["failed"])
    yield from _measure_as_count(columns, found["count"])


def _size_of_the_test(columns: Columns, count: Array, failed: Array) -> Iterator[Doubt]:
    sizes, is_one_size = columns.read_as("count"), len(count) > 1 and count.min() == count.max() > 1
    if sizes is not None and is_one_size and failed.any() and columns.named.get(sizes) != "count":
        yield Doubt(
            f"Each row was read as {count[0]:g} units, but “{columns.labels[sizes]}” may be the size of the test.",
            (columns.as_role(sizes, "count", "Each row stands for that many"), columns.left_out(sizes)),
        )


def _measure_as_count(columns: Columns, count: Array) -> Iterator[Doubt]:
    """A weight or a frequency counts units in statistics, and elsewhere is measured. Shots or parts can be use."""
    sizes = columns.read_as("count")
    if sizes is None or sizes in columns.named or count.min() <= _FEW:
        return
    if _MAY_BE_MEASURED.match(spaced(columns.labels[sizes])) or names_demands(columns.labels[sizes]):
        yield Doubt(
            f"“{columns.labels[sizes]}” was read as the number of units in each row, but may be a measurement.",
            (columns.as_role(sizes, "count", "Each row stands for that many"), columns.left_out(sizes)),
        )
