"""What each answer to a question comes to. People know their totals, and so can tell a wrong answer by them."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..core.basics.errors import DataError, faults_of
from ..core.data.base import Data
from .answering import with_answer
from .columns import Columns
from .options import Options
from .proposals.search import proposals
from .questions import Choice, Unsettled, unsettled
from .selection import columns_of
from .table import Table

MOST_ROWS = 5_000
"""Of a table that is read again for each answer. Of a longer one, only so many are tried, and no totals are given."""
_MOST_TRIED, _MOST_PROPOSED, _MOST_OF_A_KIND = 16, 5, 3
_MANY_FAULTS = 20
_FURTHEST_BEHIND = 2.0
"""In its score, that a proposal can be from the best."""

Reader = Callable[[Table, Options], Data]


class Tried(NamedTuple):
    choice: Choice
    result: Data | DataError


class Trial:
    """Reads a table with one more answer."""

    def __init__(self, table: Table, options: Options, read: Reader) -> None:
        self._is_whole = len(table) <= MOST_ROWS
        self.table, self.options, self._read = table.copy(), options, read
        if not self._is_whole:
            self.table.keep(np.arange(MOST_ROWS))

    def of(self, choice: Choice) -> Tried:
        try:
            data = self._read(self.table, with_answer(self.options, self.table, choice.arguments))
        except DataError as refusal:
            return Tried(choice._replace(outcome=self._without_the_rest(choice, refusal)), refusal)
        return Tried(choice._replace(outcome=str(data) if self._is_whole else ""), data)

    def _without_the_rest(self, choice: Choice, refusal: DataError) -> str:
        """A question about other columns will follow, and need not hide the totals until then."""
        if not (isinstance(refusal, Unsettled) and refusal.cure.is_about_the_rest):
            return ""
        after = Trial(self.table, with_answer(self.options, self.table, choice.arguments), self._read)
        return after.of(refusal.cure.choices[-1]).choice.outcome if self._is_whole else ""

    def with_likely_answers(self, choice: Choice) -> list[Tried]:
        """To the questions that follow, so that one answer settles all."""
        tried = self.of(choice)
        longer = [
            Choice(f"{choice.words}. {answer.words}", _merged(choice.arguments, answer.arguments))
            for answer in self._likely_answers(tried.result)
            if answer.arguments.keys().isdisjoint(choice.arguments.keys() - {"ignore"})
        ]
        return [whole for one in longer for whole in self.with_likely_answers(one)] or [tried]

    def _likely_answers(self, result: Data | DataError) -> tuple[Choice, ...]:
        if not isinstance(result, Unsettled):
            return ()
        question = result.cure
        can_only_be_left_out = question.is_about_the_rest and all("ignore" in x.arguments for x in question.choices)
        return question.choices[-1:] if can_only_be_left_out else question.likely

    def is_futile(self, tried: Tried) -> bool:
        """Whether it finds fault with many rows. A few faults can be slips, under the right answer."""
        faults = faults_of(tried.result) if isinstance(tried.result, DataError) else {}
        return len({place.row for place in faults}) >= min(_MANY_FAULTS, max(1, len(self.table) / 3))


def _merged(first: Mapping[str, Any], second: Mapping[str, Any]) -> dict[str, object]:
    left_out = [*first.get("ignore", ()), *second.get("ignore", ())]
    return {**first, **second, **({"ignore": left_out} if left_out else {})}


def _lacks_a_layout(result: Data | DataError) -> bool:
    return isinstance(result, Unsettled) and result.cure.lacks_a_layout


def _best_proposals(trial: Trial, columns: Columns) -> list[Tried]:
    best, kinds, least_score = list[Tried](), Counter[str](), -np.inf
    for proposal in proposals(columns)[:_MOST_TRIED]:
        if len(best) >= _MOST_PROPOSED or proposal.score < least_score:
            break
        for tried in trial.with_likely_answers(proposal.choice) if kinds[proposal.kind] < _MOST_OF_A_KIND else ():
            is_new = all(tried.result != other.result for other in best)
            if is_new and not trial.is_futile(tried) and not _lacks_a_layout(tried.result):
                least_score = max(least_score, proposal.score - _FURTHEST_BEHIND)
                kinds[proposal.kind] += 1
                best.append(tried)
    return best


def with_outcomes(asked: Unsettled, table: Table, options: Options, read: Reader) -> Unsettled:
    """The same question, with whole readings if it has need of them, and with the totals for each answer."""
    trial, question = Trial(table, options, read), asked.cure
    with np.errstate(all="ignore"):
        proposed = _best_proposals(trial, columns_of(table, options)) if question.lacks_a_layout else []
    own = [tried for tried in map(trial.of, question.choices) if not trial.is_futile(tried)]
    own = [tried for tried in own if all(tried.result != other.result for other in proposed)]
    choices = tuple(tried.choice for tried in proposed + own)
    cause = asked.cause + " Take an answer only if its totals are right." * bool(proposed)
    return unsettled(cause, replace(question, choices=choices or question.choices))
