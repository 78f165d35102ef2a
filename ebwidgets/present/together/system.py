"""A system: its limit, the part that risks most, and the part whose testing would help most."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from scipy import special

from ...core.basics.arrays import Array, floats
from ...core.basics.formats import chance, counted, given, percent, probability, under_one
from ...core.basics.jobs import Job
from ...core.basics.notes import Note
from ...core.data.base import has_time
from ...core.decisions.together.structure import Chances, Gate
from ...core.decisions.together.system_risk import ACCURACY
from ...core.decisions.together.systems import Assembly
from ...review.joining import Part
from ..chart import Chart, Scale, Series, named_rows
from ..markup import Node, el, table
from .diagram import Diagram, laid_out
from .finding import Finding, Headline

_MOST_BARS = 12


def _limit_in_words(reliability: float, digits: int = 3) -> str:
    return probability(under_one(reliability), digits, "down")


class SystemFinding(Finding):
    title = "System"

    def __init__(
        self,
        gate: Gate,
        parts: Sequence[Part],
        time: float,
        level: float,
        required: float | None,
        survivors: int | None,
    ) -> None:
        """`survivors` are the further units with which to judge each part's testing."""
        self.parts, self.time, self.level, self._gate = parts, time, level, gate
        self.views = {"shares": "Shares of the risk"}
        assembly = Assembly(gate, [part.member for part in parts])
        unit = assembly.time_unit
        self._when = f" at {given(time)} {unit}" if unit else ""
        with np.errstate(all="ignore"):
            self._risk, error = assembly.risk_at(time)
            log_odds, own_error = self._risk.quantile(level)
            self._shares, self._own_limits = self._risk.shares(), self._risk.limits_of_designs(level)
            self.verdict = self._verdict(required, float(special.expit(-log_odds)))
        self._log_odds, self._error = float(log_odds), error + own_error
        self.survivors = survivors or self._usual_survivors()
        limit, kind = _limit_in_words(special.expit(-log_odds)), f"({percent(level)} Bayesian lower limit)"
        self.headline = Headline(f"System reliability{self._when}", "is at least", limit, kind)
        mean = probability(under_one(self._risk.mean))
        self.sentences = [f"The system's mean reliability is {mean}.", *self._where_to_work(unit)]
        if required is not None:
            self.sentences.insert(0, self._on_the_requirement(required))

    def _on_the_requirement(self, required: float) -> str:
        said = f"The requirement, {given(required)}, is {self.verdict}"
        if self.verdict != "shown":
            return f"{said}."
        ceiling, name = min((self._from_data_alone(index), part.name) for index, part in enumerate(self.parts))
        self.needs_prior = ceiling < required
        reason = f" only with the prior: the data on {name} alone would hold it to {_limit_in_words(ceiling)}"
        return f"{said}{reason * self.needs_prior}."

    def _from_data_alone(self, index: int) -> float:
        """The system's classical limit, if every other part were perfect. 1 if this part has none."""
        limit = self.parts[index].classical_limit(self.time, self.level)
        works = [1.0 if each != index or limit is None else limit for each in range(len(self.parts))]
        return float(self._gate.chances([Chances(floats(1 - x), floats(x)) for x in works]).works)

    def _verdict(self, required: float | None, limit: float) -> str | None:
        if required is None:
            return None
        if limit >= required:
            return "shown"
        return "refuted" if special.expit(-self._risk.quantile(1 - self.level).value) < required else "not shown"

    def _usual_survivors(self) -> int:
        """About as many as could move the riskiest part's limit, and still be likely to pass."""
        risk = max(1 - self._own_limits[int(np.argmax(self._shares))], 1e-9)
        return int(float(f"{1 / risk:.1g}"))

    @cached_property
    def _after_testing(self) -> Array:
        with np.errstate(all="ignore"):
            return floats(special.expit(-self._log_odds - self._risk.after_survivors(self.level, self.survivors)))

    def _where_to_work(self, unit: str) -> Iterator[str]:
        if len(self.parts) == 1:
            return
        worst, best = int(np.argmax(self._shares)), int(np.argmax(self._after_testing))
        if np.ptp(self._shares) < 1e-6:
            yield "No part contributes more to failure than another."
        else:
            name, gone = self.parts[worst].name, chance(self._shares[worst])
            yield f"{name} contributes most to failure: if it never failed, {gone} of the risk would go."
        test = counted(self.survivors, "more unit")
        test += f" for {given(self.time)} {unit}" if has_time(self.parts[best].own.data) else ""
        reached = _limit_in_words(self._after_testing[best])
        yield f"Testing {self.parts[best].name} helps most: {test}, with no failure, would give about {reached}."

    def own_notes(self) -> Iterator[Note]:
        if self._error > ACCURACY:
            yield Note("inexact", f"The system's risk is accurate only to about {percent(self._error, 1)} of itself.")

    def diagram(self) -> Diagram:
        names, values = [part.name for part in self.parts], [f"≥ {_limit_in_words(x)}" for x in self._own_limits]
        caption = (
            f"Each block has one unit's {percent(self.level)} lower limit. Its bar is its design's share of the risk."
        )
        return Diagram(laid_out(self._gate), names, values, self._shares.tolist(), caption)

    def table(self) -> Node:
        units = list(self._gate.units())

        def row(index: int) -> Node:
            part = self.parts[index]
            name = part.name + (
                f"\N{NO-BREAK SPACE}×\N{NO-BREAK SPACE}{units.count(index)}" if units.count(index) > 1 else ""
            )
            limits = (_limit_in_words(x[index]) for x in (self._own_limits, self._after_testing))
            cells = (el("td", text) for text in (next(limits), chance(self._shares[index]), next(limits)))
            return el("tr", el("th", name, scope="row"), el("td", self.basis(part), cls="eb-reason"), *cells)

        head = ["Part", "Rests on", "Own limit", "Share of the risk", f"System, after {self.survivors:,} more pass"]
        return table(head, map(row, np.argsort(-self._shares, kind="stable").tolist()), cls="eb-parts")

    def chart(self, view: str) -> Job[Chart]:
        yield 0.0
        order = np.argsort(-self._shares, kind="stable")[:_MOST_BARS][::-1]
        series = [
            Series(
                "", floats([0, self._shares[i]]), floats([row, row]), "orange", "bar", names=[chance(self._shares[i])]
            )
            for row, i in enumerate(order)
        ]
        x = Scale.around("Risk that would go if the part never failed", [0, self._shares], "percent")
        return Chart(x, named_rows("Part", [self.parts[i].name for i in order]), series)
