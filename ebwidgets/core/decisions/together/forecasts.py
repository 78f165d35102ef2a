"""How many of the units now working will fail."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ...basics.arguments import finite, positive
from ...basics.arrays import Array, Numbers, floats, plain
from ...basics.errors import Cure, EstimationError
from ...basics.formats import brief, counted, given, percent
from ...basics.notes import Note
from ...data.accelerated import StressedData
from ...data.base import has_time, longest_time
from ...estimate import Estimate, fit_of
from ...models.figures import Figure
from ...models.limits import Limits, limits_from
from ...models.lives import Lives
from ...numerics.approx import Approx
from ...numerics.scores import SCORES, weights_of
from .counts import exact_cdf, frequencies_for, nearly_exact_cdf
from .fleet import Fleet
from .joining import checked_estimate, has_constant_rate

_FOR_A_POSTERIOR, _FOR_A_FIT = map(np.polynomial.legendre.leggauss, (40, 1))
_DEVIATIONS = 6.0
"""Of the count, given the parameters. Further from k than that, its cdf at k is 0 or 1."""
_FARTHEST_SCORE = 6.0
_TOLERANCE, _PICTURE_TOLERANCE, _ACCURACY = 5e-5, 0.02, 1e-3
_MOST_EXACT_TERMS = 2_000_000
_MOST_FAILURES = 1e15


@dataclass(frozen=True, repr=False, eq=False)
class Forecast:
    """What `forecast` returns: the distribution of a number of failures."""

    _estimate: Estimate
    _fleet: Fleet
    _horizon: float
    _replacement: bool
    _lives: Lives
    _tolerance: float = _TOLERANCE

    def _risks(self, values: Array, fleet: Fleet) -> Array:
        """A unit's chance of failing or, with replacement, the failures expected in its place."""
        hazards = self._lives.hazards(values, fleet.ages, self._horizon)
        return np.minimum(hazards, 1e100) if self._replacement else -np.expm1(-hazards)

    @cached_property
    def _means(self) -> Array:
        """Of the count, for each row of the lives and each score."""
        fleet = self._fleet.condensed
        with np.errstate(all="ignore"):
            return floats(self._risks(self._lives.quantiles.values, fleet) @ fleet.counts)

    @cached_property
    def mean(self) -> float:
        """The expected number of failures."""
        return float(self._lives.weights @ self._means @ weights_of(SCORES))

    def _score_with_mean(self, mean: float) -> Array:
        """In each row. Between scores the log of the mean is taken as straight, since only a window is wanted."""
        logs, target = np.log(np.maximum(self._means, 1e-300)), math.log(mean)
        cell = np.clip((logs < target).sum(axis=-1, keepdims=True) - 1, 0, len(SCORES) - 2)
        left, right = (np.take_along_axis(logs, column, axis=-1) for column in (cell, cell + 1))
        share = (target - left) / np.maximum(right - left, 1e-300)
        return floats(np.clip(SCORES[cell] + share * (SCORES[1] - SCORES[0]), -_FARTHEST_SCORE, _FARTHEST_SCORE))

    def _window(self, k: int) -> tuple[Array, Array]:
        """The scores between which the count can fall on either side of k. In a large fleet they are very close."""
        reach = _DEVIATIONS * math.sqrt(k + 1)
        low = self._score_with_mean(max(k - reach, 1e-7 ** (1 / (k + 1)) * (k + 1) / 3))
        high = self._score_with_mean(k + reach + _DEVIATIONS**2 / 3)
        fleet, slack = self._fleet.condensed, floats(0.002)
        while True:
            ends = np.clip(np.hstack([low - slack, high + slack]), -_FARTHEST_SCORE, _FARTHEST_SCORE)
            means = self._risks(self._lives.quantiles.at(ends), fleet) @ fleet.counts
            is_clear = (means - k) * [-1, 1] >= [min(0.9 * reach, 0.6 * k - 0.01), 0.9 * reach]
            is_short = ~(is_clear | (ends * [-1, 1] >= _FARTHEST_SCORE)).all(axis=-1, keepdims=True)
            if not is_short.any():
                return ends[:, :1], ends[:, 1:]
            slack = np.where(is_short, 3 * slack, slack)

    def _cdf(self, k: int) -> Approx:
        if k < 0 or (k >= self._fleet.units and not self._replacement):
            return Approx(floats(k >= 0))
        low, high = self._window(k)
        points, weights = _FOR_A_FIT if self._estimate.method == "mle" else _FOR_A_POSTERIOR
        scores = low + (high - low) * (points + 1) / 2
        weights = weights * np.exp(-(scores**2) / 2)
        below, above = np.where(low > -_FARTHEST_SCORE, special.ndtr(low), 0), special.ndtr(-high)
        above = np.where(high < _FARTHEST_SCORE, above, 0)
        weights *= (1 - below - above) / weights.sum(axis=-1, keepdims=True) * self._lives.weights[:, None]
        values, fleet = self._lives.quantiles.at(scores), self._fleet.condensed
        risks = self._risks(values, fleet).reshape(weights.size, -1)
        if self._replacement:
            inside = Approx(weights.ravel() @ special.pdtr(k, risks @ fleet.counts))
        else:
            inside = self._mixed_cdf(k, weights.ravel(), risks, values)
        return Approx(np.clip(self._lives.weights @ below.ravel() + inside.value, 0, 1), inside.error)

    def _mixed_cdf(self, k: int, weights: Array, risks: Array, values: Array) -> Approx:
        """Where the quick cdf's error would count, and as far as the work allows, the exact one takes its place."""
        fleet = self._fleet
        cdf, errors = nearly_exact_cdf(k, risks, fleet.condensed.counts)
        order = np.argsort(weights * errors)
        doubtful = order[np.cumsum((weights * errors)[order]) > self._tolerance]
        if len(doubtful):
            variance = float(((risks * (1 - risks))[doubtful] @ fleet.condensed.counts).max())
            affordable = 2 * _MOST_EXACT_TERMS // (len(fleet.ages) * frequencies_for(variance, fleet.units))
            doubtful = doubtful[max(len(doubtful) - affordable, 0) :]
        if len(doubtful):
            rows, columns = np.divmod(doubtful, values.shape[1])
            hazards = self._lives.of_rows(rows).hazards(values[rows, columns, None], fleet.ages, self._horizon)
            cdf[doubtful], errors[doubtful] = exact_cdf(k, -np.expm1(-hazards[:, 0]), fleet.counts), 0
        return Approx(weights @ cdf, float(weights @ errors))

    @cached_property
    def _known(self) -> dict[int, Approx]:
        return {}

    def _at_most(self, k: int) -> float:
        if k not in self._known:
            with np.errstate(all="ignore"):
                self._known[k] = self._cdf(k)
        return float(self._known[k].value)

    @property
    def _error(self) -> float:
        return max([self._lives.error, *(known.error for known in tuple(self._known.values()))])

    def cdf(self, k: ArrayLike) -> Numbers:
        """The chance of `k` failures or fewer, which is the chance that `k` spares are enough."""
        each = np.asarray(k, dtype=object)
        return plain(floats([self._at_most(math.floor(finite("k", x))) for x in each.flat]).reshape(each.shape))

    def _rough_quantile(self, p: float) -> float:
        """Of the mean given the parameters, moved by the scatter of the count around it."""
        weights = (self._lives.weights[:, None] * weights_of(SCORES)).ravel()
        order = np.argsort(self._means, axis=None)
        below = np.cumsum(weights[order]) - weights[order] / 2
        middle, end = np.interp([0.5, p], below, self._means.ravel()[order])
        scatter = end if self._replacement else end * max(1 - end / self._fleet.units, 0)
        return float(middle + np.sign(p - 0.5) * math.sqrt((end - middle) ** 2 + special.ndtri(p) ** 2 * scatter))

    def _quantile(self, p: float) -> float:
        guess = round(min(max(self._rough_quantile(p), 0), _MOST_FAILURES))
        return _least(self._at_most, p - 1e-12, guess)

    def limits(self, level: ArrayLike = 0.9, side: str = "two-sided") -> Limits:
        """In whole failures. Each is the least number whose cdf reaches its tail's level.

        The upper one-sided limit is the number of spares that is enough with the chance `level`.
        """

        def quantiles(p: Array) -> Approx:
            return Approx(floats([self._quantile(each) for each in p.flat]).reshape(p.shape), self._error)

        figure = Figure("Failures", high=math.inf if self._replacement else self._fleet.units, is_whole=True)
        kind = "plug-in prediction" if self._estimate.method == "mle" else "Bayesian prediction"
        return limits_from(quantiles, level, side, figure, _ACCURACY, kind)

    def _own_notes(self) -> Iterator[Note]:
        data = self._estimate.data
        if self._estimate.method == "mle":
            text = "The fitted values are plugged in as if they were known, so these limits are too narrow."
            yield Note(
                "plug-in", f"{text} A Bayesian estimate, such as one with Jeffreys' prior, allows for the doubt."
            )
        oldest = float(self._fleet.ages.max()) + self._horizon
        if has_time(data) and not isinstance(data, StressedData) and oldest > 2 * longest_time(data):
            reach = f"{brief(oldest, 4)} {data.time_unit}, {brief(oldest / longest_time(data), 2)} times"
            yield Note(
                "extrapolation",
                f"The oldest units reach {reach} the longest time in the data. The model alone carries them there.",
            )
        if self._error > _ACCURACY:
            yield Note("inexact", f"The chances are accurate only to about {self._error:.0e} here.")

    @property
    def notes(self) -> tuple[Note, ...]:
        """What to know before quoting it, with the estimate's own."""
        return (*self._own_notes(), *self._estimate.notes)

    def __repr__(self) -> str:
        data, (lower, upper) = self._estimate.data, self.limits()
        when = f" in the next {given(self._horizon)} {data.time_unit}" if has_time(data) else ""
        expected = f"Among {counted(self._fleet.units, 'unit')}, expect {counted(self.mean, 'failure')}{when}"
        return " ".join([f"{expected}: {lower:,.0f} to {upper:,.0f}, at {percent(0.9)}.", *self._own_notes()])


