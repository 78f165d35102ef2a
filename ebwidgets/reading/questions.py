"""What the reader asks when a file can be read in more than one way."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple

from ..core.basics.errors import Cure, DataError


class Topic(StrEnum):
    """Each is the argument of `read_data` that settles it."""

    AS_OF = "as_of"
    COLUMNS = "columns"
    DAY_FIRST = "day_first"
    DECIMAL = "decimal"
    ENCODING = "encoding"
    END_TIME = "end_time"
    FAILED_CODE = "failed_code"
    REPLACEMENT = "replacement"
    SHEET = "sheet"
    STEPS = "steps"
    STRESS_UNIT = "stress_unit"
    UNITS = "units"
    USE_STRESS = "use_stress"


class Choice(NamedTuple):
    """One whole answer."""

    words: str
    """What it says of the table, as a button would put it."""
    arguments: Mapping[str, object]
    """To add to those of `read_data`."""
    outcome: str = ""
    """The totals that it leads to, if no other question is left."""

    def __str__(self) -> str:
        given = " and ".join(f"{name}={value!r}" for name, value in self.arguments.items())
        return f"{given} ({self.in_a_sentence})"

    @property
    def in_a_sentence(self) -> str:
        return self.words[0].lower() + self.words[1:] + (f": {self.outcome}" if self.outcome else "")


class Doubt(NamedTuple):
    """Another way to read a table, where the usual one may well be right.

    A call gets its cause as a note on every estimate. A widget asks, if there are choices.
    """

    cause: str
    choices: tuple[Choice, ...] = ()
    is_grave: bool = False
    """It would change the answer many times over. Where a header had to be guessed, a call is asked as well."""


@dataclass(frozen=True, kw_only=True)
class Question(Cure):
    """A cure that is an answer. Code gives it as an argument, the command as a flag, and a widget in a form."""

    topic: Topic
    values: tuple[str, ...] = ()
    """That the topic's argument can take, if they can be listed."""
    example: str = ""
    """An answer as code would give it, if the choices do not spell out all that there are."""
    choices: tuple[Choice, ...] = ()
    likely: tuple[Choice, ...] = ()
    """Those of them that the file suggests. They are only ever offered."""
    is_about_the_rest: bool = False
    """The table has been read, and only other columns are in question. The last choice leaves them all out."""
    lacks_a_layout: bool = False
    """It is not yet known what a row means, so whole readings are proposed before the choices."""


class Unsettled(DataError):
    cure: Question


def listed(answers: Sequence[str]) -> str:
    """To follow "with". More than two have a line each."""
    return " " + ", or ".join(answers) if len(answers) < 3 else "\n  " + ", or\n  ".join(answers)


def how_to_settle(choices: Sequence[Choice]) -> str:
    """To follow the cause in a note."""
    return f" Settle it with {', or '.join(map(str, choices))}." if choices else ""


def unsettled(cause: str, question: Question) -> Unsettled:
    answers = listed(list(map(str, question.choices)))
    if question.example:
        hint = f"Settle it with {question.topic}={question.example}." + f" Or with{answers}." * bool(question.choices)
    else:
        hint = f"Settle it with{answers}."
    return Unsettled(cause, question.topic, replace(question, in_code=hint))


def ask(
    cause: str,
    topic: Topic,
    example: str,
    values: Iterable[str] = (),
    choices: Iterable[Choice] = (),
    likely: Iterable[Choice] = (),
) -> Unsettled:
    likely = tuple(likely)
    choices = (*likely, *choices)
    return unsettled(
        cause, Question(topic=topic, values=tuple(values), example=example, choices=choices, likely=likely)
    )


def offer(cause: str, *choices: Choice, topic: Topic = Topic.COLUMNS) -> Unsettled:
    """A question whose answers can all be spelled out."""
    return unsettled(cause, Question(topic=topic, choices=choices))


def either(cause: str, *choices: Choice) -> Unsettled:
    """One whose answers are all likely."""
    return unsettled(cause, Question(topic=Topic.COLUMNS, choices=choices, likely=choices))


def lacking_a_layout(asked: Unsettled) -> Unsettled:
    return unsettled(asked.cause, replace(asked.cure, lacks_a_layout=True))
