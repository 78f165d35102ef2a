"""An exercise: a question whose numbers follow from a student's name."""

import math
import random
from collections.abc import Callable, Sequence
from numbers import Integral
from typing import NamedTuple

from ..core.basics.formats import brief
from ..reading.vocabulary import folded


class Mistake(NamedTuple):
    """A wrong answer that is common, and what to say to a student who gives it."""

    value: float
    feedback: str


class Question(NamedTuple):
    """One student's version of an exercise.

    An answer is right within `tolerance`, which is relative. For an answer between 0.5 and 1 it is relative to
    1 − answer, since 0.99 and 0.999 are very different reliabilities, but under 0.99 an error of 0.001
    always passes. A whole-number answer must be exact.
    `solution` is code that gives the answer, and `working` says in words how it is reached.
    """

    text: str
    answer: float
    hint: str = ""
    solution: str = ""
    mistakes: Sequence[Mistake] = ()
    tolerance: float = 0.02
    working: str = ""

    def _matches(self, given: float, target: float) -> bool:
        if isinstance(target, Integral):
            return given == target
        # The widgets show three decimals of a reliability, rounded outward.
        margin = (
            max(self.tolerance * (1 - target), 0.00105 if target < 0.99 else 0)
            if 0.5 < target < 1
            else self.tolerance * abs(target)
        )
        return abs(given - target) <= margin

    def is_right(self, given: float) -> bool:
        return self._matches(given, self.answer)

    def feedback(self, given: float) -> str:
        if self.is_right(given):
            return f"Right: {brief(self.answer, 4)}."
        general = [Mistake(100.0 * self.answer, "That looks like a percentage. Give a fraction, such as 0.9.")]
        known = [*self.mistakes, *(general if 0 < self.answer < 1 else ())]
        near = [mistake for mistake in known if self._matches(given, mistake.value)]
        if near:
            return f"Not yet. {min(near, key=lambda mistake: abs(mistake.value - given)).feedback}"
        return (
            f"Not yet: that is too {'high' if given > self.answer else 'low'}." if math.isfinite(given) else "Not yet."
        )


class Exercise:
    """A question that is made anew for each student.

    Parameters
    ----------
    name : str
        Names the answer, and with the student's name seeds the numbers.
    make : callable
        From a `random.Random` to a `Question`.

    Examples
    --------
    >>> def make(rng):
    ...     mtbf = rng.choice([200, 400, 500])
    ...     return Question(f"The MTBF is {mtbf} h. What is the failure rate?", 1 / mtbf)
    >>> rate = Exercise("rate", make)
    >>> rate.question("student 17") == rate.question(" Student  17")
    True
    """

    def __init__(self, name: str, make: Callable[[random.Random], Question]) -> None:
        self.name, self._make = name, make

    def question(self, student: str | int) -> Question:
        """The same for the same student, whatever the case and spacing of the name."""
        return self._make(random.Random(f"{self.name}\n{folded(student)}"))

    def __repr__(self) -> str:
        return f"<Exercise {self.name}>"