def _least(cdf: Callable[[int], float], p: float, guess: int) -> float:
    """The least whole number at which a cdf reaches p. Each value is costly, so a secant on normal scores leads."""
    low, high, step = -1, math.inf, max(round(0.01 * guess), 1)
    k, last = guess, None
    for turn in range(400):
        miss = float(special.ndtri(np.clip(cdf(k), 1e-12, 1 - 1e-12)) - special.ndtri(p))
        low, high = (k, high) if cdf(k) < p else (low, k)
        if high - low <= 1 or low > _MOST_FAILURES:
            break
        if last and last[1] != miss and turn % 4 != 3:
            aim = k - miss * (k - last[0]) / (miss - last[1])
        else:
            aim = (low + high) / 2 if last and high < math.inf else k + (step if low == k else -step)
        last, step = (k, miss), 8 * step
        k = int(max(min(math.ceil(min(aim, 100.0 * (k + 1))), high - 1), low + 1))
    return high


def checked_replacement(replacement: object, *, has_constant_rate: bool) -> bool:
    if not isinstance(replacement, bool | np.bool_):
        raise EstimationError(f"replacement must be True or False, not {replacement!r}.", "replacement")
    if replacement and not has_constant_rate:
        raise EstimationError(
            "Replacement can be forecast only for a constant rate, under which a new unit is like an old one.",
            "replacement",
            Cure("Use the exponential model, or leave replacement out."),
        )
    return bool(replacement)


