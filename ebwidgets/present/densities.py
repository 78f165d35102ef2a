"""Charts of the prior, the likelihood and the posterior."""

from collections.abc import Mapping

import numpy as np
from scipy import special

from ..core.basics.arrays import Array, floats
from ..core.basics.errors import EstimationError
from ..core.basics.formats import number
from ..core.estimate import fit_of
from ..core.inference.posterior import Posterior, prior_for_drawing
from ..core.inference.prior_notes import NEXT_TO_NO_FAILURES
from ..core.models.figures import FIGURES
from ..core.priors.conjugate import worth_of
from ..snapshot import Snapshot
from .acceleration import stresses_of
from .chart import Chart, Scale, Series

_POINTS = 96
_MOST_DECADES = 1e8


def rate_label(snapshot: Snapshot) -> str:
    """Of the rate that the prior is on."""
    figure, stresses = snapshot.model.figures.get("failure_rate", FIGURES["failure_rate"]), stresses_of(snapshot)
    where = f" at {stresses.scale.in_words(stresses.reference)}" if stresses else ""
    return figure._replace(label=figure.label + where).heading(snapshot.time_unit)


def _bulk(distribution: Posterior) -> Array:
    """Where most of it lies. A shape near 0 has a tail toward 0 with no end, which is cut short."""
    low, middle, high = distribution.ppf([0.1, 0.5, 0.99])
    return floats([max(middle * (low / (middle or 1)) ** 2.5, high / 1e5), high * (high / (middle or high)) ** 0.15])


def _rate_axis(snapshot: Snapshot, anchor: Array, others: list[Array], count: int = 6) -> tuple[Scale, Array]:
    """It covers `anchor`, with most of its points there, and as much of the others as fits."""
    ends = np.clip(np.concatenate([anchor, *others]), anchor[1] / _MOST_DECADES, anchor[0] * _MOST_DECADES)
    scale = Scale.around(rate_label(snapshot), [ends], "log", count)
    whole = np.geomspace(max(scale.low, ends.min() / 10), scale.high, _POINTS // 2)
    return scale, np.union1d(whole, np.geomspace(anchor[0], anchor[1], _POINTS // 2)) if others else whole


def _reliability_axis(label: str, low: float, count: int = 6) -> tuple[Scale, Array]:
    scale = Scale.around(label, [low, 1], count=count)
    return scale, scale.low + (1 - scale.low) * np.sin(np.linspace(0.004, 1.53, _POINTS))


def _peaked(values: Array) -> Array:
    return values / (values.max() or 1)


def _reliability_top(density: Array, x: Array) -> float:
    """A density can be infinite at an end, so the frame fits what lies inside."""
    inside = np.abs(x - (x[0] + 1) / 2) < 0.475 * (1 - x[0])
    return float(density[inside].max())


def prior_chart(snapshot: Snapshot) -> Chart:
    prior = prior_for_drawing(snapshot.prior, snapshot.method)
    if prior is None:
        raise EstimationError("With no prior test time the prior is improper: it has no picture until there are data.")
    if not snapshot.model.counts_units and worth_of(snapshot.prior)[0] < NEXT_TO_NO_FAILURES:
        raise EstimationError("Nearly all of this prior lies at a rate of 0, further left than any scale reaches.")
    if snapshot.model.counts_units:
        scale, x = _reliability_axis(
            "Reliability, before the data", special.betaincinv(*worth_of(snapshot.prior), 1e-3), 5
        )
        density = prior.pdf(x)
        density = density / (1.15 * _reliability_top(density, x) or 1)
    else:
        scale, x = _rate_axis(snapshot, _bulk(prior), [], 4)
        density = _peaked(prior.pdf(x) * x)
    series = [Series("", x, 0 * x, "green", top=density), Series("", x, density, "green")]
    return Chart(scale, Scale("", 0, 1), series)


def posterior_chart(snapshot: Snapshot, options: Mapping[str, str]) -> Chart:
    method = "e-bayes" if snapshot.method == "mle" else snapshot.method
    fit, time = fit_of(snapshot.drawn(method)), snapshot.mission_time
    if stresses := stresses_of(snapshot):
        fit = fit.at_stress(stresses.reference)
    posterior, prior = fit.posterior(time), prior_for_drawing(snapshot.prior, method)
    assert posterior is not None
    with np.errstate(all="ignore"):
        if snapshot.model.counts_units:
            label = f"Reliability{snapshot.mission}"
            bulk = posterior.ppf([0.002, 0.9])
            scale, x = _reliability_axis(label, max(0, 1 - 1.5 * (1 - bulk[0])))
            x = np.union1d(x, np.linspace(bulk[0], bulk[1], 40).clip(x[0], x[-1]))
            after, before = posterior.pdf(x), prior.pdf(x) if prior else None
            # The area includes what is out of view, or the prior would change the likelihood's height.
            whole = np.append(np.linspace(0, x[0], 400)[1:-1], x)
            logs = fit.log_likelihood(whole, time)
            likelihood = np.exp(logs - logs.max())
            likelihood = likelihood[-len(x) :] / np.trapezoid(likelihood, whole)
            y = Scale.around("Density", [0, likelihood, 1.1 * _reliability_top(after, x)], count=4)
            caption = "The likelihood is scaled to an area of 1."
        else:
            bulk, middle = _bulk(posterior), prior.ppf(0.5) if prior else 0.0
            near = prior is not None and bulk[0] / 30 < middle < bulk[1] * 30
            scale, x = _rate_axis(snapshot, bulk, [_bulk(prior) if prior and near else bulk * [0.5, 2]])
            after, before = _peaked(posterior.pdf(x) * x), _peaked(prior.pdf(x) * x) if prior else None
            logs = fit.log_likelihood(x, time)
            likelihood, y = np.exp(logs - logs.max()), Scale("Relative density", 0, 1, count=4)
            caption = "Each curve is scaled to its peak in view."
            if not near:
                caption += (
                    f" The prior's median, {number(middle, 2)}, is far off." if prior else " The prior is improper."
                )
    series = [
        Series("", x, 0 * x, top=after),
        *([] if before is None else [Series("Prior", x, before, "green", "dashed")]),
        Series("Likelihood", x, likelihood, "orange", "dash_dotted"),
        Series("Posterior" + (" (E-Bayes)" if snapshot.method == "mle" else ""), x, after),
    ]
    return Chart(scale, y, series, caption)
