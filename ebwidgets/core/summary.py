"""An estimate's figures as a DataFrame, as text and as HTML."""

from collections.abc import Iterator
from html import escape
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .errors import EstimationError
from .figures import METHODS
from .formats import percent
from .values import floats, thinned

if TYPE_CHECKING:
    import pandas as pd

    from .estimate import Estimate

_MOST_TIMES = 12


class Row(NamedTuple):
    quantity: str
    at: float | None
    estimate: float
    lower: float
    upper: float
    unit: str


class Summary:
    def __init__(self, result: "Estimate", level: float = 0.9, side: str = "two-sided", at: ArrayLike | None = None):
        self._result, self._level = result, level
        self.rows = [row for quantity in result.model.quantities for row in self._rows(quantity, side, at)]

    def _times(self) -> ArrayLike:
        steps = self._result.fit.steps
        if steps is None:
            return float(self._result.data.times.max())
        return thinned(steps, _MOST_TIMES)

    def _rows(self, quantity: str, side: str, times: ArrayLike | None) -> Iterator[Row]:
        figure, result = self._result.model.figure(quantity), self._result
        at = {"time": self._times() if times is None else times, "reliability": 0.9}.get(figure.argument)
        limits = result.limits(quantity, self._level, side, at)
        try:
            value = result.value(quantity, at)
        except EstimationError:
            value = np.full(np.shape(limits.lower), np.nan)  # It has limits but no mean.
        columns = (np.array(None) if at is None else floats(at), value, limits.lower, limits.upper)
        for argument, estimate, lower, upper in zip(*(np.ravel(x).tolist() for x in columns), strict=True):
            yield Row(quantity, argument, estimate, lower, upper, figure.unit_in(result.data.time_unit))

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(self.rows).astype({"at": float})

    def _title(self) -> str:
        result = self._result
        loss = "" if result.method == "mle" else f", {result.loss.label}"
        return f"{METHODS[result.method].label} estimate ({result.model.label}{loss}) from {result.data}"

    def _cells(self) -> list[list[str]]:
        level = percent(self._level)
        cells = [[f"{level} two-sided {METHODS[self._result.method].limit} limits", "Estimate", "Lower", "Upper"]]
        for row in self.rows:
            figure = self._result.model.figure(row.quantity)
            value = "none" if np.isnan(row.estimate) else figure.format(row.estimate, 4)
            limits = figure.format(row.lower, 4, "down"), figure.format(row.upper, 4, "up")
            cells.append([figure.heading(self._result.data.time_unit, row.at), value, *limits])
        return cells

    def text(self) -> str:
        cells = self._cells()
        first, *widths = (max(map(len, column)) for column in zip(*cells, strict=True))
        lines = ("  ".join([row[0].ljust(first), *map(str.rjust, row[1:], widths)]) for row in cells)
        return "\n".join([self._title(), *lines, *(f"Note: {note}" for note in self._result.notes)])

    def html(self) -> str:
        head, *body = ([escape(cell) for cell in row] for row in self._cells())
        rows = "".join(f"<tr><th>{row[0]}</th><td>{'</td><td>'.join(row[1:])}</td></tr>" for row in body)
        notes = "".join(f"<p><em>{escape(note)}</em></p>" for note in self._result.notes)
        table = f"<table><thead><tr><th>{'</th><th>'.join(head)}</th></tr></thead><tbody>{rows}</tbody></table>"
        return f"<div><p><strong>{escape(self._title())}</strong></p>{table}{notes}</div>"