def forecast_for(result: Estimate, horizon: float, fleet: Fleet, *, replacement: bool) -> Forecast:
    replacement = checked_replacement(replacement, has_constant_rate=has_constant_rate(result))
    with np.errstate(all="ignore"):
        return Forecast(result, fleet, horizon, replacement, fit_of(result).lives(fleet.ages, horizon))


def band_at(predicted: Forecast, horizon: float, level: float) -> tuple[float, float, float]:
    """The lower limit, the mean and the upper limit at another horizon, to the accuracy of a picture."""
    with np.errstate(all="ignore"):
        lives = fit_of(predicted._estimate).rough.lives(predicted._fleet.ages, horizon)
    rough = replace(predicted, _horizon=horizon, _lives=lives, _tolerance=_PICTURE_TOLERANCE)
    lower, upper = rough.limits(level)
    return lower, rough.mean, upper


def own_notes(predicted: Forecast) -> tuple[Note, ...]:
    """Without the estimate's."""
    return tuple(predicted._own_notes())


def forecast(
    fit: Estimate,
    horizon: float,
    *,
    ages: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    replacement: bool = False,
) -> Forecast:
    """How many of the units now working fail in the next `horizon`.

    Parameters
    ----------
    fit : estimate
        Under "mle" the fitted values are plugged in, and a note says that the limits are too narrow.
    horizon : float
        The time that each unit is to run.
    ages, counts : array_like, optional
        The units' ages now, and how many there are of each: one, by default. With only `counts` they are new.
        With neither, they are the survivors in the data.
    replacement : bool
        Whether a failed unit is replaced, and its place can fail again. It needs a constant rate.

    Examples
    --------
    >>> import ebwidgets as eb
    >>> fit = eb.estimate(eb.GroupedTest([8500], 1, 2, replacement=True), eb.GammaPrior.jeffreys(), "bayes")
    >>> eb.forecast(fit, 50, counts=400, replacement=True).limits(0.95, "upper")
    Failures: at most 14 (95% Bayesian prediction)
    """
    result, horizon = checked_estimate(fit, "fit", "fit"), positive("horizon", horizon)
    if ages is None and counts is None:
        fleet = Fleet.surviving(result.data)
    else:
        fleet = Fleet.of(0 if ages is None else ages, 1 if counts is None else counts)
    return forecast_for(result, horizon, fleet, replacement=replacement)
