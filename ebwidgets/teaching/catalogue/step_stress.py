"""The exercises of lesson 7."""

from random import Random

from ...core.basics.values import arguments_of
from ...core.data.steps import StepStressTest
from ...core.estimate import estimate
from ...datasets import load
from ...io.code import source
from ..exercise import Mistake, Question
from .parts import ESTIMATE, RATE, TWO_SIDED, pick

TITLE = "Step-stress tests and Gibbs sampling"


def _stepped(rng: Random) -> tuple[StepStressTest, str]:
    voltage = arguments_of(load("voltage"))
    use, units = pick(rng, range(29, 35)), pick(rng, range(30, 60, 5))
    story = (
        f"Suppose that the voltage test had {units} units and the same failures, and that the use stress is {use} V."
    )
    voltage.update(units=units, use_stress=use)
    return StepStressTest(**voltage), story


def _step_call(data: StepStressTest) -> str:
    return f"eb.estimate({source(data)}, method='mle')"


def _acceleration(rng: Random) -> Question:
    data, story = _stepped(rng)
    alpha = estimate(data, None, "mle").acceleration
    return Question(
        f"{story} By the MLE, how many times faster do units fail in the first step than in use?",
        alpha,
        "Change the units and the use stress, and choose the figure Acceleration.",
        f"{_step_call(data)}.acceleration",
        [
            Mistake(1 / alpha, "That is upside down: stress makes failures come faster."),
            Mistake(estimate(data).acceleration, "That is the E-Bayes row."),
        ],
    )


def _life_in_use(rng: Random) -> Question:
    data, story = _stepped(rng)
    fit = estimate(data, None, "mle")
    life = fit.limits("mtbf", 0.9, "lower").lower
    return Question(
        f"{story} What is the classical 90% one-sided lower limit on the mean life in use, in hours?",
        life,
        "Choose the figure Mean life, and read the MLE row.",
        f'{_step_call(data)}.limits("mtbf", 0.9, "lower").lower',
        [Mistake(fit.mtbf, ESTIMATE), Mistake(1 / life, RATE), Mistake(fit.limits("mtbf", 0.9).lower, TWO_SIDED)],
    )


MAKERS = (_acceleration, _life_in_use)
