"""The closing project's file, and its exercises."""

from functools import cache
from importlib.resources import files
from random import Random

from ...core.basics.formats import percent
from ...core.data.base import Data
from ...core.estimate import estimate
from ...core.models.families.weibull import WeibullPrior
from ...io.code import source
from ...reading.reader import read_data
from ..exercise import Mistake, Question
from .parts import ESTIMATE, call, judgement, pick, short

TITLE = "The project: from a messy file to a signed report"


FILE = files(__package__) / "actuators.csv"


@cache
def supplier(name: str) -> Data:
    """Its rows of the file, with the typo mended."""
    mended = FILE.read_bytes().replace(b"174O", b"1740")
    return read_data(mended, where={"Supplier": name}, failed_code="failed")


def _hours_on_test(rng: Random) -> Question:
    data, price = supplier("B"), pick(rng, range(2, 10))
    return Question(
        f"An hour of one actuator on the rig costs {price}. What did the test of supplier B's actuators cost?",
        price * data.total_time,
        "Under the table, the reading states the total time.",
        f"{price} * {source(data)}.total_time",
        [Mistake(price * (data.total_time + supplier("A").total_time), "That includes supplier A.")],
        working=f"Supplier B's {data.total_units} actuators ran for {data.total_time:,.0f} h in all.",
    )


def _limit_on_life(rng: Random) -> Question:
    data, reliability = supplier("B"), pick(rng, range(80, 96)) / 100
    fit = estimate(data, WeibullPrior(), "mle")
    life = fit.limits("reliable_life", 0.9, "lower", reliability).lower
    return Question(
        f"Under the Weibull model, what is the classical 90% one-sided lower limit on the age that "
        f"{percent(reliability)} of supplier B's actuators reach, in hours?",
        life,
        "Choose the figure B10 life, and change the reliability beside it.",
        f'{call(data, WeibullPrior(), "mle")}.limits("reliable_life", 0.9, "lower", {reliability}).lower',
        [Mistake(fit.reliable_life(reliability), ESTIMATE)],
        working=f"With only supplier B read and the typo mended, the card gives {short(life)} h.",
    )


def _other_supplier(rng: Random) -> Question:
    time = pick(rng, range(600, 1300, 100))

    def limit(name: str) -> float:
        return float(estimate(supplier(name), WeibullPrior(), "mle").limits("reliability", 0.9, "lower", time).lower)

    return Question(
        f"Under the Weibull model, what is the classical 90% one-sided lower limit "
        f"on supplier A's reliability at {time:,} h?",
        limit("A"),
        "Upload the file into the second dashboard, and read only supplier A.",
        f'{call(supplier("A"), WeibullPrior(), "mle")}.limits("reliability", 0.9, "lower", {time}).lower',
        [Mistake(limit("B"), "That is supplier B's.")],
        working=f"With only supplier A read, the card gives {short(limit('A'))}.",
    )


def _the_note(rng: Random) -> Question:
    return judgement(
        rng,
        f"Your manager, who will order {pick(rng, range(2, 9)) * 1000:,} actuators, asks you to leave out the note on "
        "few failures, since the requirement is shown. What do you do?",
        "Keep the note, and add that the verdict also stands at a stricter level and under another family.",
        "The note is part of the answer. The checks say why you can sign in spite of it.",
        {
            "Leave it out, since it does not change the number.": "It changes how far the number can be trusted.",
            "Add supplier A's failures, so that the note goes.": "Then the answer is about neither supplier.",
            "Refuse to sign any report that has a note.": "A note asks for a check. It is no verdict.",
        },
    )


MAKERS = (_hours_on_test, _limit_on_life, _other_supplier, _the_note)
