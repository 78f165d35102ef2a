"""Pass/fail tests, with no life distribution assumed (Jiang and Feng 2024)."""

from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import special

from ..basics.arrays import Array, chunks, floats
from ..basics.errors import Cure, EstimationError
from ..basics.formats import brief, counted, given
from ..basics.notes import Note
from ..data.base import Data, groups_of, has_time
from ..data.groups import GroupedTest
from ..data.records import LifeTest
from ..data.trials import PassFailTest
from ..inference import prior_notes
from ..inference.base import probability_below
from ..inference.bayesian import Bayesian
from ..inference.losses import Loss
from ..inference.nodes import Nodes
from ..inference.posterior import MixturePosterior, Posterior
from ..inference.updates import BinomialUpdate
from ..inference.whole import ON_ITS_LINK
from ..numerics.approx import Approx, joined
from ..numerics.scores import KNOWN_SCORES, Quantiles
from ..priors.beliefs import Belief
from ..priors.conjugate import BetaPrior, ConjugatePrior, Prior, worth_of
from ..priors.hyperpriors import PAPERS_SHAPES
from .figures import figures_named
from .fit import Fit, failures_in_words
from .lives import Lives, NewLives, log_hazard_of_odds
from .model import Argument, BeliefWording, ClassicalFormulas, Formulas, Model

_MOST_FAILURE_TIMES = 2000


@dataclass(frozen=True)
class Trials:
    """Binomial outcomes, each on its own under the same prior."""

    prior: ConjugatePrior
    method: str
    survivors: Array
    failures: Array
    rough: bool = False

    @cached_property
    def nodes(self) -> Nodes:
        nodes = Nodes(self.method, self.prior, BinomialUpdate(self.survivors, self.failures))
        return nodes.for_drawing() if self.rough else nodes

    def estimate(self, loss: Loss) -> Approx:
        if self.method == "mle":
            return Approx(self.survivors / (self.survivors + self.failures))
        return self.nodes.estimate(loss)

    def log_hazard_quantiles(self) -> Approx:
        """Of one outcome. H falls as R rises, so the order is turned round."""
        log_odds = Bayesian(self.nodes).quantiles(ON_ITS_LINK)
        return log_odds.map(lambda values: log_hazard_of_odds(values[::-1]))

    def limit(self, confidence: Array, upper: bool) -> Approx:
        if self.method != "mle":
            return self.nodes.quantile(probability_below(confidence, upper))
        # Clopper and Pearson's limits.
        a, b = self.survivors + upper, self.failures + (not upper)
        return Approx(np.where(a * b > 0, special.betaincinv(a, b, probability_below(confidence, upper)), float(upper)))


