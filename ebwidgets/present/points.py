"""The data as points on a chart."""

from typing import NamedTuple

import numpy as np

from ..core.basics.arrays import Array, thinned
from ..core.basics.formats import counted, given
from ..core.data.base import Data, has_records, records_of
from ..core.data.memory import remembered
from ..core.estimate import Estimate
from ..core.inference.nonparametric import observed_reliability
from .chart import Series

_MOST_POINTS = 120
_MOST_TICKS = 60


class Points(NamedTuple):
    label: str
    time: Array
    reliability: Array
    caption: str = ""


def data_points(result: Estimate, data: Data, *, mid_step: bool = False) -> Points:
    """With `mid_step`, an exact failure is at the middle of its step, as on probability paper, which has no 100%."""
    if not data.total_failures or not has_records(data):
        return Points("", np.zeros(0), np.zeros(0))
    observed = remembered(data, observed_reliability, lambda: observed_reliability(records_of(data)))
    reliability, caption = observed.reliability, ""
    if mid_step and not observed.is_inspected:
        reliability = (reliability + np.append(1, reliability[:-1])) / 2
    if observed.start:
        reliability = reliability * result.reliability(observed.start)
        start = f"{given(observed.start)} {data.time_unit}"
        caption = f"No unit was watched before {start}, so the points start from the fit there."
    # The first failures matter most, so they are all kept.
    rows = np.arange(len(reliability))
    rows = np.union1d(rows[: _MOST_POINTS // 4], thinned(rows, _MOST_POINTS))
    label = "Data (Turnbull)" if observed.is_inspected else "Data (Kaplan–Meier)"
    return Points(label, observed.time[rows], reliability[rows], caption)


def as_series(points: Points) -> list[Series]:
    return [Series(points.label, points.time, points.reliability, "orange", "points")] if len(points.time) else []


def suspension_ticks(data: Data, height: float) -> list[Series]:
    """Where units were last seen working, along an edge of the chart."""
    if not has_records(data):
        return []
    times, counts = remembered(data, suspension_ticks, lambda: _suspensions(data))
    names = [f"{counted(count, 'unit')} still working" for count in counts]
    return [Series("Suspensions", times, np.full(len(times), height), "orange", "ticks", names=names)] if names else []


def _suspensions(data: Data) -> tuple[Array, Array]:
    records = records_of(data)
    times, rows = np.unique(records.time[~records.failed], return_inverse=True)
    shown = thinned(np.arange(len(times)), _MOST_TICKS) if len(times) else np.zeros(0, int)
    return times[shown], np.bincount(rows, records.count[~records.failed])[shown]
