"""Example data, from the papers and from published sources."""

from typing import NamedTuple

from ..core.basics.errors import DataError
from ..core.data.accelerated import AcceleratedTest
from ..core.data.base import Data
from ..core.data.groups import GroupedTest
from ..core.data.records import LifeTest
from ..core.data.steps import StepStressTest

__all__ = ["load", "names"]


class Example(NamedTuple):
    title: str
    model: str
    data: Data


# Kilocycles to failure, with the number of specimens.
# fmt: off
_ALLOY_FAILURES = {
    94: 1, 96: 1, 99: 2, 104: 1, 108: 1, 112: 1, 114: 1, 117: 2, 118: 1, 121: 2, 123: 1, 129: 1, 131: 1, 133: 1,
    135: 1, 136: 1, 139: 2, 140: 1, 141: 2, 143: 1, 144: 1, 149: 2, 152: 1, 153: 1, 159: 4, 162: 1, 168: 2, 169: 1,
    170: 2, 171: 1, 172: 1, 173: 1, 176: 1, 177: 1, 180: 2, 184: 1, 187: 1, 188: 1, 189: 1, 190: 1, 196: 1, 197: 1,
    203: 1, 205: 1, 211: 1, 213: 1, 224: 1, 226: 1, 227: 1, 256: 1, 257: 1, 269: 1, 271: 1, 274: 1, 291: 1,
}
# Hours to failure at each temperature in °C, and the devices that were still working at 5,000 h.
_DEVICE_FAILURES = {
    10: [],
    40: [1298, 1390, 3187, 3241, 3261, 3313, 4501, 4568, 4841, 4982],
    60: [581, 925, 1432, 1586, 2452, 2734, 2772, 4106, 4674],
    80: [283, 361, 515, 638, 854, 1024, 1030, 1045, 1767, 1777, 1856, 1951, 1964, 2884],
}
_DEVICE_SURVIVORS = {10: 30, 40: 90, 60: 11, 80: 1}
# fmt: on


def _device_a() -> AcceleratedTest:
    rows = []
    for temperature, times in _DEVICE_FAILURES.items():
        rows += [(temperature, time, True, 1) for time in times]
        rows.append((temperature, 5000, False, _DEVICE_SURVIVORS[temperature]))
    stress, time, failed, count = zip(*rows, strict=True)
    return AcceleratedTest(LifeTest(time, failed, count), stress, use_stress=10, law="arrhenius", stress_unit="°C")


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
    "turbine-cracks": Example(
        "Turbine parts, inspected",
        "weibull",
        LifeTest(
            [186, 606, 902, 1077, 1209, 1377, 1592, 1932, 1932],
            [True] * 8 + [False],
            [5, 16, 12, 18, 18, 2, 6, 17, 73],
            last_good=[0, 186, 606, 902, 1077, 1209, 1377, 1592, None],
            time_unit="days",
        ),
    ),
    "alloy-fatigue": Example(
        "Alloy fatigue",
        "lognormal",
        LifeTest(
            [*_ALLOY_FAILURES, 300],
            [True] * len(_ALLOY_FAILURES) + [False],
            [*_ALLOY_FAILURES.values(), 5],
            time_unit="kcycles",
        ),
    ),
    "device-a": Example("Device A, in ovens", "accelerated-lognormal", _device_a()),
}


def names() -> tuple[str, ...]:
    """The names that `load` takes."""
    return tuple(EXAMPLES)


def load(name: str) -> Data:
    """Example data, by name.

    "engine"           Jiang and Feng (2024)
    "electronics"      Han (2006)
    "components"       The entropy-loss paper
    "pumps"            Gaver and O'Muircheartaigh (1987), in thousands of hours (kh)
    "voltage"          Hu and Wu (2015)
    "nist-weibull"     The NIST/SEMATECH e-Handbook, section 8.4.1.3
    "turbine-cracks"   Nelson (1982): 167 parts, inspected eight times
    "alloy-fatigue"    Alloy T7987, from Meeker and Escobar (1998)
    "device-a"         Hooper and Amster (1990), as in Meeker and Escobar (1998): 165 devices at four temperatures

    >>> load("engine")
    <GroupedTest: 32 units, 0 failures, 35,600 h on test>
    """
    if name not in EXAMPLES:
        raise DataError(f"There is no example called {name!r}.", cure=f"Choose from {', '.join(map(repr, EXAMPLES))}.")
    return EXAMPLES[name].data


def __dir__() -> list[str]:
    return __all__
