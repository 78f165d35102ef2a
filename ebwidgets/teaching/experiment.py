"""Simulated pass/fail tests, and what their limits do."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..core.basics.arrays import Array, floats, thinned
from ..core.basics.formats import counted, percent, probability
from ..core.basics.jobs import Job
from ..core.data.groups import GroupedTest
from ..core.models.figures import METHODS
from ..present.answer import limit_name
from ..present.chart import Chart, Scale, Series, horizontal
from ..present.limits import lines
from ..snapshot import Snapshot

_MOST_POINTS = 30


def trial(snapshot: Snapshot, units: int, failures: int) -> GroupedTest:
    return GroupedTest([snapshot.mission_time], [units], [failures], time_unit=snapshot.time_unit)


class Outcomes:
    """The limits that each outcome gives under one prior and one set of settings."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = replace(snapshot, data=None, quantity="reliability", problem="", estimates={})
        self._found: dict[tuple[int, int, str], tuple[float, float]] = {}

    def limits(self, units: Array, failures: Array, method: str) -> Job[Array]:
        """The lower limits and the upper ones."""
        keys = [(int(n), int(r), method) for n, r in np.broadcast(units, failures)]
        for index, key in enumerate(keys):
            if key not in self._found:
                yield index / len(keys)
                self._found[key] = replace(self.snapshot, data=trial(self.snapshot, *key[:2]), estimates={}).statement(
                    method
                )[1:]
        return floats([self._found[key] for key in keys]).T


def _truth(truth: float | None, x: Scale) -> list[Series]:
    return [] if truth is None else [horizontal(f"Truth, {probability(truth)}", truth, x)]


def progress_chart(outcomes: Outcomes, failed: Array, truth: float | None) -> Job[Chart]:
    """The limit after each unit."""
    snapshot, series = outcomes.snapshot, []
    units = np.arange(1, len(failed) + 1)
    # Points at round counts stay the same as units are added, so each is computed once.
    shown = np.union1d(units[(units <= 10) | (units % (len(units) // _MOST_POINTS + 1) == 0)], units[-1:])
    looks: Mapping[str, tuple[str, str]] = {
        "mle": ("Data alone", "orange"),
        snapshot.method: (limit_name(snapshot, snapshot.method), "blue"),
    }
    for method, (label, colour) in looks.items():
        limits = yield from outcomes.limits(shown, np.cumsum(failed)[shown - 1], method)
        series += lines(
            label,
            floats(shown),
            list(limits[: 1 + snapshot.two_sided]),
            colour,
            "dashed" if colour == "blue" else "dash_dotted",
        )
        series.append(Series("", floats(shown[-1:]), limits[0, -1:], colour, "points"))
    marks = floats(thinned(units[failed], 100))
    x = Scale.around("Units tested", [0, max(len(failed), 10)], count=5)
    failures = [Series("A failure", marks, np.full(len(marks), 0.04), "purple", "points")] if len(marks) else []
    return Chart(x, Scale("Reliability", 0, 1, count=4), [*series, *failures, *_truth(truth, x)])


def repeats_chart(outcomes: Outcomes, units: int, failures: Array, truth: float) -> Job[Chart]:
    """Each repeat's limit, and whether it missed."""
    snapshot, index = outcomes.snapshot, np.arange(1.0, len(failures) + 1)
    low, high = yield from outcomes.limits(np.array(units), failures, snapshot.method)
    classical_low, classical_high = yield from outcomes.limits(np.array(units), failures, "mle")
    missed, classical = (low > truth) | (high < truth), np.sum((classical_low > truth) | (classical_high < truth))
    x, series = Scale("Repeat", 0, len(failures) + 1, count=5), []
    for label, rows, colour in (("Held", ~missed, "blue"), ("Missed", missed, "orange")):
        far = high[rows] if snapshot.two_sided else np.where(missed, truth, low)[rows]
        stems = np.column_stack([low[rows], far, np.full(rows.sum(), np.nan)]).ravel()
        series += [
            Series("", np.repeat(index[rows], 3), stems, colour),
            Series(label, index[rows], low[rows], colour, "points"),
        ]
    caption = (
        f"In {len(failures)} tests of {counted(units, 'unit')}, {missed.sum()} of the {percent(snapshot.level)} "
        f"{METHODS[snapshot.method].limit} limits missed the truth."
    )
    caption += "" if snapshot.method == "mle" else f" Of the classical ones, {classical} missed."
    y = Scale.around("Limit on reliability", [low, truth, 1], count=4)
    return Chart(x, y, [*series, *_truth(truth, x)], caption)
