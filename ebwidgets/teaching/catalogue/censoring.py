"""The exercises of lesson 10."""

import math
from random import Random

from ...core.data.groups import GroupedTest
from ...core.data.records import LifeTest
from ...core.estimate import estimate
from ...core.priors.conjugate import GammaPrior
from ..exercise import Mistake, Question
from .parts import call, judgement, pick, short

TITLE = "Censored and inspected data"


def _with_suspensions(rng: Random) -> Question:
    first, second, end, left = (
        pick(rng, x) for x in (range(200, 600, 50), range(700, 1200, 50), (1500, 2000), range(3, 9))
    )
    data = LifeTest([first, second, end], [True, True, False], [1, 1, left])
    return Question(
        f"Two fans fail, at {first} h and {second:,} h, and {left} more still run at {end:,} h. "
        "If the rate is constant, what is the MLE of the MTBF, in hours?",
        estimate(data, None, "mle").mtbf,
        "Every hour that was run counts, but only the failures are counted.",
        f"{call(data, GammaPrior(), 'mle')}.mtbf",
        [
            Mistake((first + second) / 2, "That leaves out the fans that still run."),
            Mistake(data.total_time / data.total_units, "That counts the running fans as failures."),
        ],
        working=f"The total time is {data.total_time:,.0f} h, over 2 failures.",
    )


def _one_inspection(rng: Random) -> Question:
    units, found, time = pick(rng, range(20, 31)), pick(rng, range(8, 13)), pick(rng, range(500, 2000, 250))
    data, left = GroupedTest([time], units, found, failed_at="unknown"), units - found
    return Question(
        f"{units} seals are opened after {time:,} h, and {found} are found to have failed. "
        "If the rate is constant, what is the MLE of the MTBF, in hours?",
        estimate(data, None, "mle").mtbf,
        "The share that survived estimates exp(−t / MTBF).",
        f"{call(data, GammaPrior(), 'mle')}.mtbf",
        [
            Mistake(units * time / found, "That dates each failure at the inspection."),
            Mistake(left * time / found, "That dates each failure at the start."),
        ],
        working=f"R = {left} / {units}, so the MTBF is {time:,} / −ln R = {time:,} / {short(math.log(units / left))}.",
    )


def _late_entry(rng: Random) -> Question:
    units, start, watched = (
        pick(rng, range(6, 15)),
        pick(rng, range(4000, 9000, 1000)),
        pick(rng, range(1000, 3000, 500)),
    )
    data = LifeTest([start + watched], False, units, entered=start)
    limit = estimate(data, None, "mle").limits("mtbf", 0.9, "lower").lower
    return Question(
        f"You buy {units} used motors, each {start:,} h old, and nobody knows how many of their batch were scrapped. "
        f"You run them to {start + watched:,} h with no failure. If the rate is constant, "
        "what is the classical 90% one-sided lower limit on the MTBF, in hours?",
        limit,
        "Count only the hours in which you would have seen a failure. Then divide by 2.303, as in lesson 1.",
        f'{call(data, GammaPrior(), "mle")}.limits("mtbf", 0.9, "lower").lower',
        [Mistake(limit * (start + watched) / watched, "That counts hours in which a failure would have been hidden.")],
        working=f"You watched {units} × {watched:,} = {units * watched:,} h. Divide by 2.303.",
    )


def _withdrawn_units(rng: Random) -> Question:
    return judgement(
        rng,
        f"In a test of 30 bearings, a technician took out {pick(rng, range(4, 9))} that had begun to rumble. "
        "They are logged as suspensions. What does that do to the result?",
        "It makes the bearings look better than they are.",
        "A suspension is taken to be as good as those that stay, and these were about to fail.",
        {
            "Nothing, since the likelihood allows for suspensions.": "Only if the reason has no link with failure.",
            "It makes the bearings look worse than they are.": "Think of the failures that are now missing.",
            "It widens the limits, but does not bias them.": "These were not taken out at random.",
        },
    )


MAKERS = (_with_suspensions, _one_inspection, _late_entry, _withdrawn_units)
