"""Example data, from the papers and from two public sources."""

from typing import NamedTuple

from ..core.basics.errors import DataError
from ..core.data.base import Data
from ..core.data.groups import GroupedTest
from ..core.data.records import LifeTest
from ..core.data.steps import StepStressTest

__all__ = ["load", "names"]


class Example(NamedTuple):
    title: str
    model: str
    data: Data


EXAMPLES = {
    "engine": Example(
        "Engines, no failures",
        "pass-fail",
        GroupedTest(range(250, 1851, 200), [3, 3, 3, 3, 4, 4, 4, 4, 4]),
    ),
    "electronics": Example(
        "Electronics",
        "exponential",
        GroupedTest(range(480, 1681, 200), [3, 3, 5, 5, 8, 8, 8], [0, 0, 0, 1, 0, 2, 1]),
    ),
    "components": Example(
        "Replaced components",
        "exponential",
        GroupedTest(
            [102, 149, 237, 452, 607, 891, 1024, 1258, 1447],
            [3, 2, 4, 5, 7, 5, 6, 4, 5],
            [0, 0, 0, 1, 1, 0, 2, 0, 1],
            replacement=True,
        ),
    ),
    "pumps": Example(
        "Pumps in service",
        "exponential",
        GroupedTest(
            [94.3, 15.7, 62.9, 126, 5.24, 31.4, 1.05, 1.05, 2.1, 10.5],
            1,
            [5, 1, 5, 14, 3, 19, 1, 1, 4, 22],
            replacement=True,
            time_unit="kh",
        ),
    ),
    "voltage": Example(
        "Voltage steps",
        "step-stress",
        StepStressTest(
            40,
            [38, 41, 44, 47],
            [1000, 600, 250, 125],
            [
                [921.2852],
                [50.4314, 104.2676, 245.5130, 450.5856, 558.9485],
                [49.7372, 67.1302, 112.7626, 179.0157, 214.0247, 233.9544],
                [50.7118, 103.6320, 112.0713, 115.0968],
            ],
            use_stress=28,
            stress_unit="V",
        ),
    ),
    "nist-weibull": Example(
        "Wear-out (NIST)",
        "weibull",
        LifeTest([54, 187, 216, 240, 244, 335, 361, 373, 375, 386, 500], [True] * 10 + [False], [1] * 10 + [10]),
    ),
}


def names() -> tuple[str, ...]:
    """The names that `load` takes."""
    return tuple(EXAMPLES)


def load(name: str) -> Data:
    """Example data: "engine", "electronics", "components", "pumps", "voltage" or "nist-weibull".

    They come from Jiang and Feng (2024); Han (2006); the entropy-loss paper; Gaver and O'Muircheartaigh (1987),
    in thousands of hours (kh); Hu and Wu (2015); and the NIST/SEMATECH e-Handbook, section 8.4.1.3.

    >>> load("engine")
    <GroupedTest: 32 units, 0 failures, 35,600 h on test>
    """
    if name not in EXAMPLES:
        raise DataError(f"There is no example called {name!r}.", cure=f"Choose from {', '.join(map(repr, EXAMPLES))}.")
    return EXAMPLES[name].data


def __dir__() -> list[str]:
    return __all__
