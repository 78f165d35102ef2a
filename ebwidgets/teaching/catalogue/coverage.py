"""The exercises of lesson 5."""

from random import Random

from ...core.decisions.coverage import operating_characteristics
from ...core.priors.conjugate import BetaPrior
from ..exercise import Mistake, Question
from .parts import judgement, lower_limit, pick

TITLE = "Credible limits, and how often they hold"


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
        working=f"Only a test with no failure gives a limit above {truth}. So the coverage is 1 − {truth}^{units}.",
    )


def _wrong_reports(rng: Random) -> Question:
    reports, units, truth = pick(rng, range(100, 500, 50)), pick(rng, range(11, 16)), 0.8
    coverage = operating_characteristics(BetaPrior(), [truth], units=units, method="mle").coverage.iloc[0]
    wrong = reports * (1 - float(coverage))
    return Question(
        f"{reports} laboratories each test {units} units of a product whose reliability is 0.8, and each states "
        "the classical 90% one-sided lower limit. How many of them would you expect to claim more than the truth?",
        wrong,
        "Try 0 and 1 failures, and read the MLE row. Which limits are above 0.8?",
        f'{reports} * (1 - eb.operating_characteristics(eb.BetaPrior(), [0.8], units={units}, method="mle")'
        ".coverage[0])",
        [Mistake(reports * 0.1, "10% is the most that a classical limit misses. At this truth it misses less.")],
        max(0.02, 0.5 / wrong),  # The nearest whole number will do.
        working=f"Only a test with no failure gives a limit above 0.8, so we expect {reports} × 0.8^{units} of them.",
    )


def _which_promise(rng: Random) -> Question:
    return judgement(
        rng,
        f"A regulator takes reports from {pick(rng, range(20, 90, 10))} makers, and knows nothing of their products. "
        "No maker should have more than a 10% chance of overstating its reliability. Which limit should it ask for?",
        "The classical 90% limit.",
        "Only that one keeps its level at every true reliability.",
        {
            "The Bayesian 90% limit, with each maker's own prior.": "That holds only as well as the prior does.",
            "The M-Bayesian 90% limit, since it averages many priors.": "Look at the lowest tooth of its coverage.",
            "Any of them, since all say 90%.": "The level means a different promise in each.",
        },
    )


MAKERS = (_small_test, _coverage, _wrong_reports, _which_promise)
