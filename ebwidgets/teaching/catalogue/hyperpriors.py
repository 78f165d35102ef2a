"""The exercises of lesson 3."""

from random import Random

from ...core.priors.conjugate import BetaPrior
from ...core.priors.hyperpriors import Uniform
from ..exercise import Mistake, Question
from .parts import judgement, lower_limit, pick, short

TITLE = "A prior on the prior"


def _hyperprior_limit(rng: Random, method: str, name: str, other: str) -> Question:
    units, c = pick(rng, range(7, 14)), pick(rng, range(3, 8))
    text = (
        f"{units} units all survive. If a is uniform from 1 to {c} and b from 0 to 1, "
        f"what is the 90% one-sided {name} lower limit on their reliability?"
    )
    wrong = {other: "That is the other way to use a hyperprior. Check the row.", "mle": "That is the classical limit."}
    return lower_limit(
        text,
        "Enter the units and the range for a, then read the right row.",
        units,
        BetaPrior(Uniform(1, c)),
        method,
        wrong,
    )


def _weight_of_an_expert(rng: Random) -> Question:
    units, a = pick(rng, range(8, 30)), pick(rng, range(3, 10))
    gloomy, hopeful = 1 / (1 + units), a / (a + units)
    return Question(
        f"One expert's prior is Beta(1, 1) and the other's is Beta({a}, 1). You trust them equally. "
        f"Then {units} units all survive. What weight does hierarchical Bayes give to the second expert?",
        hopeful / (gloomy + hopeful),
        "Under Beta(a, 1), the chance of n survivors in a row is a / (a + n).",
        f"{a} / ({a} + {units}) / ({a} / ({a} + {units}) + 1 / (1 + {units}))",
        [
            Mistake(0.5, "That is the weight before the data, which E-Bayes keeps."),
            Mistake(gloomy / (gloomy + hopeful), "That is the first expert's weight."),
        ],
        working=f"They gave this result the chances {short(gloomy)} and {short(hopeful)}. Take the second's share.",
    )


def _claim_of_robustness(rng: Random) -> Question:
    c = pick(rng, range(20, 70, 10))
    return judgement(
        rng,
        f"A supplier tests 5 units. Three shapes of hyperprior on a, each from 1 to {c}, give nearly the same limit. "
        "The report concludes that the prior does not matter. What is your best reply?",
        f"Show me the limit with no prior, and the evidence for {c}.",
        "All three share one range, and it is worth several times the test.",
        {
            "I agree, since three different priors gave one answer.": "They share a range. How different are they?",
            "Use hierarchical Bayes, which removes the choice.": "It weighs the priors within the same range.",
            "Try a fourth shape.": "The shape hardly matters. What did, in the lesson?",
        },
    )


MAKERS = (
    lambda rng: _hyperprior_limit(rng, "e-bayes", "M-Bayesian (E-Bayes)", "hierarchical"),
    lambda rng: _hyperprior_limit(rng, "hierarchical", "hierarchical", "e-bayes"),
    _weight_of_an_expert,
    _claim_of_robustness,
)
