"""What to know about any accelerated result."""

from collections.abc import Iterable, Iterator

import numpy as np

from ...basics.arrays import floats
from ...basics.formats import brief
from ...basics.notes import Note
from ...data.accelerated import StressedData, scale_of
from ...inference.likelihood import Likelihood
from ...inference.parameters import Parameters
from ...priors.hyperpriors import Parameter, range_of
from ..fit import failures_in_words
from .prior import Stresses

_FAR = 1000
_STATE_TIMES = ("prior-adds", "prior-decides", "convention")


def evidence(data: StressedData) -> str:
    levels = np.unique(data.stress)
    where = f"{len(levels)} stresses" if len(levels) > 1 else scale_of(data).in_words(levels[0])
    return f"{failures_in_words(data.total_failures)} in {brief(data.total_time, 4)} {data.time_unit} at {where}"


def at_reference_stress(notes: Iterable[Note], stresses: Stresses) -> Iterator[Note]:
    """Notes that were worded for a life at one stress."""
    where = f" These times are at {stresses.scale.in_words(stresses.reference)}."
    return (Note(note.kind, note + where) if note.kind in _STATE_TIMES else note for note in notes)


def on_extrapolation(stresses: Stresses, acceleration: float) -> Iterator[Note]:
    if acceleration > _FAR:
        lowest, use = map(stresses.scale.in_words, (stresses.lowest, stresses.use))
        yield Note(
            "extrapolation",
            f"Units age {brief(acceleration, 2)} times as fast at {lowest} as at {use}. Only the "
            f"{stresses.scale.name} law, and one failure mode throughout, carry the answer.",
        )


def life_rises(likelihood: Likelihood, shape: Parameter) -> bool:
    """Whether the data find a coefficient just below 0 more likely than one just above."""
    if not likelihood.failures:
        return False
    about_zero = Parameters.crossed(
        np.geomspace(*range_of(shape), 9), likelihood.coefficient_for(floats([-0.01, 0.01]))
    )
    below, above = likelihood.profile(about_zero).max(axis=0)
    return bool(below > above + 1e-6)


LIFE_RISES = Note(
    "life-rises",
    "By themselves these data fit best if life rises with stress. "
    "Check the stresses, and that one failure mode acts at them all.",
)
