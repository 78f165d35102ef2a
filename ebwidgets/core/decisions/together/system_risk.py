"""The posterior of a system's chance of failure at one time.

Each design's risk is a rising function of a normal score, and the scores are independent.
"""

import itertools
import math
from collections import Counter
from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np
from scipy import special

from ...basics.arrays import Array, floats
from ...numerics.approx import Approx
from ...numerics.gauss import gauss_rule
from ...numerics.scores import FINE_SCORES, weights_of
from .structure import Chances, Gate

ACCURACY = 2e-3
"""Of a limit, relative to 1 − R."""
_SETS = 8
"""Of independent points, whose scatter gives the error."""
_PILOT_POINTS, _FIRST_POINTS, _MOST_TERMS = 32, 256, 3_000_000
_MOST_EXACT_POINTS, _ROUGH_POINTS = 2**16, 2**13
_MOST_GAUSS_POINTS = 48
_FARTHEST_SCORE = 9.0
_NUDGE = 0.02
_LEAST_LOG_ODDS = -39
"""Under this, a reliability has no digits left for the risk."""


@lru_cache(maxsize=12)
def _uniform_points(dimensions: int, count: int, sets: int = 1) -> Array:
    """Richtmyer's evenly spread points, a row for each dimension, with a random shift for each set.

    They serve as well here as Sobol' points, whose module takes 44 MB. The seed is fixed, so a call gives one answer.
    """
    primes = (n for n in itertools.count(2) if all(n % divisor for divisor in range(2, math.isqrt(n) + 1)))
    steps = np.sqrt(list(itertools.islice(primes, dimensions)))
    shifts = np.random.default_rng(0).random((dimensions, sets, 1))
    points = (steps[:, None, None] * np.arange(count) + shifts) % 1
    folded = np.abs(2 * points - 1)  # So that an integrand is the same at both ends.
    return floats(np.clip(folded, 2.0**-31, 1 - 2.0**-31).reshape(dimensions, -1))


def _looked_up(table: Array, cell: Array, share: Array) -> Array:
    left = table.take(cell)
    return floats(left + share * (table.take(cell + 1) - left))


