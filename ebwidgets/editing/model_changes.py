"""What becomes of the prior when the model changes, by choice or because it follows the data."""

from dataclasses import replace

from ..core.models.model import Model
from ..core.models.registry import carried_over, model_of, with_defaults
from ..core.priors.conjugate import Prior, origin_of, settings_of, with_settings
from ..review.alternatives import ANY_SHAPE
from ..review.support import neutral_prior, supported_prior
from ..snapshot import Inputs
from .drafts import Drafts


def followed(given: Inputs, drafts: Drafts) -> Inputs:
    """With the model that its data support, if none has been chosen."""
    if drafts.model_follows_data and given.data and not (drafts.prior and drafts.prior.refusal):
        return replace(given, prior=supported_prior(given.data, given.prior))
    return given


def under_model(
    given: Inputs, drafts: Drafts, model: Model, present: Prior, *, is_example: bool
) -> tuple[Inputs, Drafts]:
    """The present prior is put by, and the one that this model last had comes back."""
    kept = {model_of(prior).name: prior for prior in drafts.other_priors}
    if model.name in kept:
        prior = kept.pop(model.name)
    elif is_example and given.method != "mle":
        prior = model.default_prior()
    else:
        prior = _with_what_was_stated(model, present)
    if model.is_accelerated and model_of(present).is_accelerated:
        # What is known of the acceleration holds for every family.
        own = settings_of(given.prior or present)
        prior = with_settings(prior, coefficient=own["coefficient"], reference_stress=own["reference_stress"])
    kept[model_of(present).name] = present
    method = given.method if given.method in model.methods else "hierarchical"
    drafts = replace(drafts, prior=None, other_priors=tuple(kept.values()))
    return replace(given, prior=with_defaults(prior, given.data), method=method), drafts


def _with_what_was_stated(model: Model, present: Prior) -> Prior:
    """A belief or past tests speak of a rate, and so pass from one life family to another. Nothing else does."""
    if model.family and model_of(present).family and origin_of(present):
        return with_settings(carried_over(present, model), shape=ANY_SHAPE)
    return neutral_prior(model)
