"""The exercises of lesson 12."""

from random import Random

from ...core.data.groups import GroupedTest
from ...core.decisions.together.comparison import compare
from ...core.decisions.together.forecasts import forecast
from ...core.decisions.together.systems import parallel, series
from ...core.estimate import estimate
from ...core.priors.conjugate import BetaPrior, GammaPrior
from ..exercise import Mistake, Question
from .parts import call, judgement, pick, running, short

TITLE = "Decisions across studies"


_JEFFREYS = GammaPrior.jeffreys()


def _better_design(rng: Random) -> Question:
    old, new = running(20_000, before := pick(rng, range(5, 9))), running(20_000, after := pick(rng, range(3, 5)))
    found = compare(estimate(old, _JEFFREYS, "bayes"), estimate(new, _JEFFREYS, "bayes")).probability
    return Question(
        f"In 20,000 h each, an old design fails {before} times and a new one {after} times. "
        "With constant rates and Jeffreys' priors, what is the chance that the new one is the better?",
        found,
        "Edit both studies in the comparison, and give the chance as a fraction.",
        f"eb.compare({call(old, _JEFFREYS, 'bayes')}, {call(new, _JEFFREYS, 'bayes')}).probability",
        [Mistake(1 - found, "That is the chance that the old one is the better.")],
        0.15,  # The screen gives a whole percentage.
        f"The old design's share of the two rates is Beta({before + 0.5}, {after + 0.5}). Take its area above 0.5.",
    )


def _two_of_one_design(rng: Random) -> Question:
    units, failures = pick(rng, range(8, 20)), pick(rng, range(1, 4))
    data, prior = GroupedTest([1000], units, failures), BetaPrior(1, 1)
    valve, a, b = estimate(data, prior, "bayes"), 1 + units - failures, 1 + failures
    return Question(
        f"A valve's reliability has the posterior Beta({a}, {b}). Two valves of this one design stand in parallel. "
        "What is the posterior mean of the chance that both fail?",
        1 - parallel(valve, valve).reliability(1000),
        "If the first has failed, the posterior for the second has one more failure in it.",
        f"1 - eb.parallel(*2 * [{call(data, prior, 'bayes')}]).reliability(1000)",
        [
            Mistake((b / (a + b)) ** 2, "That squares the mean, as if the design's reliability were known."),
            Mistake(1 - series(valve, valve).reliability(1000), "That is the chance that either fails."),
        ],
        working=f"The first fails with the chance {b}/{a + b}, and then the second with {b + 1}/{a + b + 1}.",
    )


def _spares(rng: Random) -> Question:
    units, horizon, data = pick(rng, range(30, 90, 10)), pick(rng, range(500, 1100, 100)), running(20_000, 3)
    year = forecast(estimate(data, _JEFFREYS, "bayes"), horizon, counts=units, replacement=True)
    spares = int(year.limits(0.95, "upper").upper)
    return Question(
        f"A pump failed 3 times in 20,000 h. {units} such pumps will each run {horizon:,} h, and failed ones are "
        "replaced. With Jeffreys' prior, how many spares give a 95% chance of not running out?",
        spares,
        "Put the new pump's failures back to 3. Then enter the horizon and the units in the forecast.",
        f"eb.forecast({call(data, _JEFFREYS, 'bayes')}, {horizon}, counts={units}, replacement=True)"
        '.limits(0.95, "upper").upper',
        [Mistake(round(year.mean), "That is the expected number. It runs out about half the time.")],
        working=f"We expect {short(year.mean)} failures, and {spares} is the least stock whose chance reaches 95%.",
    )


def _what_to_test(rng: Random) -> Question:
    return judgement(
        rng,
        f"In a series system, the motor causes most failures, and has failed {pick(rng, range(60, 100, 10))} times in "
        "long service. The seal has never failed, but has barely been tested. The system's limit is just short of its "
        "goal, and you can pay for one small test. Which should it be?",
        "The seal, since little is known of it.",
        "Testing changes what you know, and not the part. The motor's rate is known well already.",
        {
            "The motor, since it fails most.": "That is the part to redesign. Its rate is known well.",
            "Neither, since testing cannot raise a limit.": "It can, where the limit is low for want of evidence.",
            "Half on each, to be fair.": "The motor's half would teach you next to nothing.",
        },
    )


MAKERS = (_better_design, _two_of_one_design, _spares, _what_to_test)
