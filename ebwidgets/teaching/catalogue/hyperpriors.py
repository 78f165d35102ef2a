"""The exercises of lesson 3."""

from random import Random

from ...core.priors.conjugate import BetaPrior
from ...core.priors.hyperpriors import Uniform
from ..exercise import Question
from .parts import lower_limit, pick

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


MAKERS = (
    lambda rng: _hyperprior_limit(rng, "e-bayes", "M-Bayesian (E-Bayes)", "hierarchical"),
    lambda rng: _hyperprior_limit(rng, "hierarchical", "hierarchical", "e-bayes"),
)
