"""What a prior says, in words, and what it does to past tests."""

from collections.abc import Iterator

from ..core.basics.formats import brief, counted, given, number, percent, probability, singular
from ..core.basics.values import arguments_of
from ..core.data.accelerated import StressedData
from ..core.inference.prior_notes import NEXT_TO_NO_FAILURES
from ..core.models.registry import model_of
from ..core.priors.beliefs import Belief
from ..core.priors.conjugate import (
    Jeffreys,
    Prior,
    conjugate_of,
    hyperpriors_of,
    origin_of,
    pooling_of,
    settings_of,
    worth_of,
)
from ..core.priors.hyperpriors import Between, Hyperprior, Parameter
from ..core.priors.past_tests import HIERARCHICAL, PastTests
from ..snapshot import Snapshot

_NEGLIGIBLE_TIME = 0.01


def worth(snapshot: Snapshot) -> str:
    """What the prior says before any test, and what it weighs beside the data."""
    prior, data, unit = snapshot.prior, snapshot.data, snapshot.time_unit
    a, b = worth_of(prior)
    like = "Roughly like" if pooling_of(prior) else "On average, like" if any(hyperpriors_of(prior)) else "Like"
    if model_of(prior).counts_units:
        counts = f"{counted(a, 'survivor')} and {counted(b, 'failure')}"
        return f"{like} {counts}: a reliability of {probability(a / (a + b))}."
    if a < NEXT_TO_NO_FAILURES:
        return "It is all but sure that the rate is 0, until a failure is seen. That is not vague."
    is_comparable = data is not None and data.total_time > 0 and not isinstance(data, StressedData)
    share = b / data.total_time if data and is_comparable else None
    # Much of an accelerated test's time is at low stresses, where it counts for less.
    yardstick = snapshot.mission_time if data is None else data.total_time * (1 if is_comparable else 0.1)
    is_slight = a <= 1 and b <= _NEGLIGIBLE_TIME * yardstick and not isinstance(origin_of(prior), Belief | PastTests)
    if b == 0 or is_slight:
        time = f"next to no test time ({brief(b)} {unit})" if b else "no test time"
        effect = "leaves the rate to the data" if is_slight else "can only raise the rate"
        return f"It adds {counted(a, 'failure')} to the count and {time}, so it {effect}."
    rate = f"a mean rate of {number(a / b)} per {singular(unit)}, or one failure in {brief(b / a)} {unit}"
    weight = "" if share is None else f" That is {percent(share, 2)} of the time in your data."
    return f"{like} {counted(a, 'failure')} in {brief(b)} {unit}: {rate}.{weight}"


def _belief_in_words(prior: Prior, belief: Belief, unit: str) -> str:
    model, reference_time = model_of(prior), settings_of(prior).get("reference_time")
    worded = model.belief_as_stated(belief, reference_time)
    name, suffix = "MTBF", f" {unit}"
    if worded and model.belief and model.belief.is_of_reliability:
        name, suffix = f"reliability at {given(reference_time)} {unit}" if reference_time else "reliability", ""
    median, low, level = worded or belief
    sureness = f"above {given(low)}{suffix} with probability {percent(level)}"
    return f"Checked: median {name} {given(median)}{suffix}, and {sureness}."


def stated(prior: Prior, unit: str) -> str:
    """What was asked of a prior that was made from a belief or from past tests."""
    match origin_of(prior):
        case Belief() as belief:
            return _belief_in_words(prior, belief, unit)
        case PastTests(failures, _, method):
            tests = counted(len(failures), "past test")
            said = {
                "pooled": f"Pooled from {tests}, as one.",
                HIERARCHICAL: f"Learnt from {tests}, with the doubt about how much they differ.",
            }.get(method, f"Fitted to {tests} by {method}.")
            if model_of(prior).counts_units:
                return f"{said} Their units must each have faced the whole mission."
            return (
                f"{said} Their units should each have run for about t₀." if model_of(prior).has_reference_time else said
            )
        case Jeffreys():
            return "Jeffreys' prior."
    return ""


def parameter_in_words(value: Parameter) -> str:
    if not isinstance(value, Hyperprior):
        return brief(value, 6)
    if isinstance(value, Between):
        return f"probably ({percent(value.level)}) between {given(value.low)} and {given(value.high)}"
    root = f", with its root at {given(arguments_of(value)['root'])}" if "root" in arguments_of(value) else ""
    return (
        f"{type(value).__name__.lower().replace('logu', 'log-u')} from {given(value.low)} to {given(value.high)}{root}"
    )


def described(snapshot: Snapshot) -> Iterator[str]:
    prior, unit = snapshot.prior, snapshot.time_unit
    model, conjugate = model_of(prior), conjugate_of(prior)
    values = {name: value for name, value in settings_of(prior).items() if value is not None}
    numbers = "; ".join(f"{name.replace('_', ' ')} is {parameter_in_words(value)}" for name, value in values.items())
    numbers += ", before the past tests weigh a and b" if pooling_of(prior) else ""
    family = type(conjugate).__name__.removesuffix("Prior")
    yield f"{family}(a, b) on the {model.figures[model.prior_is_on].label.lower()}, where {numbers}."
    yield f"{worth(snapshot)} {stated(prior, unit)}".strip()
