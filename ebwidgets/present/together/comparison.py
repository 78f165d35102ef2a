"""Two studies side by side."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...core.basics.arrays import floats
from ...core.basics.formats import chance, given, number, percent, probability, under_one
from ...core.basics.jobs import Job
from ...core.basics.notes import Note
from ...core.data.base import has_time
from ...core.decisions.together.comparison import compared
from ...core.decisions.together.joining import hazard_of, time_unit_of
from ...core.numerics.scores import FINE_SCORES
from ...review.joining import Part
from ..chart import LINE_STYLES, Chart, Scale, Series, vertical
from ..limits import OverTime
from ..markup import Node, el, table
from .finding import Finding, Headline

_COLOURS = ("orange", "blue")
_SCORES = np.linspace(-3.2, 3.6, 103)


class ComparisonFinding(Finding):
    title = "Comparison"

    def __init__(self, parts: Sequence[Part], time: float, level: float) -> None:
        self.parts, self.time, self.level = parts, time, level
        first, second = self._members = parts[0].member, parts[1].member
        found, self._unit = compared(self._members, time), time_unit_of(self._members, "")
        self.views = {"reliability": "Reliability", "risk": "Posteriors"} if self._unit else {"risk": "Posteriors"}
        self._when = f" at {given(time)} {self._unit}" if self._unit else ""
        self.headline = Headline(
            f"The chance that {second.name} is more reliable than {first.name}{self._when}",
            "is",
            chance(found.probability),
        )
        lower, upper = found.limits(level)
        ratio = f"{number(lower, 2, 'down')} to {number(upper, 2, 'up')}"
        better = second.name if upper < 1 else first.name if lower > 1 else ""
        outcome = (
            f"So {better} is the better, at that level."
            if better
            else "That takes in 1, so neither is shown to be better."
        )
        kind = f"{percent(level)} Bayesian limits"
        self.sentences = [f"The risk (−ln R) of {second.name} is {ratio} times that of {first.name} ({kind}).", outcome]

    def own_notes(self) -> Iterator[Note]:
        first, second = (part.joined for part in self.parts)
        if first.model is not second.model:
            yield Note("convention", "The two have different models, which can account for some of the difference.")

    def table(self) -> Node:
        def row(part: Part) -> Node:
            own = part.at(self.time, self.level).statement()
            texts = probability(under_one(own.estimate)), probability(under_one(own.lower), 3, "down")
            basis = el("td", self.basis(part), cls="eb-reason")
            return el("tr", el("th", part.name, scope="row"), basis, *(el("td", text) for text in texts))

        head = ["Study", "Rests on", "Estimate", f"{percent(self.level)} lower limit"]
        return table(head, map(row, self.parts), cls="eb-parts", aria_label=f"Reliability{self._when}")

    def chart(self, view: str) -> Job[Chart]:
        yield 0.0
        return self._over_time() if view == "reliability" else self._posteriors()

    def _over_time(self) -> Chart:
        studies = [part.at(self.time, self.level) for part in self.parts]
        curves = [OverTime(study) for study in studies]
        x = max(
            (each.scale for each, study in zip(curves, studies, strict=True) if has_time(study.data)),
            key=lambda s: s.high,
        )
        series = []
        for part, study, own, colour in zip(self.parts, studies, curves, _COLOURS, strict=True):
            if not (own.stepped and has_time(study.data)):
                own.times = own.x = np.linspace(0, x.high, 29)
                own.stepped = False
            series += [Series(part.name, own.x, own.estimate(study), colour)]
            series += [Series("", own.x, own.limits(study)[0], colour, "dashed")]
        y = Scale.around("Reliability", [1, *(one.y for one in series)], count=5)
        key = Series(f"{percent(self.level)} lower limits", floats([]), floats([]), "grey", "dashed")
        return Chart(x, y, [*series, key, vertical("Compared here", self.time, y)])

    def _posteriors(self) -> Chart:
        series = []
        for one, colour, style in zip(self._members, _COLOURS, LINE_STYLES[1::-1], strict=True):
            logs = np.interp(_SCORES, FINE_SCORES, hazard_of(one, self.time).logs.fine)
            with np.errstate(all="ignore"):
                risk = -np.expm1(-np.exp(logs))
                density = np.nan_to_num(np.exp(-(_SCORES**2) / 2) / np.gradient(np.log(risk)), posinf=0)
            series.append(Series(one.name, risk, density / (density.max() or 1), colour, style))
        # A tail toward no risk at all can go on for hundreds of decades.
        ends = [[max(one.x[20], one.x[-20] / 1e4), one.x[-8]] for one in series]
        x = Scale.around(f"Chance of failure{self._when.replace(' at ', ' by ', 1)}", ends, "log")
        inside = [one._replace(y=np.where((one.x >= x.low) & (one.x <= x.high), one.y, np.nan)) for one in series]
        return Chart(x, Scale("Relative density", 0, 1, count=4), inside, "The further left, the better.")
