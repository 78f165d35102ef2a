"""How far a result moves when the prior does."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..basics.arguments import choice
from ..basics.arrays import Array, floats
from ..basics.errors import EstimationError
from ..basics.formats import Rounding, brief
from ..basics.jobs import Job, finished
from ..basics.values import arguments_of
from ..data.base import Data, longest_time
from ..estimate import Estimate, estimate
from ..inference.losses import Loss
from ..models.figures import Figure, pessimistic_side
from ..models.registry import default_prior, model_of
from ..priors.conjugate import Prior, conjugate_of, pooling_of, settings_of, with_conjugate, with_settings
from ..priors.hyperpriors import Decreasing, Hyperprior, Increasing, Parameter, Uniform, range_of
from ..priors.past_tests import PastTests

if TYPE_CHECKING:
    import pandas as pd

_FACTORS = floats([0.25, 0.5, 1, 2, 4])


def shape_variants(prior: Prior) -> dict[str, Hyperprior]:
    """The papers' three shapes, and the prior's own, on the range of its strength. None if that is fixed."""
    own = getattr(conjugate_of(prior), model_of(prior).strength)
    if not isinstance(own, Hyperprior) or pooling_of(prior):
        return {}
    shapes = [shape(own.low, own.high) for shape in (Decreasing, Uniform, Increasing)]
    return {type(shape).__name__: shape for shape in (*shapes, own)}


def _scaled(value: Parameter, factor: float) -> Parameter:
    if isinstance(value, Hyperprior):
        return replace(value, **{name: end * factor for name, end in arguments_of(value).items()})
    return value * factor


class Sweep(NamedTuple):
    """Priors that differ in one number."""

    name: str
    label: str
    values: Array
    rows: dict[str, Callable[[float], Prior]]
    """For each row of the table, the prior at a value."""
    own: float | None = None
    """The value that the prior itself has."""
    noun: str = ""
    """What a sentence calls the number, if not by its name."""


def sweep_of(data: Data, prior: Prior, over: str = "prior") -> Sweep:
    """Over the strength of the prior, or over one of the model's parameters, by its name."""
    if choice("over", over, ["prior", *(each.name for each in model_of(prior).parameters)]) != "prior":
        return _parameter_sweep(data, prior, over)
    if pooling := pooling_of(prior):
        return _history_sweep(prior, pooling.tests)
    return _range_sweep(prior) if shape_variants(prior) else _strength_sweep(prior)


def _parameter_sweep(data: Data, prior: Prior, name: str) -> Sweep:
    def fixed_at(value: float) -> Prior:
        return with_settings(prior, **{name: value})

    own = settings_of(prior)[name]
    low, high = estimate(data, prior, "bayes").limits(name, 0.95) if own is None else range_of(own)
    if high == low:
        values = low * np.sqrt(_FACTORS)
    else:
        values = np.geomspace(low, high, 5) if low > 0 else np.linspace(low, high, 5)
    figure = model_of(prior).figures_for(data)[name]
    noun = figure.label.lower() if name == "coefficient" else name
    label = figure._replace(label=f"Fixed {figure.label.lower()}").heading(data.time_unit)
    return Sweep(name, label, floats([float(f"{value:.3g}") for value in values]), {"Fixed": fixed_at}, noun=noun)


def _strength_sweep(prior: Prior) -> Sweep:
    def stronger(factor: float) -> Prior:
        conjugate = conjugate_of(prior)
        return with_settings(prior, a=_scaled(conjugate.a, factor), b=_scaled(conjugate.b, factor))

    return Sweep("strength", "Strength of the prior (times a and b)", _FACTORS, {"Fixed": stronger}, 1.0)


def _history_sweep(prior: Prior, tests: PastTests) -> Sweep:
    """The ranges of a pooled prior are wide on purpose. Its strength lies in its past tests."""

    def stronger(factor: float) -> Prior:
        failures, sizes = (tuple(factor * x for x in column) for column in (tests.failures, tests.sizes))
        return with_conjugate(prior, replace(conjugate_of(prior), _history=PastTests(failures, sizes, tests.method)))

    return Sweep("strength", "Size of the past tests (times their own)", _FACTORS, {"Fixed": stronger}, 1.0)


def _range_sweep(prior: Prior) -> Sweep:
    """The papers' c, under each shape of hyperprior."""
    name = model_of(prior).strength

    def ending_at(shape: Hyperprior, c: float) -> Prior:
        return with_settings(prior, **{name: replace(shape, high=c)})

    low, high = range_of(getattr(conjugate_of(prior), name))
    values = low + (high - low) * _FACTORS
    shapes = shape_variants(prior).items()
    return Sweep(
        "c", f"c, where the range for {name} ends", values, {label: partial(ending_at, x) for label, x in shapes}, high
    )


@dataclass(frozen=True)
class Asked:
    """A figure, and its one-sided limit on the pessimistic side."""

    quantity: str
    at: float | None
    level: float

    @property
    def side(self) -> str:
        return pessimistic_side(self.quantity)

    def answer(self, result: Estimate) -> tuple[float, float]:
        limits = result.limits(self.quantity, self.level, self.side, self.at)
        return result.value(self.quantity, self.at), getattr(limits, self.side)


Answers = dict[tuple[str, str], Array]
"""For each method and row of a sweep, an estimate and a limit at each value."""


