"""What each answer to a question comes to. People know their totals, and so can tell a wrong answer by them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from ..core.basics.errors import DataError, faults_of
from ..core.data.base import Data
from .answering import with_answer
from .options import Options
from .questions import Choice, Unsettled, unsettled
from .table import Table

MOST_ROWS = 5_000
"""Of a table that is read again for each answer."""


class Tried(NamedTuple):
    choice: Choice
    result: Data | DataError


class Trial:
    """Reads a table with one more answer."""

    def __init__(self, table: Table, options: Options, read: Callable[[Table, Options], Data]) -> None:
        self._table, self._options, self._read = table, options, read

    def of(self, choice: Choice) -> Tried:
        try:
            data = self._read(self._table, with_answer(self._options, self._table, choice.arguments))
        except DataError as refusal:
            return Tried(choice, refusal)
        return Tried(choice._replace(outcome=str(data)), data)

    def is_futile(self, tried: Tried) -> bool:
        """Whether it finds fault with most rows. A few faults can be slips, under the right answer."""
        faults = faults_of(tried.result) if isinstance(tried.result, DataError) else {}
        rows = {place.row for place in faults}
        return len(rows) > max(2, min(len(self._table), 20) / 2)


def _worth_offering(trial: Trial, choices: Iterable[Choice]) -> Iterator[Choice]:
    return (tried.choice for tried in map(trial.of, choices) if not trial.is_futile(tried))


def with_outcomes(
    asked: Unsettled, table: Table, options: Options, read: Callable[[Table, Options], Data]
) -> Unsettled:
    if len(table) > MOST_ROWS:
        return asked
    choices = tuple(_worth_offering(Trial(table, options, read), asked.cure.choices))
    return unsettled(asked.cause, replace(asked.cure, choices=choices or asked.cure.choices))
