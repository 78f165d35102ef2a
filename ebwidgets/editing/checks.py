"""Whether a draft from a file is one that the forms could have made."""

from collections.abc import Mapping
from typing import Any

from ..core.models.registry import MODELS
from ..core.priors.hyperpriors import SHAPES
from ..drafts import Draft
from .layouts import LAYOUTS
from .plans import START
from .priors import FAMILIES, fields_of
from .sheet import Sheet

_CHOICES = {"goal": ("reliability", "mtbf"), "family": FAMILIES, "mode": ("own", "belief", "history", "jeffreys")}


def _example(name: str, fields: Mapping[str, Any]) -> Mapping[str, Any]:
    if name == "prior":
        return fields_of(MODELS[fields["model"]].prior_type())
    if name == "other_priors":
        return {model: MODELS[model].prior_type() for model in fields}
    if name == "data":
        return {"sheet": Sheet.of(LAYOUTS["grouped"], {})}
    if name in ("level", "mission_time", "life_reliability"):
        return {name: ""}
    if name == "loss":
        return {"loss": "", "constant": ""}
    return {"plan": START}[name]


def check_draft(name: str, draft: Draft) -> Draft:
    example = _example(name, draft.fields)
    shapes = {key: (*SHAPES, "Fixed") for key in example if key.endswith(".shape")}
    if (
        {key: type(x) for key, x in draft.fields.items()} != {key: type(x) for key, x in example.items()}
        or any(draft.fields[key] not in options for key, options in (_CHOICES | shapes).items() if key in example)
        or not isinstance(draft.problem, str)
        or not isinstance(draft.place, str)
    ):
        raise ValueError(f"the draft of {name} does not fit its form")
    return draft