def answers(
    sweep: Sweep, methods: Sequence[str], asked: Asked, solve: Callable[[Prior, str], Estimate]
) -> Job[Answers]:
    found = {(method, label): np.empty((len(sweep.values), 2)) for method in methods for label in sweep.rows}
    for row, (method, label) in enumerate(found):
        for column, value in enumerate(sweep.values.tolist()):
            yield (row + column / len(sweep.values)) / len(found)
            found[method, label][column] = asked.answer(solve(sweep.rows[label](value), method))
    return found


def verdict(sweep: Sweep, asked: Asked, found: Answers, figure: Figure) -> str:
    """Movement is judged on the risk (1 − R, a rate or a life), where 0.99 against 0.999 is a factor of ten."""
    values = np.concatenate(list(found.values()))
    (low, low_limit), (high, high_limit) = values.min(axis=0), values.max(axis=0)

    def moved(least: float, most: float) -> str:
        small, large = (1 - most, 1 - least) if figure.high == 1 else sorted((abs(least), abs(most)))
        ratio = large / small if small else 1.0 if large == 0 else np.inf
        return "hardly depends on" if ratio < 1.1 else "depends somewhat on" if ratio < 1.5 else "depends strongly on"

    def span(least: float, most: float, rounding: Rounding = "nearest") -> str:
        ends = figure.format(least, 3, rounding), figure.format(most, 3, rounding)
        return f"stays at {ends[0]}" if ends[0] == ends[1] else f"runs from {ends[0]} to {ends[1]}"

    outward: Rounding = "up" if asked.side == "upper" else "down"
    cause = "the prior" if sweep.name in ("c", "strength") else f"the {sweep.noun}"
    shapes = " and across the hyperprior shapes" if len(sweep.rows) > 1 else ""
    return (
        f"The limit {moved(low_limit, high_limit)} {cause}: "
        f"for {sweep.noun or sweep.name} from {brief(sweep.values.min())} to "
        f"{brief(sweep.values.max())}{shapes}, it {span(low_limit, high_limit, outward)}. "
        f"The estimate {moved(low, high)} it, and {span(low, high)}."
    )


def left_out(prior: Prior, sweep: Sweep) -> str:
    """So that a verdict on one assumption is not taken for one on them all."""
    model = model_of(prior)
    others = ["prior", "family" if model.family else "model", *(each.name for each in model.parameters)]
    *first, last = (f"the {name}" for name in others if name != ("prior" if sweep.own else sweep.name))
    return f"This leaves out {', '.join(first)}{' and ' * bool(first)}{last}, which can matter more."


def sensitivity(
    data: Data,
    prior: Prior | None = None,
    *,
    values: ArrayLike | None = None,
    over: str = "prior",
    quantity: str | None = None,
    at: float | None = None,
    level: float = 0.9,
    methods: Sequence[str] = ("e-bayes", "hierarchical"),
    loss: str | Loss = "squared",
) -> "pd.DataFrame":
    """A figure and its one-sided limit as the prior changes.

    It sweeps c, the high end of the range of the prior's test time or survivors, under each hyperprior shape.
    If that hyperparameter is fixed, it sweeps a factor on both a and b.

    Parameters
    ----------
    data, prior, loss
        As for `estimate`.
    values : array_like, optional
        By default, five values from a quarter to four times the prior's own.
    over : {"prior", "shape", "acceleration", "coefficient"}
        Sweep a fixed value of that parameter instead. A coefficient that the data decide runs over its 95% limits.
    quantity : str, optional
        By default "reliability" if `at` is given or the model is pass/fail, and otherwise "failure_rate".
    at : float, optional
        The figure's argument. For reliability it defaults to the longest time in the data.
    level : float
    methods : sequence of str

    Returns
    -------
    DataFrame
        Rows by `figure` ("estimate" or "limit"), `method` and `hyperprior`. A column for each value, then `range`.
        `attrs["verdict"]` says in words what it shows.

    Examples
    --------
    >>> import ebwidgets as eb
    >>> table = eb.sensitivity(eb.datasets.load("engine"), eb.BetaPrior(), values=[4, 6, 8], at=1050)
    >>> table.loc["limit", "e-bayes", "Uniform"].round(4).tolist()
    [0.9448, 0.947, 0.9489, 0.0041]
    """
    import pandas as pd

    prior = default_prior(data) if prior is None else prior
    model, sweep = model_of(prior), sweep_of(data, prior, over)
    if values is not None:
        sweep = sweep._replace(values=floats(values).ravel())
    methods = [methods] if isinstance(methods, str) else methods
    if not len(sweep.values) or not methods:
        raise EstimationError("Give at least one value and one method.", "values")
    quantity = quantity or (model.prior_is_on if at is None else "reliability")
    asked = Asked(
        quantity, longest_time(data) if at is None and quantity in ("reliability", "mean_rate") else at, level
    )
    found = finished(answers(sweep, methods, asked, lambda varied, method: estimate(data, varied, method, loss)))
    rows = {(name, *key): x[:, i] for i, name in enumerate(("estimate", "limit")) for key, x in sorted(found.items())}
    index = pd.MultiIndex.from_tuples(list(rows), names=["figure", "method", "hyperprior"])
    table = pd.DataFrame(list(rows.values()), index, pd.Index(sweep.values.tolist(), dtype=object, name=sweep.name))
    table["range"] = table.max(axis=1) - table.min(axis=1)
    table.attrs["verdict"] = (
        f"{verdict(sweep, asked, found, model.figures_for(data)[quantity])} {left_out(prior, sweep)}"
    )
    return table
