"""The one entry to every model, and its result."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .basics.arguments import choice
from .basics.arrays import Array, floats, plain, thinned
from .basics.errors import DataError, EstimationError
from .basics.formats import percent
from .basics.notes import Note
from .basics.values import arguments_of
from .data.base import Data, longest_time
from .inference import prior_notes
from .inference.gibbs import Sampling
from .inference.losses import SQUARED, Loss, as_loss, rule_of
from .inference.posterior import Posterior
from .models.base import Fit, Model
from .models.figures import METHODS, SIDES, Figure
from .models.registry import default_prior, model_of
from .models.summary import Summary
from .numerics.approx import Approx, joined
from .priors.conjugate import Prior, conjugate_of

if TYPE_CHECKING:
    import pandas as pd

_MOST_TIMES = 12


@dataclass(frozen=True, repr=False)
class Limits:
    """The limits on a figure. The open end of a one-sided limit is the figure's natural bound.

    Attributes
    ----------
    lower, upper : float or ndarray
    level, side
        As asked for.
    kind : str
        What these limits are called: classical, Bayesian, M-Bayesian and so on.
    error : float
        An estimate of the relative quadrature error.
    """

    lower: Any
    upper: Any
    level: Any
    side: str
    kind: str
    error: float
    _figure: Figure = field(compare=False)
    _promised: float = field(compare=False)

    def __iter__(self) -> Iterator[Any]:
        return iter((self.lower, self.upper))

    def __repr__(self) -> str:
        if np.ndim(self.lower):
            return f"<{self.side} {self.kind} limits: lower={self.lower!r}, upper={self.upper!r}>"
        lower, upper = self._figure.format(self.lower, 4, "down"), self._figure.format(self.upper, 4, "up")
        span = {"lower": f"at least {lower}", "upper": f"at most {upper}"}.get(self.side, f"{lower} to {upper}")
        caveat = f", accurate only to about {self.error:.0e}" if self.error > self._promised else ""
        return f"{self._figure.label}: {span} ({percent(self.level)} {self.kind}{caveat})"


class _Row(NamedTuple):
    quantity: str
    at: float | None
    estimate: float
    lower: float
    upper: float
    unit: str


def _numbers(name: str, values: ArrayLike, valid: Callable[[Array], Array], wanted: str) -> Array:
    try:
        array = floats(values)
    except (TypeError, ValueError):
        array = floats(np.nan)
    if not (ok := valid(array)).all():
        raise EstimationError(f"{name} must be {wanted}, not {array[~ok][0] if array.ndim else values}.", name)
    return array


def _fractions(name: str, values: ArrayLike) -> Array:
    return _numbers(name, values, lambda x: (x > 0) & (x < 1), "between 0 and 1, such as 0.9 for 90%")


@dataclass(frozen=True, repr=False, eq=False)
class Estimate:
    """What `estimate` returns. It remembers its `data`, `prior`, `method` and `loss`.

    A figure that the model lacks raises `EstimationError`. Scalars give floats, and arrays give arrays.
    """

    data: Data
    prior: Prior
    method: str
    loss: Loss
    fit: Fit
    """Internal: the solved model."""
    _errors: list[float] = field(default_factory=lambda: [0.0])

    @property
    def model(self) -> Model:
        return model_of(self.prior)

    def _argument(self, quantity: str, at: ArrayLike | None) -> Array:
        if quantity not in self.model.quantities:
            known = ", ".join(map(repr, self.model.quantities))
            raise EstimationError(f"The {self.model.name} model has no {quantity!r}.", "quantity", f"It has {known}.")
        kind = self.model.figure(quantity).argument
        if (at is None) == bool(kind):
            need = f"needs a {kind}. Give it as at=…" if kind else "takes no argument. Leave out at."
            raise EstimationError(f"{quantity} {need}", "at")
        if at is None:
            return floats(1)
        if kind == "time":
            return _numbers("The time", at, lambda x: np.isfinite(x) & (x >= 0), "a finite number, 0 or more")
        return _fractions("The reliability", at)

    def _computed(self, shape: tuple[int, ...], compute: Callable[[], Approx]) -> Approx:
        if 0 in shape:
            return Approx(np.zeros(shape))
        with np.errstate(all="ignore"):
            values, error = compute()
        if np.isnan(values).any():
            raise EstimationError(
                "This figure is beyond the range of the arithmetic.", cure="Use a less extreme prior."
            )
        return Approx(plain(np.broadcast_to(values, int(np.prod(shape))).reshape(shape).copy()), error)

    def value(self, quantity: str, at: ArrayLike | None = None) -> Any:
        """The estimate of a figure, by its name."""
        argument = self._argument(quantity, at)
        value, error = self._computed(argument.shape, lambda: self.fit.value(quantity, argument.ravel()))
        self._errors[0] = max(self._errors[0], error)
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
        argument, levels = self._argument(quantity, at), _fractions("level", level)
        confidence = (1 + levels) / 2 if choice("side", side, SIDES) == "two-sided" else levels
        shape, figure = np.broadcast_shapes(argument.shape, levels.shape), self.model.figure(quantity)

        def end(upper: bool) -> Approx:
            if side == ("lower" if upper else "upper"):
                return Approx(floats([figure.high if upper else figure.low]))
            if min(argument.size, levels.size) == 1:
                return self.fit.limit(quantity, confidence.ravel(), upper, argument.ravel())
            pairs = np.broadcast(confidence, argument)
            return joined(self.fit.limit(quantity, floats([c]), upper, floats([x])) for c, x in pairs)

        low, high = self._computed(shape, lambda: end(False)), self._computed(shape, lambda: end(True))
        error, promised = max(low.error, high.error), max(self.model.accuracy, 1e-7)
        self._errors[0] = max(self._errors[0], error if error > promised else 0)
        return Limits(low.value, high.value, plain(levels), side, METHODS[self.method].limit, error, figure, promised)

    def for_drawing(self) -> "Estimate":
        """Internal: the same, quicker, to the accuracy of a picture."""
        return Estimate(self.data, self.prior, self.method, self.loss, self.fit.for_drawing())

    def reliability(self, t: ArrayLike) -> Any:
        """The probability that a unit lasts to time `t`."""
        return self.value("reliability", t)

    def reliable_life(self, R: ArrayLike) -> Any:
        """The time that a share `R` of units lasts. B10 is `reliable_life(0.9)`."""
        return self.value("reliable_life", R)

    @property
    def failure_rate(self) -> float:
        """Per time unit. At use stress for a step-stress test, and up to the reference time for Weibull life."""
        return float(self.value("failure_rate"))

    @property
    def mtbf(self) -> float:
        """The mean time between failures, or the mean life."""
        return float(self.value("mtbf"))

    @property
    def acceleration(self) -> float:
        """α, the factor by which the first step of stress raises the rate."""
        return float(self.value("acceleration"))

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
        """The Weibull shape k."""
        return float(self.value("shape"))

    @property
    def scale(self) -> float:
        """The Weibull scale, by which 63% of units have failed."""
        return float(self.value("scale"))

    @property
    def posterior(self) -> Posterior | None:
        """Of the failure rate or, in the pass/fail model, of the reliability at the last test time. None under MLE."""
        return self.fit.posterior(self.fit.horizon)

    def posterior_at(self, t: float) -> Posterior | None:
        """In the pass/fail model, the posterior of the reliability at time `t`. Otherwise the same as `posterior`."""
        return self.fit.posterior(float(self._argument("reliability", t)))

    @property
    def error(self) -> float:
        """The largest estimated relative quadrature error in the figures asked for so far. Limits have their own."""
        return self._errors[0]

    @cached_property
    def _notes(self) -> tuple[Note, ...]:
        with np.errstate(all="ignore"):
            on_prior = prior_notes.on_hyperpriors(conjugate_of(self.prior), self.method) if self.method != "mle" else ()
            return (*self.fit.notes(), *on_prior)

    @property
    def notes(self) -> tuple[Note, ...]:
        """What to know before quoting this result."""
        inexact = f"The quadrature is accurate only to about {self.error:.0e} here. Narrow the hyperpriors' ranges."
        return (*self._notes, Note("inexact", inexact)) if self.error > self.model.accuracy else self._notes

    @property
    def draws(self) -> "pd.DataFrame | None":
        """Under "gibbs", a row for each draw, with its chain. Otherwise None."""
        import pandas as pd

        if not (draws := self.fit.draws):
            return None
        chain, draw = map(np.ravel, np.indices(draws["failure_rate"].shape))
        return pd.DataFrame({name: np.ravel(x) for name, x in {"chain": chain, "draw": draw, **draws}.items()})

    @property
    def diagnostics(self) -> "pd.DataFrame | None":
        """Under "gibbs", `r_hat`, `ess` and `mcse` for each parameter. Otherwise None."""
        import pandas as pd

        found = self.fit.diagnostics
        return pd.DataFrame(list(found.values()), index=list(found)) if found else None

    def to_frame(self, level: float = 0.9, side: str = "two-sided", at: ArrayLike | None = None) -> "pd.DataFrame":
        """Every figure with its limits. Reliability is given at the times `at`, by default those of the test."""
        import pandas as pd

        return pd.DataFrame(list(self._rows(level, side, at))).astype({"at": float})

    def _test_times(self) -> ArrayLike:
        steps = self.fit.steps
        return longest_time(self.data) if steps is None else thinned(steps, _MOST_TIMES)

    def _rows(self, level: float, side: str, times: ArrayLike | None) -> Iterator[_Row]:
        arguments = {"time": self._test_times() if times is None else times, "reliability": 0.9}
        for quantity in self.model.quantities:
            figure = self.model.figure(quantity)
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
        title = f"{method.label} estimate ({self.model.label}{loss}) from {self.data}"
        head = [f"{percent(level)} two-sided {method.limit} limits", "Estimate", "Lower", "Upper"]
        rows = []
        for row in self._rows(level, "two-sided", None):
            figure = self.model.figure(row.quantity)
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
    data : GroupedTest, LifeTest or StepStressTest
    prior : GammaPrior, BetaPrior, WeibullPrior or StepStressPrior, optional
        Its type picks the model. The default is `GammaPrior()`, or `StepStressPrior()` for step-stress data.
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
    if unknown := set(sampling) - set(arguments_of(Sampling())):
        raise TypeError(f"estimate() got an unexpected keyword argument {min(unknown)!r}")
    if sampling and method != "gibbs":
        raise EstimationError(f"{min(sampling)} applies only to method='gibbs'.", min(sampling), cure="Leave it out.")
    return solved(data, prior, method, loss, **({"sampling": Sampling(**sampling)} if sampling else {}))


def solved(data: Data, prior: Prior | None, method: str, loss: str | Loss, **options: Any) -> Estimate:
    """`estimate`, with options that go straight to the model."""
    if not isinstance(data, Data):
        raise DataError(
            f"data must be a GroupedTest, LifeTest or StepStressTest, not {type(data).__name__}.",
            cure="For a file or a DataFrame, call read_data first.",
        )
    prior = default_prior(data) if prior is None else prior
    model = model_of(prior)
    if choice("method", method, METHODS) not in model.methods:
        raise EstimationError(f"The {model.name} model has no method {method!r}.", "method", cure="Use 'hierarchical'.")
    chosen = as_loss(loss)
    with np.errstate(all="ignore"):
        fit = model.fit(data, prior, method, SQUARED if method == "mle" else chosen, **options)
    result = Estimate(data, model.settled(prior, data), method, chosen, fit)
    if model.parameter == "failure_rate":
        result.value("failure_rate")
    return result
