"""The exercises of lesson 4."""

from random import Random

from ...core.estimate import estimate
from ...core.priors.conjugate import GammaPrior
from ..exercise import Mistake, Question
from .parts import call, pick, running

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
    )


MAKERS = (
    lambda rng: _under_loss(rng, "entropy", "Entropy loss gives (A − 1) / B."),
    lambda rng: _under_loss(rng, "precautionary", "Precautionary loss gives √(A (A + 1)) / B."),
)
