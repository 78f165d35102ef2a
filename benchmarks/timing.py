"""Timing two ways to do the same work."""

import time
from typing import NamedTuple

import numpy as np


class Row(NamedTuple):
    work: str
    ours: float
    peer: float
    """Seconds, like `ours`."""
    faster: float | None = None
    """The goal: so many times as fast as the peer."""
    within: float | None = None
    """Or at most so many times as slow."""
    budget: float | None = None
    """Or at most so many seconds."""
    remark: str = ""

    def __str__(self):
        ratio = self.peer / self.ours if self.faster else self.ours / self.peer
        if self.faster:
            goal, met = f"{ratio:,.0f}× as fast; goal {self.faster:,g}×", ratio >= self.faster
        elif self.within:
            goal, met = f"{ratio:.2f}× the time; goal {self.within:g}×", ratio <= self.within
        else:
            goal, met = f"{ratio:.1f}× the time; goal {1000 * self.budget:g} ms", self.ours <= self.budget
        times = " | ".join(f"{1000 * x:,.1f} ms" if x > 1e-3 else f"{1000 * x:.3f} ms" for x in (self.ours, self.peer))
        return f"| {self.work} | {times} | {goal} | {'met' if met else 'MISSED'}{self.remark and '; '}{self.remark} |"


def timed(function, *arguments):
    start = time.perf_counter()
    result = function(*arguments)
    return time.perf_counter() - start, result


def race(ours, peer, inputs, tolerance, absolute_tolerance=0):
    """Median times over fresh inputs, of which the first only warms up. The answers must agree."""
    times = []
    for given in inputs:
        (our_time, our_answer), (peer_time, peer_answer) = timed(ours, given), timed(peer, given)
        np.testing.assert_allclose(our_answer, peer_answer, rtol=tolerance, atol=absolute_tolerance)
        times.append((our_time, peer_time))
    return np.median(times[1:], axis=0)
