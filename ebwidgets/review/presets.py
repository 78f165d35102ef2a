"""The priors that the widgets offer. On a user's own data they scale with those data, and so with the time unit."""

import math
from collections.abc import Mapping

from ..core.basics.values import arguments_of, changed
from ..core.data.base import Data
from ..core.models.model import Model
from ..core.models.registry import default_model, model_of
from ..core.priors.beliefs import Belief
from ..core.priors.conjugate import ConjugatePrior, GammaPrior, Prior, conjugate_of, origin_of, settings_of
from ..core.priors.hyperpriors import Hyperprior, has_negative_weights
from ..datasets import EXAMPLES

_SHARE_OF_THE_TEST = 0.1
"""Where a paper's range for the prior test time ends, as a share of the time in the data."""
_BELIEF_SPREAD = 5


def is_example(data: Data | None) -> bool:
    return any(example.data == data for example in EXAMPLES.values())


def presets_for(model: Model, data: Data | None) -> Mapping[str, Prior]:
    """The papers' priors. Every life family takes those of a constant rate, for its own rate."""
    presets = default_model(None).presets if model.family else model.presets
    if not model.family or data is None or not data.total_time or is_example(data):
        return presets
    end, priors = _SHARE_OF_THE_TEST * data.total_time, {label: conjugate_of(x) for label, x in presets.items()}
    return {f"{label}, scaled": _ending_at(x, end) for label, x in priors.items() if not has_negative_weights(x.b)}


def _ending_at(prior: ConjugatePrior, end: float) -> ConjugatePrior:
    assert isinstance(prior.b, Hyperprior)
    ends = {name: float(f"{x * end / prior.b.high:.3g}") for name, x in arguments_of(prior.b).items()}
    return GammaPrior(prior.a, changed(prior.b, **ends))


def preset_of(prior: Prior, data: Data | None) -> str:
    """The label of the one that this prior is, if any."""
    model = model_of(prior)
    own = conjugate_of(prior) if model.belief else prior
    return next((label for label, preset in presets_for(model, data).items() if preset == own), "")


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


def is_placeholder(prior: Prior, data: Data | None) -> bool:
    """Whether the prior is still the first belief, which nobody has stated."""
    model, origin = model_of(prior), origin_of(prior)
    if not isinstance(origin, Belief):
        return False
    stated = model.belief_as_stated(origin, settings_of(prior).get("reference_time"))
    return stated is not None and stated == first_belief(model, data)
