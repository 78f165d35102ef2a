"""The exercises of lesson 8."""

import math
from random import Random

from ...core.data.records import LifeTest
from ...core.estimate import estimate
from ...core.models.families.weibull import WeibullPrior
from ..exercise import Mistake, Question
from .parts import TWO_SIDED, call, judgement, pick, short

TITLE = "Wear-out"


def _b10(rng: Random) -> Question:
    times, running = [pick(rng, range(low, low + 100, 10)) for low in (200, 350, 480)], pick(rng, range(4, 10))
    data = LifeTest([*times, 600], [True, True, True, False], [1, 1, 1, running])
    fit = estimate(data, WeibullPrior(), "mle")
    return Question(
        f"Bearings fail at {times[0]}, {times[1]} and {times[2]} h, and {running} more still run at 600 h. "
        "By the Weibull MLE, what is the B10 life, in hours?",
        fit.reliable_life(0.9),
        "B10 is the reliable life at a reliability of 0.9. Enter the running bearings as suspensions (S).",
        f"{call(data, WeibullPrior(), 'mle')}.reliable_life(0.9)",
        [
            Mistake(fit.reliable_life(0.1), "By then 90% have failed. B10 is when 10% have."),
            Mistake(
                estimate(data, None, "mle").reliable_life(0.9), "That assumes a constant rate. Use the Weibull model."
            ),
            Mistake(
                estimate(LifeTest(times, True), WeibullPrior(), "mle").reliable_life(0.9),
                "That leaves out the bearings that still run.",
            ),
        ],
        working=f"The fit has shape {short(fit.shape)} and scale {short(fit.scale)} h. B10 = scale × 0.1054^(1/shape).",
    )


def _weibayes(rng: Random) -> Question:
    units, time = pick(rng, range(4, 9)), pick(rng, range(1400, 2100, 100))
    data = LifeTest([time], [False], [units])

    def limit(shape: float, side: str = "lower") -> float:
        return float(estimate(data, WeibullPrior(shape=shape), "mle").limits("reliability", 0.9, side, at=1000).lower)

    return Question(
        f"{units} bearings run {time:,} h with no failure, and the shape is known to be 2. "
        "What is the classical 90% one-sided lower limit on the reliability at 1,000 h?",
        limit(2),
        f"With shape 2, a unit that lasts {time:,} h counts as ({time / 1000})² units that last 1,000 h.",
        f'{call(data, WeibullPrior(shape=2), "mle")}.limits("reliability", 0.9, "lower", at=1000).lower',
        [Mistake(limit(1), "That assumes shape 1, with no wear-out."), Mistake(limit(2, "two-sided"), TWO_SIDED)],
        working=f"The test counts as m = {units} × {time / 1000}² = {short(units * (time / 1000) ** 2)} units, "
        "and the limit is 0.1^(1/m).",
    )


def _share_failed(rng: Random) -> Question:
    scale, shape, age = pick(rng, range(2000, 5000, 500)), pick(rng, (2, 3)), pick(rng, range(600, 1300, 100))
    hazard = (age / scale) ** shape
    return Question(
        f"A Weibull life has the scale {scale:,} h and the shape {shape}. "
        f"Of 1,000 new parts, how many would you expect to fail by {age:,} h?",
        -1000 * math.expm1(-hazard),
        "Work out R(t), and take it from 1. Give two decimal places.",
        f"1000 * (1 - math.exp(-(({age} / {scale}) ** {shape})))",
        [
            Mistake(1000 * math.exp(-hazard), "Those are the survivors."),
            Mistake(-1000 * math.expm1(-age / scale), "That takes the shape as 1."),
        ],
        working=f"({age:,} / {scale:,})^{shape} = {short(hazard)}, and 1,000 (1 − exp(−{short(hazard)})) fail.",
    )


def _safe_shape(rng: Random) -> Question:
    tested = pick(rng, range(800, 1300, 100))
    return judgement(
        rng,
        f"Eight gears survive {tested:,} h, and the mission is {2 * tested:,} h. "
        "You know only that the shape is between 1 and 3. Which is the safe assumption?",
        "A shape of 3.",
        "Beyond the test, the faster the wear, the lower the reliability.",
        {
            "A shape of 1, since it assumes no wear-out.": "That is safe only for a mission shorter than the test.",
            "A shape of 2, in the middle.": "That may be likely, but one end of the range is worse.",
            "It makes no difference, since none failed.": "That is true only at the time of the test.",
        },
    )


MAKERS = (_b10, _weibayes, _share_failed, _safe_shape)
