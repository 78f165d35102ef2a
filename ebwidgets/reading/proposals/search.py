"""The ways to give a table's columns the roles of a meaning, from the one that accounts for them best."""

import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from ...core.basics.formats import given
from ..columns import Columns
from ..evidence import COUNTING, TIMES
from ..questions import Choice
from ..roles import STATUS_ROLES, taken_by
from .meanings import MEANINGS, Cast, Meaning
from .scores import KNOWN, POSSIBLE, SCORES

_MOST_COLUMNS, _MOST_FOR_A_ROLE = 40, 3
_COST_OF_A_ROLE = 1.2
"""A column that scores less makes a reading worse."""
_WORTH_OF_A_FIGURE = 1.5
_OUTCOMES = ("status", "failures", "survivors", "last_good", "end_date")
_OF_TRIALS = {"status", "units", "failures", "survivors"}
_CAN_BECOME = {"time": (*TIMES, "cumulative_time"), "status": ("failures",), "units": ("count", "survivors")}


class Proposal(NamedTuple):
    choice: Choice
    score: float
    kind: str
    """Proposals of one kind differ only in their columns and clauses."""


def _candidates(columns: Columns, role: str) -> dict[int, float]:
    """A role that the user gave stays, or becomes a kind of itself."""
    named = [index for index, own in columns.named.items() if role in (own, *_CAN_BECOME.get(own, ()))]
    if role in columns.named.values():
        return {index: KNOWN for index in named if columns.named[index] == role}
    free = [index for index in list(columns.role)[:_MOST_COLUMNS] if index not in columns.named or index in named]
    scores = {index: score for index in free if (score := SCORES[role](columns, index)) > 0}
    return dict(sorted(scores.items(), key=lambda pair: -pair[1])[:_MOST_FOR_A_ROLE])


def _in_the_way(columns: Columns, cast: Cast) -> list[int]:
    """The other columns, which would give the table another layout."""
    roles = {*TIMES, *COUNTING, *STATUS_ROLES[:-1], "interval", "censored"} - taken_by(cast)
    roles |= {"mode"} if "status" not in cast and {"failure_time", "cumulative_time"} & cast.keys() else set()
    amounts = ("", "other", "label") if cast.keys() <= _OF_TRIALS else ()  # Any could be taken for a time.
    return [
        index
        for index, role in columns.role.items()
        if index not in cast.values()
        and (role in roles or (columns.is_numeric(index) and (role in amounts or columns.header(index).guess in roles)))
    ]


def _score(columns: Columns, cast: Cast, candidates: dict[str, dict[int, float]]) -> float:
    unread = [index for index in _in_the_way(columns, cast) if columns.role[index] in (*COUNTING, *STATUS_ROLES[:-1])]
    has_outcome = not cast.keys().isdisjoint(_OUTCOMES) or {"failure_time", "suspension_time"} <= cast.keys()
    overlooks_one = not has_outcome and any(candidates[role].keys() - cast.values() for role in ("status", "failures"))
    worth = sum(candidates[role][index] - _COST_OF_A_ROLE for role, index in cast.items())
    return worth - POSSIBLE * (len(unread) + overlooks_one / 2)


def _choice(columns: Columns, words: str, cast: Cast, figures: dict[str, float]) -> Choice:
    roles = {role: columns.labels[index] for role, index in cast.items()}
    filled = {
        **{f"{{{role}}}": f"“{x}”" for role, x in roles.items()},
        **{f"<{n}>": given(x) for n, x in figures.items()},
    }
    arguments: dict[str, object] = {"columns": roles, **figures}
    if unread := _in_the_way(columns, cast):
        arguments["ignore"] = [columns.labels[index] for index in unread]
    return Choice(re.sub(r"\{\w+\}|<\w+>", lambda blank: filled[blank[0]], words), arguments)


def _of_meaning(columns: Columns, meaning: Meaning, candidates: dict[str, dict[int, float]]) -> Iterator[Proposal]:
    for clause in (Meaning(""), *meaning.clauses):
        roles = meaning.roles + clause.roles
        for indices in product(*(candidates[role] for role in roles)):
            cast = dict(zip(roles, indices, strict=True))
            is_whole = len(set(indices)) == len(indices) and _keeps_the_given_roles(columns, cast)
            if not (is_whole and meaning.holds(columns, cast) and clause.holds(columns, cast)):
                continue
            if list(figures := meaning.figures(columns, cast)) == meaning.needed_figures:
                score = _score(columns, cast, candidates)
                choice = _choice(columns, meaning.words.replace("…", clause.words), cast, figures)
                choice = choice._replace(arguments={**choice.arguments, **meaning.settings})
                yield Proposal(choice, score + _WORTH_OF_A_FIGURE * len(figures), meaning.words)


def _keeps_the_given_roles(columns: Columns, cast: Cast) -> bool:
    return all(index in cast.values() for index, role in columns.named.items() if role != "stress")


def proposals(columns: Columns) -> list[Proposal]:
    candidates = {role: _candidates(columns, role) for role in SCORES}
    found = [proposal for meaning in MEANINGS for proposal in _of_meaning(columns, meaning, candidates)]
    return sorted(found, key=lambda proposal: -proposal.score)
