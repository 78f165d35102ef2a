"""The priors that the widgets offer. On a user's own data they scale with those data, and so with the time unit."""

import math

from ..core.basics.values import arguments_of, changed
from ..core.data.base import Data
from ..core.models.model import Model
from ..core.models.registry import default_model
from ..core.priors.beliefs import Belief
from ..core.priors.conjugate import ConjugatePrior, GammaPrior, conjugate_of
from ..core.priors.hyperpriors import Hyperprior, has_negative_weights
from ..datasets import EXAMPLES

_SHARE_OF_THE_TEST = 0.1
"""Where a paper's range for the prior test time ends, as a share of the time in the data."""
_BELIEF_SPREAD = 5


def is_example(data: Data | None) -> bool:
    return any(example.data == data for example in EXAMPLES.values())


def presets_for(model: Model, data: Data | None) -> dict[str, ConjugatePrior]:
    """The papers' priors on the rate or the reliability. Every life family takes those of a constant rate."""
    source = default_model(None) if model.family else model
    presets = {label: conjugate_of(prior) for label, prior in source.presets.items()}
    if not model.family or data is None or not data.total_time or is_example(data):
        return presets
    end = _SHARE_OF_THE_TEST * data.total_time
    return {label: _ending_at(prior, end) for label, prior in presets.items() if not has_negative_weights(prior.b)}


def _ending_at(prior: ConjugatePrior, end: float) -> ConjugatePrior:
    assert isinstance(prior.b, Hyperprior)
    ends = {name: float(f"{x * end / prior.b.high:.3g}") for name, x in arguments_of(prior.b).items()}
    return GammaPrior(prior.a, changed(prior.b, **ends))


def first_belief(model: Model, data: Data | None) -> Belief | None:
    """A broad one of the data's own size, for the user to replace. None where the model's example serves."""
    if model.belief is None or data is None or is_example(data):
        return None
    failures = data.total_failures + 1
    if not model.belief.is_of_reliability:
        mtbf = float(f"{data.total_time / failures:.3g}")
        return Belief(mtbf, float(f"{mtbf / _BELIEF_SPREAD:.3g}"), 0.95) if mtbf else None
    hazard = failures / (data.total_units + 1)
    median, low = (1 - float(f"{-math.expm1(-factor * hazard):.2g}") for factor in (1, _BELIEF_SPREAD))
    return Belief(round(median, 15), max(round(low, 15), 0.01), 0.95)
