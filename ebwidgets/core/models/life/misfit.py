"""Whether the data speak against a constant rate."""

import math
from collections.abc import Iterator
from functools import partial

from ...basics.errors import Cure, EstimationError
from ...basics.formats import brief
from ...basics.notes import Note
from ...data.base import Data, longest_time, records_of
from ...data.memory import remembered
from ...data.records import LifeTest
from ...inference.parameters import SHAPE
from ...inference.profile import Profile
from ..families.weibull import Weibull
from .likelihood import likelihood_of
from .refusals import require_finite_shape

_WEIBULL_GAIN = 3.32
"""Half the 99% point of χ² with one degree of freedom."""


def on_constant_rate(data: Data) -> Iterator[Note]:
    if isinstance(data, LifeTest) and data.total_failures >= 3:
        yield from remembered(data, on_constant_rate, partial(_against_constant_rate, data))


def _against_constant_rate(data: LifeTest) -> list[Note]:
    """A likelihood ratio test of shape 1 against any Weibull shape."""
    try:
        records = records_of(data)
        require_finite_shape(records, Cure())
        if not records.time[records.failed].all():
            return []
        profile = Profile(likelihood_of(Weibull(), data, longest_time(data)), SHAPE)
        gain = profile.height(profile.best) - profile.height(0.0)
    except EstimationError:
        return []
    shape = math.exp(profile.best)
    trend = "rises with age (wear-out)" if shape > 1 else "falls with age (early failures)"
    text = (
        f"The failure times speak against a constant rate (p < 0.01): it {trend}, with a shape near {brief(shape, 2)}."
    )
    return [Note("model-misfit", f"{text} Try the Weibull model.")] if gain > _WEIBULL_GAIN else []
