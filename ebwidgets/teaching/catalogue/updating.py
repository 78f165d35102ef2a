"""The exercises of lesson 2."""

from random import Random

from ...core.data.groups import GroupedTest
from ...core.estimate import estimate
from ...core.priors.conjugate import BetaPrior, GammaPrior
from ..exercise import Mistake, Question
from .parts import RATE, call, pick, running

TITLE = "Prior, likelihood, posterior"


def _posterior_mean(rng: Random) -> Question:
    a, b, units, failures = (pick(rng, x) for x in (range(12, 20), range(1, 3), range(8, 15), range(2, 5)))
    data, prior = GroupedTest([1000], [units], [failures]), BetaPrior(a, b)
    return Question(
        f"Your prior has a = {a} and b = {b}. You test {units} units, and {failures} fail. "
        "What is the posterior mean of the reliability?",
        estimate(data, prior, "bayes").reliability(1000),
        "Add the survivors to a and the failures to b. The mean of Beta(a, b) is a / (a + b).",
        f"{call(data, prior, 'bayes')}.reliability(1000)",
        [
            Mistake(1 - failures / units, "That is the data alone. Add the prior's counts."),
            Mistake(a / (a + b), "That is the prior alone. Add the test's counts."),
            Mistake((a + units) / (a + b + units + failures), "Only the survivors add to a, not all the units."),
        ],
    )


def _updated_mtbf(rng: Random) -> Question:
    b, time, failures = pick(rng, range(1000, 2500, 100)), pick(rng, range(6000, 9000, 250)), pick(rng, range(1, 4))
    data, prior = running(time, failures), GammaPrior(2, b)
    mtbf = estimate(data, prior, "bayes").mtbf
    return Question(
        f"Your prior is worth 2 failures in {b:,} h. A new test sees {failures} in {time:,} h. "
        "What is the Bayes estimate of the MTBF, in hours?",
        mtbf,
        "Rates update in the same way: add the failures, and add the hours.",
        f"{call(data, prior, 'bayes')}.mtbf",
        [
            Mistake(1 / mtbf, RATE),
            Mistake(time / failures, "That is the data alone. Add the prior's failures and hours."),
        ],
    )


MAKERS = (_posterior_mean, _updated_mtbf)
