"""What the reader asks when a file can be read in more than one way."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from ..core.basics.errors import Cure, DataError


class Topic(StrEnum):
    """Each is the argument of `read_data` that settles it."""

    COLUMNS = "columns"
    DECIMAL = "decimal"
    ENCODING = "encoding"
    FAILED_CODE = "failed_code"
    REPLACEMENT = "replacement"
    SHEET = "sheet"
    STRESS_UNIT = "stress_unit"
    USE_STRESS = "use_stress"


@dataclass(frozen=True, kw_only=True)
class Question(Cure):
    """A cure that is an answer. Code gives it as an argument, the command as a flag, and a widget in a form."""

    topic: Topic
    choices: tuple[str, ...] = ()


class Unsettled(DataError):
    cure: Question


def ask(cause: str, topic: Topic, example: str, choices: Iterable[str] = ()) -> Unsettled:
    """`example` is an answer as code would give it."""
    question = Question(in_code=f"Settle it with {topic}={example}.", topic=topic, choices=tuple(choices))
    return Unsettled(cause, topic, question)
