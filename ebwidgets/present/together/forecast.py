"""A fleet's failures over a horizon, and the spares that they need."""

import math
from collections.abc import Iterator

import numpy as np

from ...core.basics.arrays import floats
from ...core.basics.errors import EstimationError
from ...core.basics.formats import brief, counted, given, percent, probability
from ...core.basics.jobs import Job
from ...core.basics.notes import Note
from ...core.data.base import has_time
from ...core.decisions.together.fleet import Fleet
from ...core.decisions.together.forecasts import band_at, forecast_for, own_notes
from ...review.joining import Part
from ..chart import Chart, Scale, Series, horizontal
from ..markup import Node, el, table
from .finding import Finding, Headline

_HORIZONS, _STOCKS, _EVERY_STOCK = 8, 16, 40
_USUAL_CHANCES = (0.5, 0.8, 0.9, 0.95, 0.99)


def _whole(count: float) -> str:
    return f"{count:,.0f}" if count < math.inf else "unbounded"


class ForecastFinding(Finding):
    title = "Forecast"

    def __init__(self, part: Part, fleet: Fleet, horizon: float, enough: float, *, replacement: bool) -> None:
        """`enough` is the chance of not running out."""
        study = part.joined
        self._forecast = forecast_for(study.estimate(), horizon, fleet, replacement=replacement)
        self.parts, self.level, self.time = [part], study.level, float(fleet.ages.max()) + horizon
        self._horizon, self._enough, self.fleet = horizon, enough, fleet
        self._unit = study.time_unit if has_time(study.data) else ""
        self.views = {"time": "Over time", "spares": "Spares"} if self._unit else {"spares": "Spares"}
        self._spares, (self._lower, self._upper) = self._spares_for(enough), self._forecast.limits(self.level)
        when = f" in the next {given(horizon)} {self._unit}" if self._unit else ""
        self.headline = Headline(
            f"Among {counted(fleet.units, 'unit')}{when},",
            "expect",
            counted(self._forecast.mean, "failure"),
            f"({_whole(self._lower)} to {_whole(self._upper)}, {percent(self.level)} prediction limits)",
        )
        stock = f"{_whole(self._spares)} spare{'s are' if self._spares != 1 else ' is'}"
        self.sentences = [
            f"For a {percent(enough)} chance of not running out, {stock} needed.",
            "A failed unit is replaced, and its place can fail again."
            if replacement
            else "Each unit fails once at most.",
            *self._plugged_in(part, fleet, replacement=replacement),
        ]

    def _plugged_in(self, part: Part, fleet: Fleet, *, replacement: bool) -> list[str]:
        """What a classical tool would say of a classical study."""
        if not part.is_classical or not part.own.checked_data().total_failures:
            return []
        try:
            fitted = forecast_for(part.own.estimate(), self._horizon, fleet, replacement=replacement)
        except EstimationError:
            return []
        return [f"The fitted values alone, with no doubt about them, would expect {brief(fitted.mean)}."]

    def _spares_for(self, enough: float) -> float:
        return float(self._forecast.limits(enough, "upper").upper)

    def own_notes(self) -> Iterator[Note]:
        """The study judges the extrapolation, in use."""
        return (note for note in own_notes(self._forecast) if note.kind != "extrapolation")

    def table(self) -> Node:
        def row(enough: float) -> Node:
            texts = percent(enough), _whole(self._spares_for(enough))
            return el("tr", *(el("td", text) for text in texts), cls="eb-current" if enough == self._enough else None)

        return table(["Chance of not running out", "Spares"], map(row, sorted({*_USUAL_CHANCES, self._enough})))

    def chart(self, view: str) -> Job[Chart]:
        return self._over_time() if view == "time" else self._by_stock()

    def _over_time(self) -> Job[Chart]:
        horizons, bands = np.linspace(0, self._horizon, _HORIZONS + 1), [(0.0, 0.0, 0.0)]
        for horizon in horizons[1:-1]:
            yield horizon / self._horizon
            bands.append(band_at(self._forecast, horizon, self.level))
        lower, mean, upper = floats([*bands, (self._lower, self._forecast.mean, self._upper)]).T
        series = [
            Series("", horizons, lower, top=upper),
            Series("Expected", horizons, mean),
            Series(f"{percent(self.level)} prediction limits", horizons, upper, style="dashed"),
            Series("", horizons, lower, style="dashed"),
            Series(f"Spares for {percent(self._enough)}", horizons[-1:], floats([self._spares]), "purple", "diamonds"),
        ]
        y = Scale.around("Failures", [0, 1, upper, mean, self._spares], count=int(min(max(upper[-1], 1), 5)))
        return Chart(Scale(f"From now ({self._unit})", 0, self._horizon), y, series)

    def _by_stock(self) -> Job[Chart]:
        ends = self._spares_for(min(0.1, self._enough)), min(self._spares_for(max(0.995, self._enough)) + 1, 1e15)
        count = _EVERY_STOCK if ends[1] - ends[0] < _EVERY_STOCK else _STOCKS
        stocks, chances = np.union1d(np.linspace(*ends, count).round(), [min(self._spares, 1e15)]), []
        for index, stock in enumerate(stocks):
            yield index / len(stocks)
            chances.append(self._forecast.cdf(stock))
        x = Scale.around("Spares", [stocks], count=int(min(np.ptp(stocks), 6)))
        names = [f"{_whole(stock)} spares, {probability(each)}" for stock, each in zip(stocks, chances, strict=True)]
        series = [
            Series("", stocks, floats(chances)),
            Series("Enough", stocks, floats(chances), style="points", names=names),
            horizontal("Wanted", self._enough, x),
        ]
        return Chart(x, Scale("Chance of not running out", 0, 1, "percent", 4), series)
