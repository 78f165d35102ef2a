"""The forest plot of past tests: each alone, and drawn toward the rest."""

import numpy as np

from ..core.basics.arrays import Array, floats
from ..core.basics.formats import counted
from ..core.decisions import sources
from ..core.priors.conjugate import conjugate_of, origin_of
from ..core.priors.past_tests import PastTests
from ..snapshot import Snapshot
from .chart import Chart, Scale, Series, named_rows
from .densities import rate_label

_MOST_TESTS = 30
_LEVEL, _APART = 0.9, 0.17


def _marks(label: str, found: sources.Intervals, rows: Array, x: Scale, colour: str) -> list[Series]:
    """A rate of 0 has no place on a log scale. Its line runs to the edge."""
    series = []
    for (lower, middle, upper), row in zip(np.transpose(found), rows, strict=True):
        said = f"{label}: {x.text(middle)}, from {x.text(lower)} to {x.text(upper)}"
        series.append(Series("", np.clip([lower, upper], x.low, x.high), floats([row, row]), colour, names=[said]))
    shown = found.middle >= x.low
    return [*series, Series(label, found.middle[shown], rows[shown], colour, "points")]


def forest_chart(snapshot: Snapshot) -> Chart:
    prior, every = conjugate_of(snapshot.prior), origin_of(snapshot.prior)
    assert isinstance(every, PastTests)
    tests = every._replace(failures=every.failures[:_MOST_TESTS], sizes=every.sizes[:_MOST_TESTS])
    alone, shrunk = sources.alone(prior, tests, _LEVEL), sources.shrunk(prior, tests, _LEVEL)
    said = ["Dots are estimates, and lines are 90% intervals. The last row is what the prior expects of a new test."]
    if snapshot.model.counts_units:
        x = Scale.around("Reliability", [*alone, *shrunk], count=4)
    else:
        least = np.maximum(shrunk.lower, shrunk.middle / 30)
        x = Scale.around(rate_label(snapshot), [alone.middle, alone.upper, least, shrunk.upper], "log", 4)
        zeros = int(np.sum(alone.middle < x.low))
        said += [f"{counted(zeros, 'test')} had no failure: a rate of 0 is off this scale."] * bool(zeros)
    said += [f"These are the first {_MOST_TESTS} of {len(every.failures):,}."] * (tests != every)
    rows = np.arange(len(tests.failures), -1, -1.0)
    series = [
        *_marks("Alone", alone, rows[:-1] + _APART, x, "orange"),
        *_marks("With the rest", shrunk, rows - _APART * (rows > 0), x, "blue"),
    ]
    names = ["New", *(f"Test {number}" for number in range(len(tests.failures), 0, -1))]
    return Chart(x, named_rows("Past test", names), series, " ".join(said))
