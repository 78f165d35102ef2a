"""The one entry to every model, and its result."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .basics.arguments import choice, fractions, numbers
from .basics.arrays import Array, Numbers, floats, plain, thinned
from .basics.errors import Cure, DataError, EstimationError
from .basics.formats import percent
from .basics.jobs import Job, finished
from .basics.memo import Memo
from .basics.notes import Note
from .basics.values import arguments_of
from .data.base import Data, has_time, longest_time, reading_notes
from .inference import prior_notes
from .inference.gibbs import Sampling
from .inference.losses import SQUARED, Loss, as_loss, rule_of
from .inference.posterior import Posterior
from .models.figures import METHODS, SIDES, Figure
from .models.fit import Fit
from .models.limits import Limits
from .models.model import Model
from .models.registry import default_prior, model_of
from .models.summary import Summary
from .numerics.approx import Approx, joined
from .priors.conjugate import Prior, conjugate_of

if TYPE_CHECKING:
    import pandas as pd

_MOST_TIMES, _MOST_RESULTS_KEPT = 12, 20


class _Row(NamedTuple):
    quantity: str
    at: float | None
    estimate: float
    lower: float
    upper: float
    unit: str


@dataclass(frozen=True, repr=False, eq=False)
class Estimate:
    """What `estimate` returns. It remembers its `data`, `prior`, `method` and `loss`.

    A figure that the model lacks raises `EstimationError`. Scalars give floats, and arrays give arrays.
    """

    data: Data
    prior: Prior
    method: str
    loss: Loss
    _fit: Fit
    _worst_error: float = 0.0

    @property
    def _model(self) -> Model:
        return model_of(self.prior)

    @property
    def _figures(self) -> Mapping[str, Figure]:
        return self._model.figures_for(self.data)

    @cached_property
    def _memo(self) -> Memo:
        return Memo(_MOST_RESULTS_KEPT)

    @cached_property
    def _rough(self) -> "Estimate":
        return Estimate(self.data, self.prior, self.method, self.loss, self._fit.rough)

    def _argument(self, quantity: str, at: ArrayLike | None) -> Array:
        if quantity not in self._model.figures:
            known = ", ".join(map(repr, self._model.figures))
            raise EstimationError(f"The {self._model.name} model has no {quantity!r}.", "quantity", f"It has {known}.")
        kind = self._model.figures[quantity].argument
        if at is None and not has_time(self.data):
            return floats(1)
        if (at is None) == bool(kind):
            need = f"needs a {kind}. Give it as at=…" if kind else "takes no argument. Leave out at."
            raise EstimationError(f"{quantity} {need}", "at")
        if at is None:
            return floats(1)
        if kind == "time":
            times = numbers("The time", at, lambda x: np.isfinite(x) & (x >= 0), "a finite number, 0 or more")
            return times if has_time(self.data) else np.ones_like(times)
        return fractions("The reliability", at)

    def _met(self, error: float) -> None:
        """The one thing about an estimate that changes."""
        vars(self).update(_worst_error=max(self._worst_error, error))

    def _computed(self, shape: tuple[int, ...], compute: Callable[[], Approx]) -> Approx:
        if 0 in shape:
            return Approx(np.zeros(shape))
        with np.errstate(all="ignore"):
            values, error = compute()
        if np.isnan(values).any():
            raise EstimationError(
                "This figure is beyond the range of the arithmetic.", cure="Use a less extreme prior."
            )
        return Approx(plain(np.full(math.prod(shape), values).reshape(shape)), error)

    def value(self, quantity: str, at: ArrayLike | None = None) -> Numbers:
        """The estimate of a figure, by its name."""
        argument = self._argument(quantity, at)
        value, error = self._computed(argument.shape, lambda: self._fit.value(quantity, argument.ravel()))
        self._met(error)
        return value

    def limits(
        self, quantity: str, level: ArrayLike = 0.9, side: str = "two-sided", at: ArrayLike | None = None
    ) -> Limits:
        """Classical, Bayesian or M-Bayesian limits, as the method has them.

        Parameters
        ----------
        quantity : str
            The name of a figure, such as "reliability" or "mtbf".
        level : float or array_like
            The confidence or credible level.
        side : {"two-sided", "lower", "upper"}
            Two-sided limits have equal tails.
        at : float or array_like, optional
            The time for "reliability", or the reliability for "reliable_life".
        """
        argument, levels = self._argument(quantity, at), fractions("level", level)
        confidence = (1 + levels) / 2 if choice("side", side, SIDES) == "two-sided" else levels
        shape, figure = np.broadcast_shapes(argument.shape, levels.shape), self._figures[quantity]

        def end(upper: bool) -> Approx:
            if side == ("lower" if upper else "upper"):
                return Approx(floats([figure.high if upper else figure.low]))
            if min(argument.size, levels.size) == 1:
                return self._fit.limit(quantity, confidence.ravel(), upper, argument.ravel())
            pairs = np.broadcast(confidence, argument)
            return joined(self._fit.limit(quantity, floats([c]), upper, floats([x])) for c, x in pairs)

        low, high = self._computed(shape, lambda: end(False)), self._computed(shape, lambda: end(True))
        error, promised = max(low.error, high.error), max(self._fit.accuracy, 1e-7)
        self._met(error if error > promised else 0)
        return Limits(low.value, high.value, plain(levels), side, METHODS[self.method].limit, error, figure, promised)

    def reliability(self, t: ArrayLike | None = None) -> Numbers:
        """The probability that a unit lasts to time `t`. Trials that have no time need none."""
        return self.value("reliability", t)

    def reliable_life(self, R: ArrayLike) -> Numbers:
        """The time that a share `R` of units lasts. B10 is `reliable_life(0.9)`."""
        return self.value("reliable_life", R)

    @property
    def failure_rate(self) -> float:
        """Per time unit, at the use stress if there is one. With a shape, it is the mean up to the reference time."""
        return float(self.value("failure_rate"))

    @property
    def mtbf(self) -> float:
        """The mean time between failures, or the mean life."""
        return float(self.value("mtbf"))

    @property
    def acceleration(self) -> float:
        """How many times as fast a unit ages at the lowest test stress as in use."""
        return float(self.value("acceleration"))

    @property
    def coefficient(self) -> float:
        """Of the law of an accelerated test: the activation energy in eV, the exponent, or per unit of stress."""
        return float(self.value("coefficient"))

    @property
    def intercept(self) -> float:
        """μ in ln(mean life) = μ + β φ(stress)."""
        return float(self.value("intercept"))

    @property
    def slope(self) -> float:
        """β in ln(mean life) = μ + β φ(stress)."""
        return float(self.value("slope"))

    @property
    def shape(self) -> float:
        """The shape of the life distribution: k for Weibull life, and σ for lognormal."""
        return float(self.value("shape"))

    @property
    def scale(self) -> float:
        """The age by which 63% of units have failed for Weibull life, and the median for lognormal."""
        return float(self.value("scale"))

    @property
    def posterior(self) -> Posterior | None:
        """Of the failure rate or, in the pass/fail model, of the reliability at the last test time. None under MLE."""
        return self._fit.posterior(self._fit.horizon)

    def posterior_at(self, t: float) -> Posterior | None:
        """In the pass/fail model, the posterior of the reliability at time `t`. Otherwise the same as `posterior`."""
        return self._fit.posterior(float(self._argument("reliability", t)))

    @property
    def error(self) -> float:
        """The largest estimated relative quadrature error in the figures asked for so far. Limits have their own."""
        return self._worst_error

    @cached_property
    def _notes(self) -> tuple[Note, ...]:
        with np.errstate(all="ignore"):
            on_prior = prior_notes.on_hyperpriors(conjugate_of(self.prior), self.method) if self.method != "mle" else ()
            return (*reading_notes(self.data), *self._fit.notes(), *on_prior)

    @property
    def notes(self) -> tuple[Note, ...]:
        """What to know before quoting this result."""
        inexact = f"The quadrature is accurate only to about {self.error:.0e} here. Narrow the hyperpriors' ranges."
        return (*self._notes, Note("inexact", inexact)) if self.error > self._fit.accuracy else self._notes

    @property
    def draws(self) -> "pd.DataFrame | None":
        """Under "gibbs", a row for each draw, with its chain. Otherwise None."""
        import pandas as pd

        draws = self._fit.draws
        if not draws:
            return None
        chain, draw = map(np.ravel, np.indices(draws["failure_rate"].shape))
        return pd.DataFrame({name: np.ravel(x) for name, x in {"chain": chain, "draw": draw, **draws}.items()})

    @property
    def diagnostics(self) -> "pd.DataFrame | None":
        """Under "gibbs", `r_hat`, `ess` and `mcse` for each parameter. Otherwise None."""
        import pandas as pd

        found = self._fit.diagnostics
        return pd.DataFrame(list(found.values()), index=list(found)) if found else None

    def to_frame(self, level: float = 0.9, side: str = "two-sided", at: ArrayLike | None = None) -> "pd.DataFrame":
        """Every figure with its limits. Reliability is given at the times `at`, by default those of the test."""
        import pandas as pd

        return pd.DataFrame(list(self._rows(level, side, at))).astype({"at": float})

    def _test_times(self) -> ArrayLike | None:
        if not has_time(self.data):
            return None
        steps = self._fit.steps
        return longest_time(self.data) if steps is None else thinned(steps, _MOST_TIMES)

    def _rows(self, level: float, side: str, times: ArrayLike | None) -> Iterator[_Row]:
        arguments = {"time": self._test_times() if times is None else times, "reliability": 0.9}
        for quantity in self._model.figures:
            figure = self._figures[quantity]
            at = arguments.get(figure.argument)
            limits = self.limits(quantity, level, side, at)
            try:
                value = self.value(quantity, at)
            except EstimationError:
                value = np.full(np.shape(limits.lower), np.nan)  # It has limits but no mean.
            columns = (np.array(None) if at is None else floats(at), value, limits.lower, limits.upper)
            for argument, middle, lower, upper in zip(*(np.ravel(x).tolist() for x in columns), strict=True):
                yield _Row(quantity, argument, middle, lower, upper, figure.unit_in(self.data.time_unit))

    def _summary(self) -> Summary:
        method, level = METHODS[self.method], 0.9
        loss = "" if self.method == "mle" else f", {rule_of(self.loss).label}"
        title = f"{method.label} estimate ({self._model.label}{loss}) from {self.data}"
        head = [f"{percent(level)} two-sided {method.limit} limits", "Estimate", "Lower", "Upper"]
        rows = []
        for row in self._rows(level, "two-sided", None):
            figure = self._figures[row.quantity]
            value = "none" if np.isnan(row.estimate) else figure.format(row.estimate, 4)
            lower, upper = figure.format(row.lower, 4, "down"), figure.format(row.upper, 4, "up")
            rows.append([figure.heading(self.data.time_unit, row.at), value, lower, upper])
        return Summary(title, head, rows, self.notes)

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()


def estimate(
    data: Data,
    prior: Prior | None = None,
    method: str = "e-bayes",
    loss: str | Loss = "squared",
    **sampling: int,
) -> Estimate:
    """Estimate reliability from test data.

    Parameters
    ----------
    data : GroupedTest, LifeTest, PassFailTest, AcceleratedTest or StepStressTest
    prior : GammaPrior, BetaPrior, WeibullPrior, LognormalPrior, AcceleratedPrior or StepStressPrior, optional
        Its type picks the model. The default is `GammaPrior()`, or `BetaPrior()` for a `PassFailTest`,
        `AcceleratedPrior()` for an `AcceleratedTest` and `StepStressPrior()` for a `StepStressTest`.
    method : {"mle", "bayes", "e-bayes", "hierarchical", "gibbs"}
        "gibbs" is for step-stress tests.
    loss : str or loss
        "squared", "entropy", "precautionary", "absolute", a `WeightedLoss`, a `GeneralEntropyLoss` or a `LinexLoss`.
    **sampling
        For "gibbs": `draws` (5,000 a chain), `burn_in` (500), `chains` (4) and `seed` (0).

    Examples
    --------
    >>> import ebwidgets as eb
    >>> fit = eb.estimate(eb.datasets.load("engine"), eb.BetaPrior())
    >>> fit.limits("reliability", 0.9, "lower", at=1050)
    Reliability: at least 0.9469 (90% M-Bayesian)
    """
    return checked(unchecked_estimate(data, prior, method, loss, sampling))


def unchecked_estimate(
    data: Data, prior: Prior | None, method: str, loss: str | Loss, sampling: Mapping[str, int] = {}
) -> Estimate:
    """It has worked out no figure yet, and so may be one that `checked` refuses."""
    if sampling and (unknown := set(sampling) - set(arguments_of(Sampling()))):
        raise TypeError(f"estimate() got an unexpected keyword argument {min(unknown)!r}")
    if sampling and method != "gibbs":
        raise EstimationError(f"{min(sampling)} applies only to method='gibbs'.", min(sampling), "Leave it out.")
    if not isinstance(data, Data):
        raise DataError(
            "data must be a GroupedTest, LifeTest, PassFailTest, AcceleratedTest or StepStressTest, "
            f"not {type(data).__name__}.",
            "data",
            "For a file or a DataFrame, call read_data first.",
        )
    prior = default_prior(data) if prior is None else prior
    model = model_of(prior)
    if choice("method", method, METHODS) not in model.methods:
        raise EstimationError(
            f"The {model.name} model has no method {method!r}.",
            "method",
            Cure("Use the hierarchical method.", "Use 'hierarchical'."),
        )
    prior, loss = model.with_defaults(prior, data), as_loss(loss)
    if method == "gibbs":
        return finished(sampled_estimate(data, prior, loss, Sampling(**sampling)))
    with np.errstate(all="ignore"):
        fit = model.fit(data, prior, method, SQUARED if method == "mle" else loss)
    return Estimate(data, prior, method, loss, fit)


def checked(result: Estimate) -> Estimate:
    """With its first figure worked out, so that an error is known and a rate out of range is refused."""
    if not result._model.counts_units and result.method != "gibbs":
        result._memo.get(checked, partial(result.value, result._fit.first_figure))
    return result


def sampled_estimate(data: Data, prior: Prior, loss: Loss, sampling: Sampling) -> Job[Estimate]:
    """`estimate` by the "gibbs" method, in slices."""
    fit = yield from model_of(prior).sampled_fit(data, prior, loss, sampling)
    return Estimate(data, prior, "gibbs", loss, fit)


def fit_of(result: Estimate) -> Fit:
    """For what the package needs of a solved model, beyond its public figures."""
    return result._fit


def memo_of(result: Estimate) -> Memo:
    """For what the package works out from an estimate, and is likely to need again."""
    return result._memo


def at_stress(result: Estimate, stress: float) -> Estimate:
    """An accelerated result, with its figures at another stress than that of use."""
    return Estimate(result.data, result.prior, result.method, result.loss, result._fit.at_stress(stress))


def for_drawing(result: Estimate) -> Estimate:
    """The same, quicker, to the accuracy of a picture."""
    return result._rough
