"""The exercises of lesson 4."""

from random import Random

from ...core.basics.formats import percent
from ...core.estimate import estimate
from ...core.priors.conjugate import GammaPrior
from ..exercise import Mistake, Question
from .parts import call, judgement, pick, running, short

TITLE = "The cost of being wrong"


def _under_loss(rng: Random, loss: str, hint: str) -> Question:
    time, failures = pick(rng, range(2000, 8000, 250)), pick(rng, range(1, 4))
    data, prior = running(time, failures), GammaPrior(1, 500)
    rates = {
        name: estimate(data, prior, "bayes", name).failure_rate for name in ("squared", "entropy", "precautionary")
    }
    return Question(
        f"The prior is worth 1 failure in 500 h, and a test sees {failures} in {time:,} h. "
        f"What is the Bayes estimate of the failure rate per hour, under {loss} loss?",
        rates[loss],
        f"The posterior is Gamma(A, B), with A the failures and B the hours, prior's included. {hint}",
        f"{call(data, prior, 'bayes', loss)}.failure_rate",
        [
            Mistake(1 / rates[loss], "That is the MTBF. Give the rate."),
            *(Mistake(x, f"That is under {name} loss.") for name, x in rates.items()),
        ],
        working=f"A = {1 + failures} and B = {500 + time:,} h. {hint} That is {short(rates[loss])} per hour.",
    )


def _rate_to_budget_for(rng: Random) -> Question:
    time, ratio = pick(rng, range(2000, 8000, 250)), pick(rng, (4, 19))
    data, prior, level = running(time, 2), GammaPrior(1, 500), ratio / (ratio + 1)
    fit = estimate(data, prior, "bayes")
    rate = fit.limits("failure_rate", level, "upper").upper
    return Question(
        f"The prior is worth 1 failure in 500 h, and a test sees 2 in {time:,} h. Guessing the rate too low costs "
        f"{ratio} times as much as guessing it too high by the same amount. What rate per hour should you budget for?",
        rate,
        "Turn the costs into a level. Enter that level, and read the one-sided upper limit in the Bayes row.",
        f'{call(data, prior, "bayes")}.limits("failure_rate", {level}, "upper").upper',
        [
            Mistake(fit.failure_rate, "That is the mean, which takes both errors as equally bad."),
            Mistake(fit.limits("failure_rate", 0.9, "upper").upper, "That is for costs of 9 to 1."),
        ],
        working=f"The level is {ratio} / {ratio + 1} = {percent(level)}, and that quantile is {short(rate)} per hour.",
    )


def _which_loss(rng: Random) -> Question:
    return judgement(
        rng,
        f"Two engineers have the same prior and the same {pick(rng, range(2, 4))} failures, and quote different rates. "
        "Their 90% limits agree. What is the likeliest reason?",
        "They put different costs on the two kinds of error.",
        "One posterior has one set of limits, but an estimate for each loss.",
        {
            "One of them has made a slip, since a posterior has only one estimate.": "It has one for each loss.",
            "They have different posteriors.": "The same prior and data give the same posterior.",
            "They use different levels.": "A level sets a limit, and their limits agree.",
        },
    )


MAKERS = (
    lambda rng: _under_loss(rng, "entropy", "Entropy loss gives (A − 1) / B."),
    lambda rng: _under_loss(rng, "precautionary", "Precautionary loss gives √(A (A + 1)) / B."),
    _rate_to_budget_for,
    _which_loss,
)
