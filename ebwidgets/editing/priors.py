"""The prior form: its fields from a prior, and a prior from its fields."""

from collections.abc import Mapping
from dataclasses import fields as dataclass_fields
from typing import Any, NamedTuple, cast

from ..core.basics.errors import EstimationError
from ..core.basics.formats import editable
from ..core.basics.values import arguments_of
from ..core.data.base import columns_of
from ..core.models.families.weibull import WeibullPrior
from ..core.models.registry import MODELS, model_of
from ..core.models.step_stress import StepStressPrior
from ..core.priors.conjugate import BetaPrior, ConjugatePrior, GammaPrior, Prior, conjugate_of, stated_call
from ..core.priors.hyperpriors import SHAPES, Hyperprior, Increasing, Linear, LogUniform, Parameter, Uniform, mean_of
from ..datasets import load
from . import typed
from .layouts import HISTORY_LAYOUTS
from .sheet import Sheet

Fields = Mapping[str, Any]
FAMILIES: dict[str, type[ConjugatePrior]] = {"gamma": GammaPrior, "beta": BetaPrior}


class Spec(NamedTuple):
    name: str
    label: str
    """With {} for the time unit."""
    span: tuple[float, float]
    """Of its slider. The number box takes any value."""


class Belief(NamedTuple):
    constructor: str
    median: Spec
    low: Spec
    start: tuple[float, float]


class Form(NamedTuple):
    parameters: tuple[Spec, ...]
    presets: dict[str, Prior]
    belief: Belief | None = None


_RATE = (Spec("a", "Prior failures, a", (0.1, 100)), Spec("b", "Prior test time, b ({})", (0.1, 1e6)))
_SHAPES = {name.lower(): SHAPES[name] for name in ("Uniform", "Decreasing", "Increasing")}
_UNIT = Uniform(0, 1)

FORMS = {
    "exponential": Form(
        _RATE,
        {
            **{f"Han 2006, {name}": GammaPrior(1, shape(0, 1)) for name, shape in _SHAPES.items()},
            "Entropy paper, b − 1": GammaPrior(_UNIT, Linear(0, 1000, root=1)),
            "Entropy paper, uniform": GammaPrior(_UNIT, Uniform(0, 1000)),
            "Entropy paper, increasing": GammaPrior(_UNIT, Increasing(0, 1000)),
        },
        Belief(
            "from_mtbf",
            Spec("median", "MTBF is most likely about ({})", (10, 1e6)),
            Spec("low", "and very unlikely under ({})", (10, 1e6)),
            (600, 250),
        ),
    ),
    "pass-fail": Form(
        (Spec("a", "Prior survivors, a", (1, 1000)), Spec("b", "Prior failures, b", (0.1, 100))),
        {f"Jiang and Feng 2024, {name}": BetaPrior(shape(1, 6), _UNIT) for name, shape in _SHAPES.items()},
        Belief(
            "from_reliability",
            Spec("median", "Reliability is most likely about", (0.5, 0.999)),
            Spec("low", "and very unlikely under", (0.5, 0.999)),
            (0.95, 0.8),
        ),
    ),
    "weibull": Form(
        (Spec("shape", "Shape, k", (0.2, 10)), *_RATE),
        {"Shape unknown, 0.5 to 5": WeibullPrior(), "Known shape of 2 (Weibayes)": WeibullPrior(shape=2)},
    ),
    "step-stress": Form(
        (Spec("acceleration", "Acceleration, α", (1, 1e6)), *_RATE),
        {
            "Wide range for α": StepStressPrior(),
            "Hu and Wu 2015, uniform α": StepStressPrior(acceleration=Uniform(100, 150)),
            "Hu and Wu 2015, log-uniform α": StepStressPrior(acceleration=LogUniform(100, 150)),
        },
    ),
}
_BATCHES = {"failures": [0, 5, 1, 0, 7], "units": [30, 40, 25, 50, 45]}
_MODES = {"from_mtbf": "belief", "from_reliability": "belief", "from_history": "history", "jeffreys": "jeffreys"}


def example_history(model: str) -> Sheet:
    """The pumps, in hours, and some made-up pass/fail batches."""
    pumps = columns_of(load("pumps"))
    times = {"failures": pumps["failures"], "total_time": (1000 * pumps["time"]).round()}
    return Sheet.of(HISTORY_LAYOUTS[model], times if model == "exponential" else _BATCHES)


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
    form, values = FORMS[model.name], arguments_of(prior) | arguments_of(conjugate)
    origin = stated_call(conjugate) if conjugate is prior else None
    mode, stated = (_MODES[origin.constructor.split(".")[1]], origin.arguments) if origin else ("own", {})
    fields: dict[str, Any] = {"model": model.name, "mode": mode}
    for spec in form.parameters:
        fields |= _parameter_fields(spec.name, values[spec.name])
    if model.theta == "acceleration":
        fields["family"] = "gamma" if isinstance(conjugate, GammaPrior) else "beta"
    if "reference_time" in values:
        fields["reference_time"] = editable(values["reference_time"]) if values["reference_time"] else ""
    if form.belief:
        median, low = stated.get("median", form.belief.start[0]), stated.get("low", form.belief.start[1])
        fields |= {"median": editable(median), "low": editable(low), "fit": stated.get("method", "likelihood")}
        fields |= {"sureness": typed.as_percentage(stated.get("level", 0.95))}
        fields["history"] = Sheet.of(HISTORY_LAYOUTS[model.name], stated)
    return fields


def _parameter(fields: Fields, spec: Spec) -> Parameter:
    shape, label = fields[f"{spec.name}.shape"], spec.label.removesuffix(" ({})")
    numbers = [typed.number(fields, f"{spec.name}.{end}", label) for end in ends(shape)]
    if shape not in SHAPES:
        return numbers[0]
    with typed.placed(lambda end: f"{spec.name}.{end}", label):
        return SHAPES[shape](*numbers)


def _own(fields: Fields) -> Prior:
    model = MODELS[fields["model"]]
    values: dict[str, Any] = {spec.name: _parameter(fields, spec) for spec in FORMS[model.name].parameters}
    if fields.get("reference_time", "").strip():
        values["reference_time"] = typed.number(fields, "reference_time", "Reference time")

    def field(name: str) -> str:
        return f"{name}.{ends(fields[f'{name}.shape'])[0]}" if f"{name}.shape" in fields else name

    with typed.placed(field):
        if model.theta:
            values["rate"] = FAMILIES[fields.get("family", "gamma")](values.pop("a"), values.pop("b"))
        prior: Prior = model.prior(**values)
    return prior


def prior_from(fields: Fields) -> Prior:
    """It raises an `EstimationError` whose argument is the faulty field, or a `DataError` for the past tests."""
    belief = FORMS[fields["model"]].belief
    if fields["mode"] == "own" or belief is None:
        return _own(fields)
    return _stated(fields, MODELS[fields["model"]].prior, belief)


def _stated(fields: Fields, kind: Any, belief: Belief) -> Prior:
    if fields["mode"] == "jeffreys":
        return cast(Prior, kind.jeffreys())
    if fields["mode"] == "history":
        return cast(Prior, fields["history"].made(lambda columns: kind.from_history(**columns, method=fields["fit"])))
    numbers = typed.number(fields, "median", "Most likely value"), typed.number(fields, "low", "Low value")
    if (level := typed.percentage(fields, "sureness", "How sure")) <= 0.5:
        raise EstimationError("How sure: type more than 50, since the low value is below the median.", "sureness")
    return cast(Prior, getattr(kind, belief.constructor)(*numbers, level))
