"""The exercises of lesson 1."""

from random import Random

from ...core.data.groups import GroupedTest
from ...core.estimate import estimate
from ...core.priors.conjugate import BetaPrior, GammaPrior
from ..exercise import Mistake, Question
from .parts import RATE, TWO_SIDED, call, lower_limit, pick

TITLE = "No failures"


def _success_run(rng: Random) -> Question:
    units = pick(rng, range(6, 28))
    text = f"{units} units all survive a test. What is the classical 90% one-sided lower limit on their reliability?"
    hint = f"Find the R for which {units} survivors in a row have a chance of just 10%, or read the MLE row."
    return lower_limit(
        text, hint, units, BetaPrior(), "mle", {"e-bayes": "That limit uses the prior. Read the MLE row."}
    )


def _zero_failure_mtbf(rng: Random) -> Question:
    units, time = pick(rng, range(4, 13)), pick(rng, range(300, 2000, 100))
    data = GroupedTest([time], [units])
    fit = estimate(data, None, "mle")
    mtbf = fit.limits("mtbf", 0.9, "lower").lower
    return Question(
        f"{units} pumps each run {time:,} h with no failure. If the failure rate is constant, "
        "what is the classical 90% one-sided lower limit on the MTBF, in hours?",
        mtbf,
        "With no failures, the limit is the total time on test divided by ln 10 = 2.303.",
        f'{call(data, GammaPrior(), "mle")}.limits("mtbf", 0.9, "lower").lower',
        [
            Mistake(1 / mtbf, RATE),
            Mistake(fit.limits("mtbf", 0.9).lower, TWO_SIDED),
            Mistake(mtbf / units, "That is one pump's time. Add up all of them."),
        ],
    )


MAKERS = (_success_run, _zero_failure_mtbf)
