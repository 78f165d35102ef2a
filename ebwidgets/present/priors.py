"""What a prior says, in words, and what it does to past tests."""

from collections.abc import Iterator

import numpy as np

from ..core.basics.arrays import floats
from ..core.basics.formats import brief, counted, given, number, percent, probability, singular
from ..core.basics.values import arguments_of
from ..core.models.registry import model_of
from ..core.priors.conjugate import Prior
from ..core.priors.hyperpriors import Hyperprior, Parameter
from ..snapshot import Snapshot
from .chart import Chart, Scale, Series, vertical
from .densities import rate_label

_MOST_TESTS = 60


def worth(prior: Prior, unit: str) -> str:
    a, b = prior.conjugate.means
    like = "On average, like" if any(prior.conjugate.hyperpriors()) else "Like"
    if model_of(prior).counts_units:
        return (
            f"{like} {counted(a, 'survivor')} and {counted(b, 'failure')}: a reliability of {probability(a / (a + b))}."
        )
    if b == 0:
        return f"{like} {counted(a, 'failure')} in no test time."
    said = f"{like} {counted(a, 'failure')} in {brief(b)} {unit}"
    if like != "Like":
        return f"{said}."
    return f"{said}: a mean rate of {number(a / b)} per {singular(unit)}, or one failure in {brief(b / a)} {unit}."


def stated(prior: Prior, unit: str) -> str:
    """What was asked of a prior that was made from a belief or from past tests."""
    if (origin := prior.conjugate.origin) is None:
        return ""
    values = origin.arguments
    if "median" in values:
        name, unit = ("reliability", "") if model_of(prior).counts_units else ("MTBF", f" {unit}")
        median, low = given(values["median"]) + unit, given(values["low"]) + unit
        return f"Checked: median {name} {median}, and above {low} with probability {percent(values['level'])}."
    if "method" in values:
        tests = counted(len(values["failures"]), "past test")
        return f"Pooled from {tests}." if values["method"] == "pooled" else f"Fitted to {tests} by {values['method']}."
    return "Jeffreys' prior."


def _in_words(value: Parameter) -> str:
    if not isinstance(value, Hyperprior):
        return brief(value, 6)
    root = f", with its root at {given(arguments_of(value)['root'])}" if "root" in arguments_of(value) else ""
    return (
        f"{type(value).__name__.lower().replace('logu', 'log-u')} from {given(value.low)} to {given(value.high)}{root}"
    )


def described(prior: Prior, unit: str) -> Iterator[str]:
    model, conjugate = model_of(prior), prior.conjugate
    values = arguments_of(conjugate) | {k: v for k, v in arguments_of(prior).items() if k != "rate" and v is not None}
    numbers = "; ".join(f"{name.replace('_', ' ')} is {_in_words(value)}" for name, value in values.items())
    family = type(conjugate).__name__.removesuffix("Prior")
    yield f"{family}(a, b) on the {model.figure(model.parameter).label.lower()}, where {numbers}."
    yield f"{worth(prior, unit)} {stated(prior, unit)}".strip()


def shrinkage_chart(snapshot: Snapshot) -> Chart:
    """Each past test's own figure, and where the fitted prior pulls it."""
    conjugate = snapshot.prior.conjugate
    assert conjugate.origin is not None
    a, b = conjugate.means
    failures, amount = (floats(column)[:_MOST_TESTS] for column in list(conjugate.origin.arguments.values())[:2])
    if snapshot.model.counts_units:
        own, pulled, centre = 1 - failures / amount, (a + amount - failures) / (a + b + amount), a / (a + b)
        x, caption = Scale.around("Reliability", [own, pulled], count=4), ""
    else:
        own, pulled, centre = failures / amount, (a + failures) / (b + amount), a / b
        x, zeros = Scale.around(rate_label(snapshot), [own, pulled, centre], "log", 4), int(np.sum(own == 0))
        hidden = zeros and (x.kind == "log" or x.low > 0)
        caption = f"{counted(zeros, 'test')} had no failure: a rate of 0 is off this scale." if hidden else ""
    y = Scale("", -0.15, 1.1)
    names = [f"Test {row + 1}" for row in range(len(own))]
    gaps = np.full(len(own), np.nan)
    links = np.column_stack([np.maximum(own, x.low), pulled, gaps]).ravel(), np.tile([1, 0, np.nan], len(own))
    series = [
        Series("", *links, "grey"),
        Series("Own", own, np.ones(len(own)), "orange", "points", names=names),
        Series("With the prior", pulled, np.zeros(len(own)), "blue", "points", names=names),
        vertical("Prior mean", centre, y),
    ]
    return Chart(x, y, series, caption)
