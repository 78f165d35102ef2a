"""The exercises of lesson 9."""

from random import Random

from ...core.decisions.plans import plan
from ...core.priors.conjugate import BetaPrior
from ..exercise import Mistake, Question
from .parts import TWO_SIDED, pick

TITLE = "Planning a demonstration test"


def _units_needed(rng: Random) -> Question:
    goal = pick(rng, range(85, 98)) / 100

    def units(method: str = "mle", failures: int = 1, level: float = 0.9) -> int:
        return plan(BetaPrior(), reliability=goal, failures=failures, level=level, method=method).units or 0

    return Question(
        f"With no prior, how many units show a reliability of {goal} at the 90% level, if one failure is allowed?",
        units(),
        "Set the goal and the failures, and read the Classical column.",
        f'eb.plan(eb.BetaPrior(), reliability={goal}, failures=1, method="mle").units',
        [
            Mistake(units(failures=0), "That plan allows no failure."),
            Mistake(units("e-bayes"), "That plan leans on the prior."),
            Mistake(units(level=0.95), TWO_SIDED),
        ],
    )


def _producer_risk(rng: Random) -> Question:
    truth = pick(rng, range(950, 985, 5)) / 1000
    test = plan(BetaPrior(), reliability=0.9, method="mle")
    risk = 1 - test.pass_probability(truth)
    return Question(
        f"A plan tests {test.units} units and allows no failure. Your product is good: its reliability is {truth}. "
        "What is the chance that it fails the test?",
        risk,
        f"All {test.units} must survive for it to pass.",
        f'1 - eb.plan(eb.BetaPrior(), reliability=0.9, method="mle").pass_probability({truth})',
        [
            Mistake(1 - risk, "That is the chance that it passes."),
            Mistake(test.consumer_risk, "That is the consumer's risk."),
        ],
    )


MAKERS = (_units_needed, _producer_risk)
