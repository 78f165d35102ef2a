"""The exercises of lesson 5."""

from random import Random

from ...core.decisions.coverage import operating_characteristics
from ...core.priors.conjugate import BetaPrior
from ..exercise import Mistake, Question
from .parts import lower_limit, pick

TITLE = "How often limits hold"


def _small_test(rng: Random) -> Question:
    units = pick(rng, range(4, 16))
    text = f"{units} units all survive. Under the default prior, what is the 90% one-sided M-Bayesian lower limit?"
    return lower_limit(
        text,
        "Enter the units, and read the E-Bayes row.",
        units,
        BetaPrior(),
        "e-bayes",
        {"mle": "That is the classical limit."},
    )


def _coverage(rng: Random) -> Question:
    units, truth = pick(rng, range(4, 9)), pick(rng, range(76, 83)) / 100
    coverage = float(operating_characteristics(BetaPrior(), [truth], units=units).coverage.iloc[0])
    return Question(
        f"The true reliability is {truth}, and you test {units} units. With the default prior, "
        "what is the chance that the 90% one-sided M-Bayesian lower limit lies at or below the truth?",
        coverage,
        "Try 0, 1 and 2 failures. Which give a limit above the truth, and how likely are they?",
        f"eb.operating_characteristics(eb.BetaPrior(), [{truth}], units={units}).coverage[0]",
        [
            Mistake(0.9, "That is the stated level. Only a classical limit promises it."),
            Mistake(1 - coverage, "That is the chance of a miss."),
        ],
        0.04,
    )


MAKERS = (_small_test, _coverage)