class PassFailFit(Fit):
    steps: Array

    def __init__(self, data: Data, prior: BetaPrior, method: str, loss: Loss) -> None:
        time, units, failures = groups_of(data)
        self._has_time = has_time(data)
        if not time.any():
            raise EstimationError("No unit was tested for any time.", cure="Enter a test time above 0.")
        # A unit that failed at once failed the shortest test, and one that left at once took none.
        self.steps, rows = np.unique(np.maximum(time, time[time > 0].min()), return_inverse=True)
        passed, failed = np.bincount(rows, (units - failures) * (time > 0)), np.bincount(rows, failures)
        self._failure_rows = np.flatnonzero(failed)
        if len(self._failure_rows) > _MOST_FAILURE_TIMES:
            raise EstimationError(
                f"The pass/fail model takes failures at up to {_MOST_FAILURE_TIMES:,} different times.",
                cure="Use a life model (exponential or Weibull).",
            )
        self._all = Trials(prior, method, np.cumsum(passed[::-1])[::-1], np.cumsum(failed[::-1])[::-1])
        self._failed_at_worst = len(self.steps) > 1 and failed.any()
        self._loss, self._unit, self.horizon = loss, data.time_unit, float(self.steps[-1])
        if method != "mle":
            self._trials(np.array([-1])).nodes.require_estimate(loss)

    def _roughened(self) -> Self:
        rough = copy(self)
        rough._all = replace(self._all, rough=True)
        return rough

    def _trials(self, rows: Array) -> Trials:
        return replace(self._all, survivors=self._all.survivors[rows], failures=self._all.failures[rows])

    def _rows(self, at: Array) -> Array:
        if not self._has_time:
            return np.zeros(len(at), int)
        if at.max() > self.horizon:
            raise self._beyond_the_tests(at.max(), "at")
        return np.searchsorted(self.steps, at)

    def _beyond_the_tests(self, time: float, place: str) -> EstimationError:
        return EstimationError(
            f"No unit was tested to {time:,.10g} {self._unit}, and the pass/fail model cannot extrapolate.",
            place,
            cure=f"Choose a time up to {given(self.horizon)} {self._unit}, or use a life model.",
        )

    def _over_time(self, figure: Callable[[Trials], Approx], at: Array) -> Approx:
        """The running minimum. Between failures a figure only falls, so only rows with failures can hold it."""
        own = self._rows(at)
        rows = np.union1d(own, self._failure_rows[self._failure_rows < own.max()])
        values, error = joined(figure(self._trials(rows[part])) for part in chunks(len(rows)))
        lowest_so_far = np.minimum.accumulate(values)[np.searchsorted(rows, own)]
        return Approx(np.where(at > 0, lowest_so_far, 1.0), error)

    def value(self, quantity: str, at: Array) -> Approx:
        return self._over_time(lambda trials: trials.estimate(self._loss), at)

    def limit(self, quantity: str, confidence: Array, upper: bool, at: Array) -> Approx:
        rows = self._rows(at)
        if (upper and self._failed_at_worst) or not at.any():
            return Approx(np.ones(len(at)))
        if len(confidence) == 1:
            return self._over_time(lambda trials: trials.limit(confidence, upper), at)
        if not self._failed_at_worst:
            return self._trials(rows).limit(confidence, upper)
        return joined(self.limit(quantity, one, upper, at) for one in confidence[:, None])

    def posterior(self, at: float) -> Posterior | None:
        return None if self._all.method == "mle" else MixturePosterior(self._trials(self._rows(floats([at]))).nodes)

    def log_hazard_quantiles(self, at: float) -> Approx:
        """As for a limit, each is the worst so far."""
        (own,) = self._rows(floats([at]))
        rows = np.append(self._failure_rows[self._failure_rows < own], own)
        values, errors = zip(*(self._trials(row).log_hazard_quantiles() for row in rows[:, None]), strict=True)
        return Approx(np.max(values, axis=0), max(errors))

    def lives(self, ages: Array, horizon: float) -> Lives:
        if self._has_time and horizon > self.horizon:
            raise self._beyond_the_tests(horizon, "horizon")
        if self._has_time and ages.any():
            raise EstimationError(
                "The pass/fail model does not say how units age, so it can forecast only for new ones.",
                "ages",
                Cure("Forecast for new units, or use a life model.", "Give ages=[0] and counts, or use a life model."),
            )
        if self._all.method == "mle":
            fitted = np.log(-np.log(self.value("reliability", floats([horizon])).value))
            known = Approx(np.full(len(KNOWN_SCORES), fitted))
        else:
            known = self.log_hazard_quantiles(horizon)
        return NewLives(np.ones(1), Quantiles(known.value), known.error)

    def counts(self, at: float) -> tuple[float, float]:
        row = self._rows(floats([at]))[0]
        return self._all.survivors[row], self._all.failures[row]

    def log_likelihood(self, x: Array, at: float) -> Array:
        survivors, failures = self.counts(at)
        return floats(special.xlogy(survivors, x) + special.xlog1py(failures, -x))

    def evidence(self, at: float) -> str:
        survivors, failures = self.counts(0 if self._failed_at_worst else at)
        said = f"{counted(survivors, 'survivor')} and {failures_in_words(failures)}"
        return f"{said} with their times taken at the worst" if self._failed_at_worst else said

    def notes(self) -> Iterator[Note]:
        if self._failed_at_worst:
            yield Note(
                "convention",
                "With failures at several test times, a longer test's failures count against shorter times too. "
                "That errs on the safe side and gives no upper limit. A life model uses these data better.",
            )
        if self._all.method == "mle":
            return
        worth = sum(worth_of(self._all.prior))
        survivors, failures = self.counts(0)
        if (failures + worth_of(self._all.prior)[1]) / (survivors + failures + worth) < 3e-8:
            yield Note(
                "inexact",
                "The reliability is so near 1 that a floating-point number holds fewer than 8 digits of 1 − R.",
            )
        outweighed = np.flatnonzero(self._all.survivors + self._all.failures < worth)
        if len(outweighed):
            where = f"Beyond {given(self.steps[outweighed[0] - 1])} {self._unit} the" if outweighed[0] else "The"
            yield Note(
                "prior-decides",
                f"{where} result rests mostly on the prior, worth {brief(worth)} units: more than were tested.",
            )
        yield from prior_notes.on_pass_fail_prior(self._all.prior, survivors, failures)


class PassFailModel(Model):
    name = "pass-fail"
    label = "Pass/fail"
    figures = figures_named("reliability")
    formulas = Formulas("R", "No life distribution", "R | a, b ~ Beta(a + s, b + e), for s survivors and e failures")
    prior_type = BetaPrior
    presets = {f"Jiang and Feng 2024, {shape.__name__.lower()}": BetaPrior(shape(1, 6)) for shape in PAPERS_SHAPES}
    prior_is_on = "reliability"
    hyperparameters = (Argument("a", "Prior survivors, a", (1, 1000)), Argument("b", "Prior failures, b", (0.1, 100)))
    strength = "a"
    data_types = (GroupedTest, LifeTest, PassFailTest)
    belief = BeliefWording(
        "reliability",
        Argument("median", "Reliability is probably about", (0.5, 0.999)),
        Argument("low", "and very unlikely under", (0.5, 0.999)),
        Belief(0.95, 0.8, 0.95),
    )

    def fit(self, data: Data, prior: Prior, method: str, loss: Loss) -> Fit:
        assert isinstance(prior, BetaPrior)
        return PassFailFit(data, prior, method, loss)

    def suits(self, data: Data) -> bool:
        """Counting passes throws away failure times, and cannot be done where failed units were replaced."""
        if isinstance(data, LifeTest):
            return not data.total_failures and data.entered is None
        return super().suits(data) and not (isinstance(data, GroupedTest) and data.replacement and data.total_failures)

    def classical_formulas(self, prior: Prior, data: Data | None) -> ClassicalFormulas:
        return ClassicalFormulas("s / (s + e), for s survivors and e failures", "Clopper-Pearson")
