"""How a method behaves over repeated tests, by exact sums over their outcomes."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .errors import EstimationError
from .likelihood import Likelihood
from .losses import SQUARED
from .models import model_of
from .models.exponential import solve
from .models.pass_fail import Trials
from .numerics import log_beta
from .planning import EXACT_METHODS, ageing_of
from .priors import Prior
from .values import Array, batch, choice, chunks, floats, fraction, positive, whole

if TYPE_CHECKING:
    import pandas as pd

_MOST_OUTCOMES = 50_000


class Characteristics(NamedTuple):
    truth: Array
    coverage: Array
    bias: Array
    rmse: Array


def _outcomes(mean: Array, variance: Array, most: float) -> Array:
    """Every count of failures whose chance, under some truth, is above about 1e-14."""
    reach = 8 * np.sqrt(variance) + np.minimum(14, 14 / np.abs(np.log10(np.minimum(variance, 0.1))))
    low, high = np.maximum(np.floor(mean - reach), 0), np.minimum(np.ceil(mean + reach), most)
    if (high - low).max() <= _MOST_OUTCOMES:
        outcomes = np.unique(np.concatenate([np.arange(a, b + 1) for a, b in zip(low, high, strict=True)]))
        if len(outcomes) <= _MOST_OUTCOMES:
            return outcomes
    raise EstimationError(f"These truths make over {_MOST_OUTCOMES:,} outcomes likely. Narrow them.", "truth")


def characteristics(
    prior: Prior, truth: Array, amount: float, level: float, method: str, rough: bool = False
) -> Characteristics:
    """`amount` is the units of a pass/fail test, or the total time of a life test."""
    column, confidence = truth[:, None], floats([level])
    with np.errstate(all="ignore"):
        if model_of(prior).parameter == "reliability":
            e = _outcomes(amount * (1 - truth), amount * truth * (1 - truth), amount)
            ways = -log_beta(amount - e + 1, e + 1) - np.log1p(amount)
            chances = np.exp(ways + special.xlogy(amount - e, column) + special.xlog1py(e, -column))
            # No failures is the one hard integral, so it has a grid of its own.
            trials = [Trials(prior.conjugate, method, amount - e[p], e[p], rough) for p in _parts(len(e))]
            estimates = np.concatenate([part.estimate(SQUARED).value for part in trials])
            safe = np.concatenate([part.limit(confidence, False).value for part in trials]) <= column
        else:
            r = _outcomes(truth * amount, truth * amount, np.inf)
            chances = np.exp(special.xlogy(r, column * amount) - column * amount - special.gammaln(r + 1))
            fits = [solve(prior.conjugate, Likelihood.constant(batch(r[p]), amount), method) for p in _parts(len(r))]
            fits = [fit.for_drawing() for fit in fits] if rough else fits
            estimates = np.concatenate([fit.rate(SQUARED).value for fit in fits])
            safe = np.concatenate([fit.limit(confidence, True).value for fit in fits]) >= column
    chances, misses = chances / chances.sum(axis=1, keepdims=True), estimates - column
    coverage = np.minimum(np.sum(chances * safe, axis=1), 1)
    return Characteristics(
        truth, coverage, np.sum(chances * misses, axis=1), np.sqrt(np.sum(chances * misses**2, axis=1))
    )


def _parts(size: int) -> list[slice]:
    return [slice(0, 1), *(slice(part.start + 1, part.stop + 1) for part in chunks(size - 1))]


def operating_characteristics(
    prior: Prior,
    truth: ArrayLike,
    *,
    units: int | None = None,
    total_time: float | None = None,
    level: float = 0.9,
    method: str = "e-bayes",
) -> "pd.DataFrame":
    """How often a method's one-sided limit is on the safe side of the truth, and its estimate's bias and RMSE.

    Parameters
    ----------
    prior : BetaPrior, GammaPrior, or WeibullPrior with a fixed shape
    truth : array_like
        True reliabilities for a `BetaPrior`, and otherwise true failure rates.
    units : int
        The size of a pass/fail test.
    total_time : float
        The length of a life test.
    level : float
    method : {"mle", "bayes", "e-bayes", "hierarchical"}

    Returns
    -------
    DataFrame
        With the columns `truth`, `coverage`, `bias` and `rmse`.

    Examples
    --------
    >>> import ebwidgets as eb
    >>> eb.operating_characteristics(eb.BetaPrior(), [0.73], units=6).coverage.round(3).tolist()
    [0.849]
    """
    import pandas as pd

    counts_units = model_of(prior).parameter == "reliability"
    ageing_of(prior, None, 1.0)
    needed, unwanted = ("units", total_time) if counts_units else ("total_time", units)
    if unwanted is not None or (units is None and total_time is None):
        raise EstimationError(f"With a {type(prior).__name__}, give the size of the test as {needed}=… alone.", needed)
    amount = whole("units", units, 1) if counts_units else positive("total_time", total_time)
    truths = floats(truth).ravel()
    if not len(truths) or not ((truths >= 0) & (truths <= (1 if counts_units else 1e100))).all():
        kind = "reliabilities from 0 to 1" if counts_units else "failure rates, 0 or more"
        raise EstimationError(f"truth must hold {kind}.", "truth")
    method = choice("method", method, EXACT_METHODS)
    return pd.DataFrame(characteristics(prior, truths, amount, fraction("level", level), method)._asdict())
