"""The exercises of lesson 9."""

from random import Random

from ...core.decisions.plans import plan
from ...core.priors.conjugate import BetaPrior, GammaPrior
from ..exercise import Mistake, Question
from .parts import TWO_SIDED, judgement, pick, short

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
        working=f"{units()} is the least n for which Rⁿ + n (1 − R) Rⁿ⁻¹ is 0.1 or less, at R = {goal}.",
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
        working=f"It passes with the chance {truth}^{test.units} = {short(1 - risk)}, and otherwise fails.",
    )


def _hours_for_an_mtbf(rng: Random) -> Question:
    mtbf, units = pick(rng, range(4000, 12_000, 500)), pick(rng, range(5, 13))
    total = plan(GammaPrior(), mtbf=mtbf, method="mle").total_time or 0.0
    return Question(
        f"You must show an MTBF of {mtbf:,} h at the 90% level, with no prior and no failure allowed. "
        f"The rate is constant, and you have {units} units. For how many hours must each run?",
        total / units,
        "The total time is 2.303 times the MTBF.",
        f'eb.plan(eb.GammaPrior(), mtbf={mtbf}, method="mle").total_time / {units}',
        [
            Mistake(total, "That is the total. Share it among the units."),
            Mistake(mtbf / units, "A product that just meets the goal would pass that test 37% of the time."),
        ],
        working=f"2.303 × {mtbf:,} = {short(total)} h, shared among {units} units.",
    )


def _after_a_failure(rng: Random) -> Question:
    return judgement(
        rng,
        f"Your plan was 22 units with no failure. Unit {pick(rng, range(10, 22))} fails. A colleague would go on to 38 "
        "units, the plan that allows one failure, and claim the 90% level if no more fail. What do you say?",
        "A bad product then has two ways to pass, so the customer's risk is over 10%.",
        "It passes with 22 survivors, or with one failure in 38. At R = 0.9 that happens 14% of the time.",
        {
            "That is sound, since each plan alone has a risk under 10%.": "But the product was given both chances.",
            "Throw the failure out, and test one more unit.": "Then any product would pass in the end.",
            "One failure proves that the reliability is under 0.9.": "A product of 0.95 usually has one in 22.",
        },
    )


MAKERS = (_units_needed, _producer_risk, _hours_for_an_mtbf, _after_a_failure)
