"""The logic of a system, and the chance that it fails when each design's reliability is known.

A chance and its complement are carried side by side, and only added and multiplied, so that neither loses digits.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...basics.arrays import Array, floats


class Chances(NamedTuple):
    fails: Array
    works: Array

    @classmethod
    def of(cls, log_hazard: Array) -> "Chances":
        hazard = np.exp(log_hazard)
        return cls(-np.expm1(-hazard), np.exp(-hazard))

    @property
    def log_odds(self) -> Array:
        """Of failure."""
        return floats(np.log(np.maximum(self.fails, 1e-300)) - np.log(np.maximum(self.works, 1e-300)))


class Gate(NamedTuple):
    """It works if `needed` of its parts do. A part is another gate, or the number of a design."""

    needed: int
    parts: tuple["Gate | int", ...]

    def units(self) -> Iterator[int]:
        """The design of each."""
        for part in self.parts:
            yield from part.units() if isinstance(part, Gate) else [part]

    def chances(self, designs: Sequence[Chances]) -> Chances:
        parts = (part.chances(designs) if isinstance(part, Gate) else designs[part] for part in self.parts)
        fatal = len(self.parts) - self.needed + 1
        if fatal <= self.needed:
            return Chances(*_at_least(fatal, parts))
        works, fails = _at_least(self.needed, ((part.works, part.fails) for part in parts))
        return Chances(fails, works)


def _at_least(count: int, events: Iterable[tuple[Array, Array]]) -> tuple[Array, Array]:
    """The chance that so many independent events happen, and that fewer do."""
    enough, exactly = floats(0), [floats(1)]
    for happens, does_not in events:
        one_more = [chance * happens for chance in exactly]
        exactly = [chance * does_not for chance in exactly]
        exactly = [exactly[0], *map(np.add, exactly[1:], one_more), one_more[-1]]
        if len(exactly) > count:
            enough = enough + exactly.pop()
    return enough, sum(exactly[1:], exactly[0])
