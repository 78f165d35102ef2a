"""The verdict on a requirement in words, with the further testing that would show it."""

from collections.abc import Iterable

from ..core.basics.errors import EstimationError
from ..core.basics.formats import given, sentence_case
from ..core.decisions.plans import plan_for
from ..core.models.figures import pessimistic_side
from ..core.priors.conjugate import settings_of
from ..review.advice import Advice
from ..review.notes import advice_on
from ..review.requirement import goal_of, has_uncertain_shape, target_of
from ..review.risk import times_as_bad
from ..snapshot import Snapshot, Verdict
from .plans import testing_in_words


def requirement_in_words(snapshot: Snapshot) -> str:
    """Such as "at least 8,000 h". Empty if there is none."""
    if snapshot.required is None:
        return ""
    bound = "at most" if pessimistic_side(snapshot.shown) == "upper" else "at least"
    return f"{bound} {snapshot.with_unit(given(snapshot.required * snapshot.figure.factor))}"


def what_would_show_it(snapshot: Snapshot) -> str:
    """For a requirement that is not shown. It costs a plan."""
    target, required = target_of(snapshot), snapshot.required
    if snapshot.verdict != "not shown" or target is None or required is None:
        return ""
    try:
        goal = goal_of(snapshot, target)
        test = plan_for(goal)
    except EstimationError:
        return ""
    known = (
        f"With the shape taken as {given(settings_of(goal.prior)['shape'])}, " if has_uncertain_shape(snapshot) else ""
    )
    if test.already_met:
        return f"{known}it would be shown already." if known else ""
    said = (
        f"{known}{'it' if known else 'It'} takes {testing_in_words(snapshot, goal, test)}, with no failure, to show it."
    )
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
    _, words = badge(snapshot.verdict, advice_on(snapshot) if snapshot.verdict == "shown" else ())
    return f"The requirement of {requirement_in_words(snapshot)} is {words.lower()}{reason}."


def badge(verdict: Verdict, advice: Iterable[Advice]) -> tuple[str, str]:
    """Its tone and its words. A pass that has a warning against it is not left to look clean."""
    if verdict == "shown" and not all(each.is_gain for each in advice):
        return "doubtful", "Shown, but see the notes"
    return verdict, sentence_case(verdict)