class SystemRisk:
    def __init__(self, gate: Gate, log_hazards: Sequence[Array]) -> None:
        """Each design's ln H is at `FINE_SCORES`."""
        self._gate, self._log_hazards = gate, log_hazards
        self._tables = list(map(Chances.of, log_hazards))

    # --- The mean. It is a polynomial in each design's reliability, of the degree that is its number of units.

    @cached_property
    def _rules(self) -> list[tuple[Array, Array]]:
        """For each design, the fewest chances of failure, and their weights, that make that polynomial exact."""
        units, weights = Counter(self._gate.units()), weights_of(FINE_SCORES)
        sizes = (min(units[design] // 2 + 1, _MOST_GAUSS_POINTS) for design in range(len(self._tables)))
        return [gauss_rule(table.fails, weights, size)[:2] for table, size in zip(self._tables, sizes, strict=True)]

    def _mean_points(self, most: int) -> tuple[list[Chances], Array]:
        """Every combination of those or, if there are too many, an even sample of them."""
        sizes = [len(weights) for _, weights in self._rules]
        chosen: Sequence[Array]
        if math.prod(sizes) <= most:
            strides = np.cumprod([1, *sizes])
            chosen = [np.arange(strides[-1]) // stride % size for stride, size in zip(strides, sizes, strict=False)]
            weights = np.prod([own[rows] for (_, own), rows in zip(self._rules, chosen, strict=True)], axis=0)
        else:
            pairs = zip(self._rules, _uniform_points(len(sizes), most), strict=True)
            chosen = [np.searchsorted(np.cumsum(own)[:-1], points) for (_, own), points in pairs]
            weights = np.full(most, 1 / most)
        fails = (points[rows] for (points, _), rows in zip(self._rules, chosen, strict=True))
        return [Chances(each, 1 - each) for each in fails], weights

    @cached_property
    def mean(self) -> float:
        """Of the reliability."""
        designs, weights = self._mean_points(_MOST_EXACT_POINTS)
        fails, works = (float(weights @ chance) for chance in self._gate.chances(designs))
        return 1 - fails if fails < 0.5 else works

    def limits_of_designs(self, level: float) -> Array:
        """The lower limit on one unit's reliability, for each."""
        return floats([self._chances_at(table, special.ndtri([level])).works[0] for table in self._tables])

    def shares(self) -> Array:
        """For each design, the share of the system's mean risk that would go if its units never failed."""
        designs, weights = self._mean_points(_ROUGH_POINTS)
        perfect = Chances(floats(0), floats(1))

        def risk(without: int | None) -> float:
            chances = self._gate.chances([perfect if i == without else each for i, each in enumerate(designs)])
            return float(np.sum(weights * chances.fails))

        whole = risk(None)
        return floats([1 - risk(design) / whole if whole else 0 for design in range(len(designs))])

    # --- Quantiles, by line sampling. Along a direction in which every risk rises, the system's crosses a level once.
    # The chance of being below it is then a normal cdf on each line, which varies far less than a count of points.

    def _chances_at(self, table: Chances, scores: Array) -> Chances:
        position = np.clip((scores - FINE_SCORES[0]) / (FINE_SCORES[1] - FINE_SCORES[0]), 0, len(FINE_SCORES) - 1.0001)
        cell = position.astype(np.intp)
        return Chances(*(_looked_up(column, cell, position - cell) for column in table))

    def _log_odds(self, scores: Array) -> Array:
        return self._gate.chances(list(map(self._chances_at, self._tables, scores))).log_odds

    def _direction(self, score: float) -> Array:
        """Toward the likeliest way to reach a quantile, with some of every design in it."""
        size = len(self._tables)
        direction = np.full(size, 1 / math.sqrt(size))
        for _ in range(4):
            start, steps = score * direction[:, None], np.eye(size)
            rise = np.maximum(self._log_odds(start + steps) - self._log_odds(start - steps), 0) + 1e-300
            direction = direction + rise / rise.max() / np.linalg.norm(rise / rise.max())
            direction /= np.linalg.norm(direction)
        return direction

    def _on_lines(self, direction: Array, across: Array, log_odds: float, start: Array) -> tuple[Array, Array]:
        """Where each line reaches these odds, and how fast they rise there. Newton's method runs inside a bracket."""
        along, slope, moving = start.copy(), np.ones(len(start)), np.arange(len(start))
        low, high = np.full(len(start), -_FARTHEST_SCORE), np.full(len(start), _FARTHEST_SCORE)
        while len(moving):
            x, lines = along[moving], across[:, moving]
            here, ahead = (self._log_odds(lines + direction[:, None] * (x + nudge)) for nudge in (0, _NUDGE))
            slope[moving] = np.maximum((ahead - here) / _NUDGE, 1e-9)
            low[moving], high[moving] = np.where(here < log_odds, [x, high[moving]], [low[moving], x])
            step, width = (log_odds - here) / slope[moving], high[moving] - low[moving]
            is_inside = (x + step >= low[moving]) & (x + step <= high[moving]) & (np.abs(step) < 0.7 * width)
            along[moving] = np.where(is_inside, x + step, low[moving] + width / 2)
            moving = moving[~(is_inside & (np.abs(step) < _NUDGE)) & (width > _NUDGE / 10)]
        return along, slope

    def _solved(self, p: float, direction: Array, count: int, log_odds: float) -> tuple[float, float]:
        """The log odds at a quantile, from a start, and their standard error."""
        across = special.ndtri(_uniform_points(len(direction), count, _SETS))
        across -= direction[:, None] * (direction @ across)
        along = np.full(across.shape[1], special.ndtri(p))
        low, high = -700.0, 700.0
        for _ in range(60):
            along, slope = self._on_lines(direction, across, log_odds, along)
            below = special.ndtr(along).reshape(_SETS, -1).mean(axis=1)
            density = np.mean(np.exp(-along * along / 2) / slope) / math.sqrt(2 * math.pi)
            step = (p - below.mean()) / max(density, 1e-300)
            low, high = (log_odds, high) if below.mean() < p else (low, log_odds)
            if step**2 < 2e-4 * np.median(slope) or high - low < 1e-6:
                return float(np.clip(log_odds + step, low, high)), float(
                    below.std(ddof=1) / max(density, 1e-300) / _SETS**0.5
                )
            log_odds = log_odds + step if low < log_odds + step < high and abs(step) < 20 else (low + high) / 2
        return log_odds, math.inf

    def _sample(self) -> list[Chances]:
        scores = special.ndtri(_uniform_points(len(self._tables), _ROUGH_POINTS))
        return list(map(self._chances_at, self._tables, scores))

    @cached_property
    def _sampled_log_odds(self) -> Array:
        return self._gate.chances(self._sample()).log_odds

    def quantile(self, p: float) -> Approx:
        """Of the chance of failure, as its log odds. The error is three standard errors, relative to that chance."""
        if len(self._tables) == 1:
            return Approx(self._log_odds(special.ndtri([[p]]))[0])
        log_odds = float(np.quantile(self._sampled_log_odds, p))
        if not _LEAST_LOG_ODDS < log_odds < 600:
            return Approx(floats(log_odds))
        direction, count = self._direction(float(special.ndtri(p))), _FIRST_POINTS
        log_odds, _ = self._solved(p, direction, _PILOT_POINTS, log_odds)
        while True:
            log_odds, deviation = self._solved(p, direction, count, log_odds)
            error = 3 * deviation * float(special.expit(-log_odds))
            count *= 2 if error < 1.5 * ACCURACY else 4
            if error < 0.9 * ACCURACY or count * _SETS * len(direction) > _MOST_TERMS:
                return Approx(floats(log_odds), error)

    def after_survivors(self, p: float, survivors: float) -> Array:
        """Roughly how a quantile's log odds change, if so many more units of one design pass this mission."""
        designs, points = self._sample(), _uniform_points(len(self._tables), _ROUGH_POINTS)
        changes = []
        for index, logs in enumerate(self._log_hazards):
            weights = special.softmax(-(FINE_SCORES**2) / 2 - survivors * np.exp(np.minimum(logs, 600)))
            tested = Chances.of(np.interp(points[index], np.cumsum(weights) - weights / 2, logs))
            changes.append(
                np.quantile(self._gate.chances([*designs[:index], tested, *designs[index + 1 :]]).log_odds, p)
            )
        return floats(changes - np.quantile(self._sampled_log_odds, p))
