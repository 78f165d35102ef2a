"""The prior form: its fields from a prior, and a prior from its fields."""

from collections.abc import Mapping
from dataclasses import fields as dataclass_fields
from typing import Any, cast

from ..core.basics.errors import EstimationError
from ..core.basics.formats import editable
from ..core.basics.values import arguments_of
from ..core.data.base import columns_of
from ..core.models.model import Argument, BeliefWording, Model
from ..core.models.registry import MODELS, model_of
from ..core.priors.beliefs import Belief
from ..core.priors.conjugate import BetaPrior, ConjugatePrior, GammaPrior, Prior, conjugate_of, made_from, stated_call
from ..core.priors.hyperpriors import SHAPES, Hyperprior, Parameter, mean_of
from ..datasets import load
from . import typed
from .layouts import HISTORY_LAYOUTS
from .sheet import Sheet

Fields = Mapping[str, Any]
FAMILIES: dict[str, type[ConjugatePrior]] = {"gamma": GammaPrior, "beta": BetaPrior}


_BATCHES = {"failures": [0, 5, 1, 0, 7], "units": [30, 40, 25, 50, 45]}
_MODES = {"from_mtbf": "belief", "from_reliability": "belief", "from_history": "history", "jeffreys": "jeffreys"}


def example_history(model: str) -> Sheet:
    """The pumps, in hours, and some made-up pass/fail batches."""
    pumps = columns_of(load("pumps"))
    times = {"failures": pumps["failures"], "total_time": (1000 * pumps["time"]).round()}
    return Sheet.of(HISTORY_LAYOUTS[model], times if model == "exponential" else _BATCHES)


def parameters_of(model: Model) -> tuple[Argument, ...]:
    return (model.parameter, *model.hyperparameters) if model.parameter else model.hyperparameters


def ends(shape: str) -> tuple[str, ...]:
    """The numbers that a hyperprior of this shape, or a fixed value, takes."""
    return tuple(field.name for field in dataclass_fields(SHAPES[shape])) if shape in SHAPES else ("value",)


def _parameter_fields(name: str, value: Parameter) -> dict[str, str]:
    """Every number has a value, so that a change of shape starts from something near."""
    if isinstance(value, Hyperprior):
        numbers = {"value": float(f"{mean_of(value):.3g}"), "root": 0.0, **arguments_of(value)}
    else:
        numbers = {"value": value, "low": value / 2, "high": value * 1.5 or 1.0, "root": 0.0}
    shape = type(value).__name__ if isinstance(value, Hyperprior) else "Fixed"
    return {f"{name}.shape": shape, **{f"{name}.{end}": editable(x) for end, x in numbers.items()}}


def fields_of(prior: Prior) -> dict[str, Any]:
    model, conjugate = model_of(prior), conjugate_of(prior)
    values = arguments_of(prior) | arguments_of(conjugate)
    origin = stated_call(conjugate) if conjugate is prior else None
    mode, stated = (_MODES[origin.constructor.split(".")[1]], origin.arguments) if origin else ("own", {})
    fields: dict[str, Any] = {"model": model.name, "mode": mode}
    for spec in parameters_of(model):
        fields |= _parameter_fields(spec.name, values[spec.name])
    if len(model.rate_priors) > 1:
        fields["family"] = "gamma" if isinstance(conjugate, GammaPrior) else "beta"
    if "reference_time" in values:
        fields["reference_time"] = editable(values["reference_time"]) if values["reference_time"] else ""
    if model.belief:
        median, low = stated.get("median", model.belief.example[0]), stated.get("low", model.belief.example[1])
        fields |= {"median": editable(median), "low": editable(low), "fit": stated.get("method", "likelihood")}
        fields |= {"sureness": typed.as_percentage(stated.get("level", 0.95))}
        fields["history"] = Sheet.of(HISTORY_LAYOUTS[model.name], stated)
    return fields


def _parameter(fields: Fields, spec: Argument) -> Parameter:
    shape, label = fields[f"{spec.name}.shape"], spec.label.removesuffix(" ({})")
    numbers = [typed.number(fields, f"{spec.name}.{end}", label) for end in ends(shape)]
    if shape not in SHAPES:
        return numbers[0]
    with typed.placed(lambda end: f"{spec.name}.{end}", label):
        return SHAPES[shape](*numbers)


def _own(fields: Fields) -> Prior:
    model = MODELS[fields["model"]]
    values: dict[str, Any] = {spec.name: _parameter(fields, spec) for spec in parameters_of(model)}
    if fields.get("reference_time", "").strip():
        values["reference_time"] = typed.number(fields, "reference_time", "Reference time")

    def field(name: str) -> str:
        return f"{name}.{ends(fields[f'{name}.shape'])[0]}" if f"{name}.shape" in fields else name

    with typed.placed(field):
        if model.rate_priors:
            values["rate"] = FAMILIES[fields.get("family", "gamma")](values.pop("a"), values.pop("b"))
        prior: Prior = model.prior_type(**values)
    return prior


def prior_from(fields: Fields) -> Prior:
    """It raises an `EstimationError` whose argument is the faulty field, or a `DataError` for the past tests."""
    belief = MODELS[fields["model"]].belief
    if fields["mode"] == "own" or belief is None:
        return _own(fields)
    return _stated(fields, MODELS[fields["model"]].prior_type, belief)


def _stated(fields: Fields, kind: Any, belief: BeliefWording) -> Prior:
    if fields["mode"] == "jeffreys":
        return cast(Prior, kind.jeffreys())
    if fields["mode"] == "history":
        return cast(Prior, fields["history"].made(lambda columns: kind.from_history(**columns, method=fields["fit"])))
    numbers = typed.number(fields, "median", "Most likely value"), typed.number(fields, "low", "Low value")
    if (level := typed.percentage(fields, "sureness", "How sure")) <= 0.5:
        raise EstimationError("How sure: type more than 50, since the low value is below the median.", "sureness")
    return cast(Prior, made_from(kind, Belief(*numbers, level)))
