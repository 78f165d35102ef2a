"""Exponential life: a constant failure rate (Han 2006; Wang, Zhu and Li 2007)."""

import math
from collections.abc import Iterator

from ..basics.errors import EstimationError
from ..basics.formats import brief
from ..basics.notes import Note
from ..data.base import Data, longest_time, records_of
from ..data.records import LifeTest
from ..inference.losses import Loss
from ..priors.conjugate import GammaPrior
from .base import Model
from .families.weibull import Weibull
from .life.clock import STEADY
from .life.curves import PowerCurve
from .life.known_shape import ExposureFit
from .life.likelihood import ProportionalHazards

_WEIBULL_GAIN = 3.32
"""Half the 99% point of χ² with one degree of freedom."""


class ExponentialFit(ExposureFit):
    def __init__(self, data: Data, prior: GammaPrior, method: str, loss: Loss) -> None:
        super().__init__(data, prior, method, loss, PowerCurve())

    def notes(self) -> Iterator[Note]:
        yield from super().notes()
        shape = _rival_shape(self.data)
        if shape:
            trend = "rises with age (wear-out)" if shape > 1 else "falls with age (early failures)"
            yield Note(
                "model-misfit",
                f"The failure times speak against a constant rate (p < 0.01): it {trend}, "
                f"with a shape near {brief(shape, 2)}. Try the Weibull model.",
            )


def _rival_shape(data: Data) -> float | None:
    """The Weibull shape, if a likelihood ratio test prefers it to shape 1."""
    if not isinstance(data, LifeTest) or data.total_failures < 3:
        return None
    try:
        records = records_of(data)
        if not 0 < records.time[records.failed].min() < longest_time(data):
            return None
        likelihood = ProportionalHazards(Weibull(), STEADY, records, longest_time(data))
        gain = likelihood.profile(likelihood.best_log_parameter) - likelihood.profile(0.0)
    except EstimationError:
        return None
    return math.exp(likelihood.best_log_parameter) if gain > _WEIBULL_GAIN else None


MODEL = Model(
    "exponential",
    "Exponential life",
    GammaPrior,
    ExponentialFit,
    ("reliability", "failure_rate", "mtbf", "reliable_life"),
)
