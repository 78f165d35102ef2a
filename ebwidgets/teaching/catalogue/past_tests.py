"""The exercises of lesson 6."""

from random import Random

from ...core.data.groups import GroupedTest
from ...core.estimate import estimate
from ...core.priors.conjugate import GammaPrior, means_of
from ...io.code import source
from ..exercise import Mistake, Question
from .parts import RATE, call, pick

TITLE = "Learning a prior from past tests"


def _past_tests(rng: Random) -> tuple[list[int], GammaPrior, str]:
    failures = [pick(rng, x) for x in (range(2), range(9, 13), range(2, 5), range(2), range(6, 9))]
    listed = ", ".join(map(str, failures))
    return (
        failures,
        GammaPrior.from_history(failures, 1000, method="moments"),
        f"Five past tests of 1,000 h each saw {listed} failures.",
    )


def _fitted_prior(rng: Random) -> Question:
    _, prior, story = _past_tests(rng)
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
    )


def _borrowed_strength(rng: Random) -> Question:
    _, prior, story = _past_tests(rng)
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
    )


MAKERS = (_fitted_prior, _borrowed_strength)
