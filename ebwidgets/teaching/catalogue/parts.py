"""What the exercises are built from."""

from collections.abc import Sequence
from random import Random

from ...core.basics.formats import brief
from ...core.data.base import Data
from ...core.data.groups import GroupedTest
from ...core.estimate import estimate
from ...core.models.figures import METHODS
from ...core.priors.conjugate import BetaPrior, Prior
from ...io.code import source
from ..exercise import Mistake, Question

TWO_SIDED = "That is the lower end of two-sided limits. One side keeps the whole 10% risk for itself."
RATE = "That is the failure rate. The MTBF is its reciprocal."
ESTIMATE = "That is the estimate. The question asks for the limit."


def pick(rng: Random, options: Sequence[int]) -> int:
    """Only `random()` is promised to give the same numbers in every version of Python."""
    return options[int(rng.random() * len(options))]


def call(data: Data, prior: Prior, method: str, *loss: str) -> str:
    return f"eb.estimate({', '.join(map(source, (data, prior, method, *loss)))})"


def running(time: int, failures: int) -> GroupedTest:
    return GroupedTest([time], [1], [failures], replacement=True)


def lower_limit(text: str, hint: str, units: int, prior: BetaPrior, method: str, others: dict[str, str]) -> Question:
    data = GroupedTest([1000], [units])

    def limit(by: str, side: str = "lower") -> float:
        return float(estimate(data, prior, by).limits("reliability", 0.9, side, at=1000).lower)

    mistakes = [
        Mistake(limit(method, "two-sided"), TWO_SIDED),
        Mistake(estimate(data, prior, method).reliability(1000), ESTIMATE),
    ]
    mistakes += [Mistake(limit(other), feedback) for other, feedback in others.items()]
    solution = f'{call(data, prior, method)}.limits("reliability", 0.9, "lower", at=1000).lower'
    working = f"Enter {units} units and no failures. The {METHODS[method].label} row gives {short(limit(method))}."
    if method == "mle":
        working = f"Solve R^{units} = 0.1, which gives R = 0.1^(1/{units}) = {short(limit(method))}."
    return Question(text, limit(method), hint, solution, mistakes, working=working)


def judgement(rng: Random, story: str, right: str, why: str, wrong: dict[str, str]) -> Question:
    """A choice among statements, in an order of the student's own. `wrong` has what to say to each of the others."""
    statements = sorted([right, *wrong], key=lambda _: rng.random())
    numbers = {statement: number for number, statement in enumerate(statements, 1)}
    lines = [f"{story} Answer with its number.", *(f"({number}) {statement}" for statement, number in numbers.items())]
    mistakes = [Mistake(numbers[statement], feedback) for statement, feedback in wrong.items()]
    return Question("\n".join(lines), numbers[right], "", str(numbers[right]), mistakes, working=why)


def short(value: float) -> str:
    """For a step of the working."""
    return brief(value, 4)
