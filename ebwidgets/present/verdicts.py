"""The verdict on a requirement in words, with the further testing that would show it."""

from collections.abc import Iterable
from dataclasses import replace

from ..core.basics.errors import EstimationError, in_words
from ..core.basics.formats import counted, given, sentence_case
from ..core.decisions.plans import plan_for
from ..core.models.figures import pessimistic_side
from ..core.priors.conjugate import Prior, settings_of
from ..review.advice import Advice
from ..review.notes import advice_on
from ..review.requirement import Target, goal_of, target_of, to_be_fixed
from ..review.risk import times_as_bad
from ..review.survivors import survivors_needed
from ..snapshot import Snapshot
from .plans import testing_in_words

DOUBTFUL = "doubtful", "Shown, but see the notes"


def requirement_in_words(snapshot: Snapshot) -> str:
    """Such as "at least 8,000 h". Empty if there is none."""
    if snapshot.required is None:
        return ""
    bound = "at most" if pessimistic_side(snapshot.shown) == "upper" else "at least"
    return f"{bound} {snapshot.with_unit(given(snapshot.required * snapshot.figure.factor))}"


def as_if_known(snapshot: Snapshot, prior: Prior) -> str:
    """Such as "the shape were known to be 2", for what a plan's prior fixes and the study's does not."""
    clauses: list[str] = []
    for name in to_be_fixed(snapshot):
        figure, verb = snapshot.figures[name], "to be" if clauses else "were known to be"
        noun = "shape" if name == "shape" else figure.label.lower()
        clauses.append(f"the {noun} {verb} {given(settings_of(prior)[name])} {figure.unit}".strip())
    return " and ".join(clauses)


def _further_test(snapshot: Snapshot, target: Target) -> str:
    """A plan must know the shape. Where the study does not, its own fit says how many survivors it needs."""
    more = survivors_needed(snapshot, target) if to_be_fixed(snapshot) else None
    if more:
        each = f"{given(more.time)} {snapshot.time_unit}{' each' if more.units > 1 else ''}"
        return f"It takes {counted(more.units, 'more unit')} for {each}, with no failure, to show it."
    goal = goal_of(snapshot, target)
    test, known = plan_for(goal), as_if_known(snapshot, goal.prior)
    if test.already_met:
        return f"If {known}, it would be shown already." if known else ""
    lead = f"If {known}, it would take" if known else "It takes"
    return f"{lead} {testing_in_words(snapshot, goal, test)}, with no failure, to show it."


def what_would_show_it(snapshot: Snapshot) -> str:
    """For a requirement that is not shown. It costs a plan."""
    target, required = target_of(snapshot), snapshot.required
    if snapshot.verdict != "not shown" or target is None or required is None:
        return ""
    try:
        said = _further_test(snapshot, target)
    except EstimationError as error:
        return f"There is no plan to show it. {in_words(error)}"
    estimate = snapshot.statement().estimate
    if times_as_bad(snapshot.shown, estimate, required) > 1:
        said += (
            f" The estimate, {snapshot.with_unit(snapshot.figure.format(estimate))}, falls short, so expect a failure."
        )
    return said


def verdict_in_words(snapshot: Snapshot) -> str:
    if snapshot.verdict is None:
        return ""
    reason = ": even the optimistic limit misses it" if snapshot.verdict == "refuted" else ""
    _, words = badge(snapshot, advice_on(snapshot) if snapshot.verdict == "shown" else ())
    return f"The requirement of {requirement_in_words(snapshot)} is {words.lower()}{reason}."


def badge(snapshot: Snapshot, advice: Iterable[Advice]) -> tuple[str, str]:
    """The verdict's tone and words. A pass that has a warning against it, or needs the prior, says so."""
    if snapshot.verdict != "shown":
        return str(snapshot.verdict), sentence_case(str(snapshot.verdict))
    if not all(each.is_gain for each in advice):
        return DOUBTFUL
    needs_prior = snapshot.method != "mle" and replace(snapshot, method="mle").verdict != "shown"
    return "shown", "Shown only with the prior" if needs_prior else "Shown"
