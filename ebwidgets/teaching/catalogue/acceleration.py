"""The exercises of lesson 11."""

import math
from random import Random

from ...core.data.accelerated import AcceleratedTest
from ...core.data.groups import GroupedTest
from ...core.estimate import estimate
from ...core.models.accelerated.prior import AcceleratedPrior
from ..exercise import Mistake, Question
from .parts import call, judgement, pick, short

TITLE = "Accelerated tests"


def _oven(units: int, celsius: int, use: int) -> AcceleratedTest:
    return AcceleratedTest(GroupedTest([1000], units), celsius, use_stress=use, law="arrhenius", stress_unit="°C")


def _factor(rng: Random) -> Question:
    energy, celsius, use = pick(rng, range(5, 10)) / 10, pick(rng, (105, 125, 150)), pick(rng, range(40, 75, 5))
    data, prior = _oven(77, celsius, use), AcceleratedPrior(coefficient=energy)
    factor = estimate(data, prior, "mle").acceleration
    return Question(
        f"The activation energy is {energy} eV. How many times as fast does a part age at {celsius} °C as at {use} °C?",
        factor,
        "Add 273.15 to each temperature before you use Arrhenius' law.",
        f"{call(data, prior, 'mle')}.acceleration",
        [Mistake(1 / factor, "That is upside down: heat makes a part age faster.")],
        working=f"The exponent is {energy} × 11,605 × (1/{use + 273.15:g} − 1/{celsius + 273.15:g}), "
        f"which is {short(math.log(factor))}.",
    )


def _fits(rng: Random) -> Question:
    units, use = pick(rng, range(80, 300, 10)), pick(rng, range(45, 70, 5))
    data, prior = _oven(units, 125, use), AcceleratedPrior(coefficient=0.7)
    fit = estimate(data, prior, "mle")
    limit, laxer = (1e9 * fit.limits("failure_rate", level, "upper").upper for level in (0.9, 0.6))
    return Question(
        f"{units} chips survive 1,000 h at 125 °C, and the activation energy is 0.7 eV. "
        f"What is the classical 90% one-sided upper limit on their rate at {use} °C, in FIT?",
        limit,
        "Turn the oven hours into hours of use. The limit is 2.303 over those, and a FIT is one failure in 10⁹ h.",
        f'1e9 * {call(data, prior, "mle")}.limits("failure_rate", 0.9, "upper").upper',
        [
            Mistake(laxer, "That is at the 60% level."),
            Mistake(limit * fit.acceleration, "That is the rate in the oven."),
        ],
        working=f"The factor is {short(fit.acceleration)}, so the limit is 2.303 × 10⁹ / ({units * 1000:,} × that).",
    )


def _energy_from_two_ovens(rng: Random) -> Question:
    cool, hot = pick(rng, range(2, 5)), pick(rng, range(20, 40))
    test = GroupedTest([1000, 1000], 100, [cool, hot], replacement=True)
    data = AcceleratedTest(test, [85, 125], use_stress=55, law="arrhenius", stress_unit="°C")
    energy = estimate(data, AcceleratedPrior(), "mle").coefficient
    return Question(
        f"In equal times on test, an oven at 85 °C sees {cool} failures and one at 125 °C sees {hot}. "
        "The rate at each is constant. What is the estimate of the activation energy, in eV?",
        energy,
        "The ratio of the two rates is the acceleration factor between the ovens. Solve Arrhenius' law for E.",
        f"{call(data, AcceleratedPrior(), 'mle')}.coefficient",
        [Mistake(energy / math.log(10), "Use the natural logarithm.")],
        working=f"ln({hot} / {cool}) = {short(math.log(hot / cool))}. Divide by 11,605 × (1/358.15 − 1/398.15).",
    )


def _hotter_still(rng: Random) -> Question:
    return judgement(
        rng,
        f"To finish in a week, a colleague wants to test at {pick(rng, range(220, 280, 10))} °C instead of 125 °C. "
        "What is the main danger?",
        "Parts may fail there in ways that they never do in use, so the law no longer links the two.",
        "The method takes heat to speed up one mechanism, and to start no other.",
        {
            "There is none, since the factor allows for the temperature.": "Only while the same mechanism is at work.",
            "Too few parts will fail.": "More will. But will they be the same failures?",
            "The activation energy will matter less.": "It matters more, the further the oven is from use.",
        },
    )


MAKERS = (_factor, _fits, _energy_from_two_ovens, _hotter_still)
