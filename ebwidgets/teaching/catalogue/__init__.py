"""The exercises, in a file for each lesson. Every solution is code that gives its answer."""

from string import ascii_lowercase

from ...core.basics.errors import EstimationError
from ..exercise import Exercise
from . import (
    acceleration,
    censoring,
    coverage,
    hyperpriors,
    losses,
    no_failures,
    past_tests,
    planning,
    project,
    several_studies,
    step_stress,
    updating,
    wear_out,
)

_FILES = (
    no_failures,
    updating,
    hyperpriors,
    losses,
    coverage,
    past_tests,
    step_stress,
    wear_out,
    planning,
    censoring,
    acceleration,
    several_studies,
    project,
)
TITLES = {lesson: file.TITLE for lesson, file in enumerate(_FILES, 1)}
_SHORT_SET = 2
_EXERCISES = {
    lesson: tuple(
        Exercise(f"{lesson}{letter}", make) for letter, make in zip(ascii_lowercase, file.MAKERS, strict=False)
    )
    for lesson, file in enumerate(_FILES, 1)
}
"""A name seeds an exercise, so a new one goes after the others of its lesson."""


def exercises(lesson: int, *, full: bool = False) -> tuple[Exercise, ...]:
    """The first two exercises of a lesson, from 1 to 13. With `full`, all of them, as its notebook has."""
    if lesson not in _EXERCISES:
        raise EstimationError(f"There is no lesson {lesson!r}. They run from 1 to {max(_EXERCISES)}.", "lesson")
    return _EXERCISES[lesson] if full else _EXERCISES[lesson][:_SHORT_SET]
