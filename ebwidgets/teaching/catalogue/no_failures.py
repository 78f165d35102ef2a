"""The exercises of lesson 1."""

import math
from random import Random

from ...core.data.groups import GroupedTest
from ...core.decisions.plans import plan
from ...core.estimate import estimate
from ...core.priors.conjugate import BetaPrior, GammaPrior
from ..exercise import Mistake, Question
from .parts import RATE, TWO_SIDED, call, judgement, lower_limit, pick

TITLE = "No failures: what can we say?"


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
        working=f"The total time is {units} × {time:,} = {units * time:,} h. Divide that by 2.303.",
    )


def _units_for_a_claim(rng: Random) -> Question:
    goal = pick(rng, range(88, 99)) / 100

    def units(level: float) -> int:
        return plan(BetaPrior(), reliability=goal, level=level, method="mle").units or 0

    return Question(
        f"A customer wants a reliability of {goal} shown at the 95% level. How many units must all survive?",
        units(0.95),
        f"Find the least whole n for which {goal}ⁿ is 0.05 or less.",
        f'eb.plan(eb.BetaPrior(), reliability={goal}, level=0.95, method="mle").units',
        [
            Mistake(units(0.9), "That is for the 90% level."),
            Mistake(units(0.95) - 1, "Round up. With that many, the limit is still just short."),
        ],
        working=f"ln 0.05 / ln {goal} = {math.log(0.05) / math.log(goal):.2f}, and we round up.",
    )


def _what_to_sign(rng: Random) -> Question:
    units = pick(rng, range(8, 20))
    limit = f"{math.floor(100 * 0.1 ** (1 / units)) / 100:.2f}"
    return judgement(
        rng,
        f"{units} relays all survive 500 h. Which sentence can you sign?",
        f"The reliability at 500 h is at least {limit}, at the 90% level.",
        "It names the time that was tested, a limit and a level.",
        {
            "The reliability at 500 h is 100%.": "That is the estimate. Lower values explain the result well too.",
            f"The reliability at 2,000 h is at least {limit}, at the 90% level.": "No relay ran that long.",
            f"The reliability at 500 h is {limit}.": "That is a lower limit. The truth is probably higher.",
        },
    )


MAKERS = (_success_run, _zero_failure_mtbf, _units_for_a_claim, _what_to_sign)
