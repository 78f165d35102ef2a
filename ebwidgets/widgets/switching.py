"""Changing a study's model, with the prior of each model kept for when it comes back."""

from typing import Any

from ..core.data.base import Data
from ..core.models.registry import MODELS, with_defaults
from ..drafts import Draft
from ..study import Study


def to_model(study: Study, name: str, data: Data | None) -> tuple[dict[str, Draft | None], dict[str, Any]]:
    """The drafts and inputs for `Study.edit`."""
    current, model = study.snapshot.model, MODELS[name]
    if model is current:
        return {}, {}
    kept = dict(study.drafts["other_priors"].fields if "other_priors" in study.drafts else {})
    inputs = {"prior": with_defaults(kept.pop(name, None) or model.prior_type(), data)}
    method = {} if study.method in model.methods else {"method": "hierarchical"}
    return {"other_priors": Draft({**kept, current.name: study.prior})}, inputs | method


def recent_models(study: Study) -> list[str]:
    """Every model, with the study's own first and then those that it has had, latest first."""
    earlier = study.drafts["other_priors"].fields if "other_priors" in study.drafts else {}
    return [study.snapshot.model.name, *reversed(list(earlier)), *MODELS]
