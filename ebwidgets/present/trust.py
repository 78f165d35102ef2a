"""Charts of how far a limit can be trusted: its sensitivity to the prior, and its coverage."""

from collections.abc import Mapping

import numpy as np

from ..core.basics.formats import brief, counted, percent, sentence_case
from ..core.basics.jobs import Job, part_of
from ..core.decisions.coverage import characteristics
from ..core.decisions.sensitivity import Asked, answers, left_out, sweep_of, verdict
from ..core.estimate import Estimate, estimate, fit_of, for_drawing
from ..core.models.figures import EXACT_METHODS, METHODS
from ..core.models.life.further_test import total_time_in_runs
from ..core.priors.conjugate import Prior
from ..review.requirement import has_uncertain_shape, likely_value, with_likely_values
from ..snapshot import Snapshot
from .chart import Chart, Scale, Series, Style, horizontal, vertical
from .densities import rate_label
from .limits import pairs

_LOOKS: dict[str, tuple[str, Style]] = {
    "mle": ("orange", "dash_dotted"),
    "bayes": ("green", "dotted"),
    "e-bayes": ("blue", "solid"),
    "hierarchical": ("purple", "dashed"),
}


def _bayesian(method: str) -> str:
    """The method to study, when the one chosen has no prior or is slow."""
    return {"mle": "e-bayes", "gibbs": "hierarchical"}.get(method, method)


def sensitivity_chart(snapshot: Snapshot, options: Mapping[str, str]) -> Job[Chart]:
    data, over = snapshot.checked_data(), options.get("over", "prior")
    methods: tuple[str, ...] = ("e-bayes", "hierarchical") if over == "methods" else (_bayesian(snapshot.method),)
    if over == "coefficient" and snapshot.method == "mle":
        methods = ("mle",)
    sweep = sweep_of(data, snapshot.prior, "prior" if over == "methods" else over)
    asked = Asked(snapshot.shown, snapshot.at, snapshot.confidence)

    def roughly(prior: Prior, method: str) -> Estimate:
        return for_drawing(estimate(data, prior, method, snapshot.loss))

    found = yield from answers(sweep, methods, asked, roughly)
    names = {key: METHODS[key[0]].label + (f", {key[1].lower()}" if len(sweep.rows) > 1 else "") for key in found}
    series = pairs(sweep.values, {names[key]: list(values.T * snapshot.figure.factor) for key, values in found.items()})
    y = Scale.around(snapshot.heading, [one.y for one in series], "log" if snapshot.figure.unit else "linear", 5)
    series += [vertical("Your prior", sweep.own, y)] if sweep.own else []
    x = Scale.around(sweep.label, [sweep.values], "log" if sweep.values.min() > 0 else "linear")
    return Chart(x, y, series, f"{verdict(sweep, asked, found, snapshot.figure)} {left_out(snapshot.prior, sweep)}")


def coverage_chart(snapshot: Snapshot, options: Mapping[str, str]) -> Job[Chart]:
    """For a test of the study's own size."""
    data, show = snapshot.checked_data(), options.get("show", "coverage")
    taken = f" The shape is taken as {likely_value(snapshot, 'shape')}." if has_uncertain_shape(snapshot) else ""
    snapshot = snapshot.under(with_likely_values(snapshot, *["shape"] * has_uncertain_shape(snapshot)))
    curve = snapshot.model.known_curve(snapshot.prior, None)
    fit = fit_of(snapshot.estimate("mle"))
    if snapshot.model.counts_units:
        survivors, failures = fit.counts(snapshot.mission_time)
        amount = survivors + failures
        fewest, most = _likely_failures(failures)
        x = Scale.around(
            "True reliability", [max(1 - most / amount, min(0.5, survivors / amount)), 1 - fewest / amount]
        )
        truth, test = np.linspace(x.low, x.high, 401)[1:-1], counted(amount, "unit")
    else:
        amount, is_exact = total_time_in_runs(curve, data)
        fewest, most = _likely_failures(data.total_failures)
        truth = np.geomspace(max(fewest, 0.2), most, 400) / amount
        x = Scale.around(f"True {rate_label(snapshot)[0].lower()}{rate_label(snapshot)[1:]}", [truth], "log")
        test = f"{brief(amount, 4)} {snapshot.time_unit}"
        test += "" if is_exact else " with a Poisson count of failures, which say about as much as these data"
    methods = EXACT_METHODS if options.get("compare") == "methods" else ("mle", _bayesian(snapshot.method))
    found = {}
    for index, method in enumerate(methods):
        job = characteristics(snapshot.prior, truth, amount, snapshot.level, method)
        found[method] = yield from part_of(job, index, len(methods))
    names = {m: METHODS[m].label if show != "coverage" else sentence_case(METHODS[m].limit) for m in found}
    series = [Series(names[method], truth, getattr(one, show), *_LOOKS[method]) for method, one in found.items()]
    if show != "coverage":
        y = Scale.around(
            {"bias": "Bias", "rmse": "RMSE"}[show] + " of the estimate", [0, *(s.y for s in series)], count=5
        )
        return Chart(x, y, series, f"Over repeated tests of {test}, under squared loss.{taken}")
    own = found[_bayesian(snapshot.method)].coverage
    caption = (
        f"Over repeated tests of {test}, the {percent(snapshot.level)} one-sided "
        f"{METHODS[_bayesian(snapshot.method)].limit} limit holds as seldom as {percent(own.min(), 2)} "
        f"of the time in this range. The classical one holds at least {percent(snapshot.level)} of the time.{taken}"
    )
    y = Scale.around("How often the limit holds", [1, snapshot.level, *(s.y for s in series)], "percent", 5)
    return Chart(x, y, [*series, horizontal("Stated level", snapshot.level, x)], caption)


def _likely_failures(seen: float) -> tuple[float, float]:
    return max(seen - 4 * np.sqrt(seen) - 10, 0), seen + 4 * np.sqrt(seen) + 20
