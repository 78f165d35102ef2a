"""The exercises of lesson 2."""

from random import Random

from ...core.basics.formats import percent
from ...core.data.groups import GroupedTest
from ...core.estimate import estimate
from ...core.priors.conjugate import BetaPrior, GammaPrior
from ..exercise import Mistake, Question
from .parts import RATE, call, judgement, pick, running, short

TITLE = "Prior, likelihood, posterior"


def _posterior_mean(rng: Random) -> Question:
    a, b, units, failures = (pick(rng, x) for x in (range(12, 20), range(1, 3), range(8, 15), range(2, 5)))
    data, prior = GroupedTest([1000], [units], [failures]), BetaPrior(a, b)
    return Question(
        f"Your prior has a = {a} and b = {b}. You test {units} units, and {failures} fail. "
        "What is the posterior mean of the reliability?",
        estimate(data, prior, "bayes").reliability(1000),
        "Add the survivors to a and the failures to b. The mean of Beta(a, b) is a / (a + b).",
        f"{call(data, prior, 'bayes')}.reliability(1000)",
        [
            Mistake(1 - failures / units, "That is the data alone. Add the prior's counts."),
            Mistake(a / (a + b), "That is the prior alone. Add the test's counts."),
            Mistake((a + units) / (a + b + units + failures), "Only the survivors add to a, not all the units."),
        ],
        working=f"The posterior is Beta({a + units - failures}, {b + failures}), "
        f"and its mean is {a + units - failures} / {a + b + units}.",
    )


def _updated_mtbf(rng: Random) -> Question:
    b, time, failures = pick(rng, range(1000, 2500, 100)), pick(rng, range(6000, 9000, 250)), pick(rng, range(1, 4))
    data, prior = running(time, failures), GammaPrior(2, b)
    mtbf = estimate(data, prior, "bayes").mtbf
    return Question(
        f"Your prior is worth 2 failures in {b:,} h. A new test sees {failures} in {time:,} h. "
        "What is the Bayes estimate of the MTBF, in hours?",
        mtbf,
        "Rates update in the same way: add the failures, and add the hours.",
        f"{call(data, prior, 'bayes')}.mtbf",
        [
            Mistake(1 / mtbf, RATE),
            Mistake(time / failures, "That is the data alone. Add the prior's failures and hours."),
        ],
        working=f"Together they hold {2 + failures} failures in {b + time:,} h, which is one in {short(mtbf)} h.",
    )


def _two_lines(rng: Random) -> Question:
    share, worn = pick(rng, range(10, 35, 5)) / 100, pick(rng, range(60, 85, 5)) / 100
    from_worn, from_good = share * (1 - worn), (1 - share) * 0.05
    return Question(
        f"{percent(share)} of all batches come from a worn tool, and have a reliability of {worn}. The rest have 0.95. "
        "You test one unit of a batch, and it fails. What is the chance that this batch came from the worn tool?",
        from_worn / (from_worn + from_good),
        "For each kind of batch, multiply its prior chance by its chance of giving a failure. Then divide by the sum.",
        f"{share} * (1 - {worn}) / ({share} * (1 - {worn}) + (1 - {share}) * 0.05)",
        [
            Mistake(share, "That is the prior. The failure should move it."),
            Mistake(from_worn, "That is prior times likelihood. Divide by the sum over both kinds."),
        ],
        working=f"Prior times likelihood is {short(from_worn)} for the worn tool and {short(from_good)} for the rest. "
        "Divide the first by their sum.",
    )


def _meaning_of_a_limit(rng: Random) -> Question:
    limit = pick(rng, range(81, 88)) / 100
    return judgement(
        rng,
        f"A report gives {limit} as the 90% lower credible limit on a reliability. What does that mean?",
        f"Given the prior and the data, the chance that the reliability is above {limit} is 90%.",
        "A credible limit cuts off a tenth of the posterior, and the posterior rests on the prior too.",
        {
            f"Whatever the prior, the chance that the reliability is above {limit} is 90%.": "Change a, and watch it.",
            "90% of the units will survive.": "The 90% is how sure we are. It is not a share of the units.",
            f"The most likely reliability is {limit}.": "The posterior peaks well above its lower limit.",
        },
    )


MAKERS = (_posterior_mean, _updated_mtbf, _two_lines, _meaning_of_a_limit)
