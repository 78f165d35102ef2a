"""The exercises of lesson 6."""

from random import Random
from statistics import mean, variance

from ...core.basics.formats import percent
from ...core.data.groups import GroupedTest
from ...core.estimate import estimate
from ...core.priors.conjugate import GammaPrior, means_of
from ...io.code import source
from ..exercise import Mistake, Question
from .parts import RATE, call, judgement, pick, running, short

TITLE = "Learning a prior from past tests"


def _past_tests(rng: Random) -> tuple[list[int], GammaPrior, str]:
    failures = [pick(rng, x) for x in (range(2), range(9, 13), range(2, 5), range(2), range(6, 9))]
    listed = ", ".join(map(str, failures))
    return (
        failures,
        GammaPrior.from_history(failures, 1000, method="moments"),
        f"Five past tests of 1,000 h each saw {listed} failures.",
    )


def _moments(failures: list[int]) -> str:
    m, v = mean(failures), variance(failures)
    return (
        f"The counts have the mean m = {short(m)} and the variance s² = {short(v)}. "
        f"So a = m² / (s² − m) = {short(m**2 / (v - m))}, and b = 1,000 m / (s² − m) = {short(1000 * m / (v - m))} h."
    )


def _fitted_prior(rng: Random) -> Question:
    failures, prior, story = _past_tests(rng)
    a, b = means_of(prior)
    return Question(
        f"{story} Fit a prior by moments. How many hours of testing is it worth (its b)?",
        b,
        "Clear the table of past tests, type these in, and fit by moments.",
        f"{source(prior)}.b",
        [
            Mistake(a, "That is a, the prior's failures."),
            Mistake(5000.0, "That is all the hours pooled, as if the five were one product."),
            Mistake(b / a, "That is the prior's MTBF, b / a."),
        ],
        working=_moments(failures),
    )


def _borrowed_strength(rng: Random) -> Question:
    failures, prior, story = _past_tests(rng)
    data = GroupedTest([time := pick(rng, range(400, 1500, 100))], [1])
    mtbf = estimate(data, prior, "bayes").mtbf
    return Question(
        f"{story} A new unit runs {time:,} h with no failure. "
        "With the prior fitted by moments, what is its MTBF estimate?",
        mtbf,
        "Add the new hours to b, and divide by a.",
        f"{call(data, prior, 'bayes')}.mtbf",
        [
            Mistake(1 / mtbf, RATE),
            Mistake(means_of(prior)[1] / means_of(prior)[0], "That is the prior alone. Add the new hours."),
        ],
        working=f"{_moments(failures)} Add {time:,} h to b, and divide by a.",
    )


def _shrunk_rate(rng: Random) -> Question:
    a, b, time, failures = 2, pick(rng, range(3000, 6000, 500)), pick(rng, range(500, 1500, 250)), pick(rng, (2, 3))
    data, prior = running(time, failures), GammaPrior(a, b)
    return Question(
        f"A fleet's prior is worth {a} failures in {b:,} h. One machine fails {failures} times in {time:,} h. "
        "What is its shrunk rate, in failures per 1,000 h?",
        1000 * estimate(data, prior, "bayes").failure_rate,
        "Give the fleet's rate the weight b / (b + T), and the machine's own rate the rest.",
        f"1000 * {call(data, prior, 'bayes')}.failure_rate",
        [
            Mistake(1000 * failures / time, "That is its own rate, not shrunk."),
            Mistake(1000 * a / b, "That is the fleet's rate."),
            Mistake(500 * (a / b + failures / time), "That gives the two equal weight. Weigh them by their hours."),
        ],
        working=f"{a + failures} failures in {b + time:,} h. The fleet has {percent(b / (b + time), 2)} of the weight.",
    )


def _when_to_pool(rng: Random) -> Question:
    counts = ", ".join(str(pick(rng, x)) for x in (range(2), range(18, 25), range(3, 6), range(30, 40)))
    return judgement(
        rng,
        f"Four sites each ran a pump for 10,000 h, and saw {counts} failures. How should you judge a pump at a fifth?",
        "Give each site its own rate, and use their spread as the prior.",
        "The counts differ far more than chance explains, and the fifth site may be like any of them.",
        {
            "Add up the four, as one test of 40,000 h.": "That needs one rate at all sites. Look at the counts.",
            "Use the best site, which shows what the pump can do.": "Nothing says that the fifth site is like it.",
            "Ignore them: sites that differ say nothing.": "They still say which rates are plausible.",
        },
    )


MAKERS = (_fitted_prior, _borrowed_strength, _shrunk_rate, _when_to_pool)
