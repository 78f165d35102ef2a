"""The formulas in use, in Unicode, which every host draws."""

from ..core.basics.values import arguments_of
from ..core.data.base import stopped_at_failure
from ..core.inference.losses import ABSOLUTE, rule_of
from ..snapshot import Snapshot
from .markup import Node, el

_MODELS = {
    "exponential": (
        "λ",
        "R(t) = exp(−λt), MTBF = 1/λ",
        "λ | a, b ~ Gamma(a + r, b + T), for r failures in total time T",
    ),
    "pass-fail": ("R", "No life distribution", "R | a, b ~ Beta(a + s, b + e), for s survivors and e failures"),
    "weibull": ("λ", "R(t) = exp(−λ t₀ (t/t₀)ᵏ)", "λ | a, b, k ~ Gamma(a + r, b + t₀ Σ (tᵢ/t₀)ᵏ), for r failures"),
    "step-stress": (
        "λ₀",
        "Rate λ₀ α^ψᵢ in step i; ln(mean life) = μ + β φ(S)",
        "∝ prior(λ₀ | a, b) · prior(α) · λ₀ʳ α^(Σ ψᵢrᵢ) exp(−λ₀ Σ α^ψᵢ Tᵢ)",
    ),
}
_METHODS = {
    "bayes": ("{}, with a and b at their means", "The posterior's quantile"),
    "e-bayes": ("∬ δ(a, b) π(a, b) da db, where δ = {}", "∬ quantile(a, b) π(a, b) da db: an average of quantiles"),
    "hierarchical": ("{}, under the posteriors mixed with weights π(a, b) · P(data | a, b)", "That mixture's quantile"),
    "gibbs": ("{}, over the draws", "The quantile of the draws"),
}


def _classical(snapshot: Snapshot, free: bool) -> tuple[str, str]:
    if snapshot.model.counts_units:
        return "s / (s + e), for s survivors and e failures", "Clopper-Pearson"
    if free:
        return "The maximum of the likelihood", "Profile likelihood"
    upper = "2r" if snapshot.data and stopped_at_failure(snapshot.data) else "2r + 2"
    return "λ = r / T, for r failures in total time T", f"λ from χ²(2r) / 2T to χ²({upper}) / 2T"


def formulas(snapshot: Snapshot) -> Node:
    symbol, model, posterior = _MODELS[snapshot.model.name]
    theta = arguments_of(snapshot.prior).get(snapshot.model.theta, 1.0)
    free_shape = snapshot.model.theta == "shape" and not isinstance(theta, float)
    lines = {"Model": model}
    if snapshot.method == "mle":
        lines["Estimate"], lines["Limit"] = _classical(snapshot, free_shape or snapshot.model.theta == "acceleration")
    else:
        rule = rule_of(ABSOLUTE if free_shape else snapshot.loss).formula
        rule = rule.format("each figure" if free_shape else symbol)
        estimate, limit = _METHODS[snapshot.method]
        lines |= {"Posterior": posterior, "Estimate": estimate.format(rule), "Limit": limit}
    return el(
        "dl", *(part for name, text in lines.items() for part in (el("dt", name), el("dd", text))), cls="eb-formulas"
    )
