"""Sentences on what a prior contributes. Each appears only when it would change how a result is read."""

from collections.abc import Iterator

import numpy as np
from scipy import special

from ..basics.arrays import Array
from ..basics.formats import brief, chance, counted
from ..basics.notes import Note
from ..numerics.quadrature import Axis
from ..numerics.special import log_beta
from ..priors.conjugate import ConjugatePrior, hyperpriors_of, means_of, pooling_of, worth_of
from ..priors.hyperpriors import has_negative_weights, span_of

_SURPRISE = 0.01
_MOST_OUTCOMES = 500
NEXT_TO_NO_FAILURES = 0.1
"""A prior with fewer has most of its weight under a thousandth of its mean rate."""


def on_hyperpriors(prior: ConjugatePrior, method: str) -> Iterator[Note]:
    hyperpriors = hyperpriors_of(prior)
    if method == "bayes" and hyperpriors:
        both = zip("ab", means_of(prior), strict=True)
        means = " and ".join(f"{name} = {brief(mean)}" for name, mean in both if name in hyperpriors)
        yield Note(
            "hyperprior-mean", f"Plain Bayes needs fixed values, so each hyperprior is replaced by its mean: {means}."
        )
    pooling = pooling_of(prior)
    if pooling and hyperpriors and not any(pooling.tests.failures):
        yield Note(
            "range-decides",
            "No past test had a failure, so nothing in them bounds how good the product is, and the prior's ranges "
            "decide that. If they tested the same product, take them as one test.",
        )
    for name, value in hyperpriors.items():
        if has_negative_weights(value):
            yield Note(
                "negative-weights",
                f"The hyperprior on {name} is negative in part, so it is not a density. It serves to match a paper.",
            )


def _nodes(prior: ConjugatePrior) -> tuple[Array, Array, Array]:
    if pooling := pooling_of(prior):
        a, b, weights = pooling.pairs()
        return a[:, None], b[:, None], weights[:, None]
    (a, a_weights), (b, b_weights) = Axis.over(span_of(prior.a), 12).rule, Axis.over(span_of(prior.b), 12).rule
    weights = np.outer(a_weights, b_weights)
    return a[:, None], b[None, :], weights / weights.sum()


def _conflict(as_few: float, as_many: float, failures: float, prior_matters: bool) -> Iterator[Note]:
    """A vague prior is always surprised by a good product, and harmlessly so."""
    if as_many < _SURPRISE or (as_few < _SURPRISE and prior_matters):
        seen = (
            f"{counted(failures, 'failure')} or {'more' if as_many < as_few else 'fewer'}" if failures else "no failure"
        )
        odds = chance(min(as_few, as_many))
        yield Note(
            "prior-conflict",
            f"The prior and the data conflict: under the prior, the chance of {seen} is {odds}. Check both.",
        )


def _on_false_vagueness(prior_failures: float, failures: float, perfection: str) -> Iterator[Note]:
    if prior_failures < NEXT_TO_NO_FAILURES and not failures:
        yield Note(
            "vague-prior",
            f"This prior is not vague here. It puts nearly all its weight at {perfection}, and with no failures it "
            "stays there. Jeffreys' prior is the vague one.",
        )


def on_rate_prior(prior: ConjugatePrior, failures: float, time: float, unit: str) -> Iterator[Note]:
    """For a gamma prior, given failures in a total time."""
    prior_failures, prior_time = worth_of(prior)
    worth = f"{counted(prior_failures, 'failure')} and {brief(prior_time)} {unit} of test time"
    added = f"adds {worth} to the data's {counted(failures, 'failure')} in {brief(time)} {unit}."
    yield from _on_false_vagueness(prior_failures, failures, "a rate of 0")
    mostly = prior_time > time or prior_failures > failures + 2
    if mostly:
        yield Note("prior-decides", f"The result rests mostly on the prior, which {added}")
    elif prior_time > time / 10:
        yield Note("prior-adds", f"The prior {added}")
    if prior_time:
        a, b, weights = _nodes(prior)
        as_few = np.sum(weights * special.betainc(a, failures + 1, b / (b + time)))
        as_many = np.sum(weights * special.betainc(failures, a, time / (b + time))) if failures else 1.0
        yield from _conflict(as_few, as_many, failures, mostly or prior_time > time / 10)


def on_pass_fail_prior(prior: ConjugatePrior, survivors: float, failures: float) -> Iterator[Note]:
    yield from _on_false_vagueness(worth_of(prior)[1], failures, "a reliability of 1")
    a, b, weights = _nodes(prior)
    units = survivors + failures
    if failures > _MOST_OUTCOMES:
        # So many failures all but fix the reliability, and the tail is the prior's own.
        as_many = np.sum(weights * special.betainc(a, b, survivors / units))
        as_few = 1 - as_many
    else:
        e = np.arange(failures + 1)[:, None, None]
        logs = log_beta(a + units - e, b + e) - log_beta(a, b) - log_beta(units - e + 1, e + 1) - np.log1p(units)
        chances = np.sum(weights * np.exp(logs), axis=(1, 2))
        as_few, as_many = chances.sum(), 1 - chances[:-1].sum()
    yield from _conflict(
        as_few, as_many, failures, sum(worth_of(prior)) > units / 10 or worth_of(prior)[1] > failures + 2
    )
