"""The formulas in use, in Unicode, which every host draws."""

from ..core.basics.formats import given
from ..core.inference.losses import ABSOLUTE, rule_of
from ..core.priors.conjugate import settings_of
from ..snapshot import Snapshot
from .markup import Node, el

_METHODS = {
    "bayes": ("{}, with a and b at their means", "The posterior's quantile"),
    "e-bayes": ("∬ δ(a, b) π(a, b) da db, where δ = {}", "∬ quantile(a, b) π(a, b) da db: an average of quantiles"),
    "hierarchical": ("{}, under the posteriors mixed with weights π(a, b) · P(data | a, b)", "That mixture's quantile"),
    "gibbs": ("{}, over the draws", "The quantile of the draws"),
}


def formulas(snapshot: Snapshot) -> Node:
    model = snapshot.model
    lines = {"Model": model.formulas.model}
    if reference_time := settings_of(snapshot.prior).get("reference_time"):
        lines["Symbols"] = (
            f"t₀ is {given(reference_time)} {snapshot.time_unit}, and λ is the mean failure rate up to it"
        )
    if snapshot.method == "mle":
        lines["Estimate"], lines["Limit"] = model.classical_formulas(snapshot.prior, snapshot.data)
    else:
        if model.estimates_medians(snapshot.prior):
            rule = rule_of(ABSOLUTE).formula.format("each figure")
        else:
            rule = rule_of(snapshot.loss).formula.format(model.formulas.symbol)
        estimate, limit = _METHODS[snapshot.method]
        lines |= {"Posterior": model.formulas.posterior, "Estimate": estimate.format(rule), "Limit": limit}
    parts = [part for name, text in lines.items() for part in (el("dt", name), el("dd", text))]
    return el("dl", *parts, cls="eb-formulas")
