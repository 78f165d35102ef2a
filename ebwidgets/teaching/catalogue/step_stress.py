"""The exercises of lesson 7."""

from random import Random

from ...core.basics.values import arguments_of
from ...core.data.records import LifeTest
from ...core.data.steps import StepStressTest
from ...core.estimate import estimate
from ...core.priors.conjugate import GammaPrior
from ...datasets import load
from ...io.code import source
from ..exercise import Mistake, Question
from .parts import ESTIMATE, RATE, TWO_SIDED, call, judgement, pick, short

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
        working=f"With {data.total_units} units and {data.use_stress:g} V entered, the MLE row gives {short(alpha)}.",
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
        working=f"With those entered, and the limit set to one side, the MLE row gives {short(life)} h.",
    )


def _rate_in_a_step(rng: Random) -> Question:
    units, length, first, second = (
        pick(rng, x) for x in (range(6, 12), (400, 500), range(40, 150, 10), range(160, 300, 10))
    )
    total = first + second + (units - 2) * length
    data = LifeTest([first, second, length], [True, True, False], [1, 1, units - 2])
    return Question(
        f"{units} units begin a step of {length} h. Two fail, {first} h and {second} h into it. "
        "What is this step's own estimate of the mean life, in hours?",
        estimate(data, None, "mle").mtbf,
        "Add up the hours that every unit spent in the step, and divide by the failures.",
        f"{call(data, GammaPrior(), 'mle')}.mtbf",
        [
            Mistake((first + second) / 2, "That leaves out the units that survived the step."),
            Mistake(units * length / 2, "The two that failed did not run the whole step."),
        ],
        working=f"The time on test is {first} + {second} + {units - 2} × {length} = {total:,} h, over 2 failures.",
    )


def _narrower_limits(rng: Random) -> Question:
    return judgement(
        rng,
        f"After a Gibbs run of {pick(rng, range(5, 10)) * 1000:,} draws with R-hat near 1, your limits on life in use "
        "span a factor of 150. What would honestly narrow them?",
        "More failures, at a stress nearer to the use stress.",
        "The width comes from the slope and from the distance to use. Only data, or real knowledge, reduce it.",
        {
            "Ten times as many draws.": "Draws only trace the same posterior more finely.",
            "A narrow range for α, centred on its estimate.": "That uses the data twice, and assumes the answer.",
            "The law that gives the narrowest band.": "The data cannot tell the laws apart, so that is wishful.",
        },
    )


MAKERS = (_acceleration, _life_in_use, _rate_in_a_step, _narrower_limits)
