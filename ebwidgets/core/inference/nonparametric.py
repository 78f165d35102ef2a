"""The reliability that the records show by themselves: Kaplan and Meier's estimate, or Turnbull's for inspections.

Both give each cell between two neighbouring ages a hazard, its failures over its units at risk. That allows for counts
and for late entry, which `scipy.stats.ecdf` does not. For inspections, Turnbull's iteration shares out each failure
among the cells in which it can have come.
"""

from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array, floats, thinned
from ..data.base import Records

_MOST_INSPECTION_AGES = 100
_MOST_ROUNDS = 3000


class Observed(NamedTuple):
    """At each age by which the estimate steps down."""

    time: Array
    reliability: Array
    """Among units that lived to the age `start`."""
    start: float
    """The first age at which any unit was watched."""
    is_inspected: bool


def observed_reliability(records: Records) -> Observed:
    is_inspected = bool(records.inspected.any())
    records = _on_few_ages(records) if is_inspected else records
    # An exact failure has a cell of its own, just before its time.
    last_good = np.where(records.failed & ~records.inspected, np.nextafter(records.time, -1), records.last_good)
    watched_from = np.where(records.entered > 0, records.entered, np.nextafter(0, -1))
    ages = np.minimum(watched_from, last_good), last_good, records.time
    edges, indices = np.unique(np.concatenate(ages), return_inverse=True)
    entered, left, right = indices.reshape(3, -1)
    failed, cells = records.failed, len(edges) - 1
    survivors = _summed_over(entered, left, records.count, cells)

    if is_inspected:
        # Probability can gather only in a cell that starts where a unit was seen and ends at a failure or an entry.
        can_fail = np.isin(np.arange(cells), left) & np.isin(np.arange(cells) + 1, np.append(right[failed], entered))
        spans, rows = np.unique([left[failed], right[failed]], axis=1, return_inverse=True)
        hazard = _turnbull(spans[0], spans[1], np.bincount(rows.ravel(), records.count[failed]), survivors, can_fail)
    else:
        failures = np.bincount(left[failed], records.count[failed], cells)
        hazard = failures / np.maximum(survivors + failures, 1)
    reliability = np.cumprod(1 - hazard)
    drops = -np.diff(reliability, prepend=1)
    steps = drops > (1e-4 * drops.max() if is_inspected else 0)
    return Observed(edges[1:][steps], reliability[steps], float(records.entered.min()), is_inspected)


def _summed_over(first: Array, end: Array, weights: Array, cells: int) -> Array:
    """For each cell, the weights of the rows whose cells, from `first` up to `end`, include it."""
    return floats(np.cumsum(np.bincount(first, weights, cells + 1) - np.bincount(end, weights, cells + 1))[:-1])


def _turnbull(left: Array, right: Array, failures: Array, survivors: Array, can_fail: Array) -> Array:
    cells = len(survivors)
    hazard = can_fail / (can_fail.sum() + 1)
    for _ in range(_MOST_ROUNDS):
        reliability = np.append(1, np.cumprod(1 - hazard))
        weights = failures / np.maximum(reliability[left] - reliability[right], 1e-300)
        reaching = reliability[:-1] * _summed_over(left, right, weights, cells)
        at_risk = survivors + reaching - _summed_over(left, right, weights * reliability[right], cells)
        previous, hazard = hazard, np.clip(hazard * reaching / np.maximum(at_risk, 1e-9), 0, 1 - 1e-12)
        if np.abs(hazard - previous).max() < 1e-8:
            break
    return floats(hazard)


def _on_few_ages(records: Records) -> Records:
    """Each span is widened to the nearest of a few ages. That keeps the iteration quick, and says nothing untrue."""
    ages = np.unique([records.entered, records.last_good, records.time])
    if len(ages) <= _MOST_INSPECTION_AGES:
        return records
    ages = thinned(ages, _MOST_INSPECTION_AGES)
    last_good, entered = (ages[np.searchsorted(ages, x, "right") - 1] for x in (records.last_good, records.entered))
    time = np.where(records.failed, ages[np.searchsorted(ages, records.time)], last_good)
    return Records(time, records.failed, records.count, last_good, entered)
