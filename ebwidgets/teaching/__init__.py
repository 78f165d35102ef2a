"""Widgets for a class: a simulator with a hidden truth, and exercises that check themselves."""

from .catalogue import exercises
from .exercise import Exercise, Mistake, Question
from .layout import beside
from .page import back_to_top, large_type, project_file
from .simulator import Simulator
from .worksheet import Worksheet

__all__ = [
    "Exercise",
    "Mistake",
    "Question",
    "Simulator",
    "Worksheet",
    "back_to_top",
    "beside",
    "exercises",
    "large_type",
    "project_file",
]


def __dir__() -> list[str]:
    return __all__
