"""The prior form: its texts from a prior, and a prior from its texts.

A refusal's place is the name of a field: "a.high", "reference_time", "median" and so on.
"""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from enum import StrEnum
from typing import Self

from numpy.typing import ArrayLike

from ..core.basics.arrays import floats
from ..core.basics.errors import DataError, EstimationError, restated
from ..core.basics.formats import editable
from ..core.basics.values import arguments_of
from ..core.data.base import columns_of
from ..core.models.model import Argument, Model
from ..core.models.registry import model_of
from ..core.priors.beliefs import Belief
from ..core.priors.conjugate import (
    BetaPrior,
    ConjugatePrior,
    GammaPrior,
    Jeffreys,
    Prior,
    conjugate_of,
    made_from,
    origin_of,
    pooling_of,
    settings_of,
    with_conjugate,
    with_settings,
    worth_of,
)
from ..core.priors.hyperpriors import SHAPES, Between, Hyperprior, Parameter, mean_of
from ..core.priors.past_tests import HIERARCHICAL, PastTests
from ..datasets import load
from . import typed
from .layouts import PAST_TIMES, PAST_UNITS, Content
from .sheet import Sheet

FIXED = "Fixed"
FROM_DATA = "FromData"
FITTED = "Fitted"
"""A menu's name for a shape that has the widest range."""
RATE_PRIORS: dict[str, type[ConjugatePrior]] = {"gamma": GammaPrior, "beta": BetaPrior}


class Mode(StrEnum):
    """How the prior is stated."""

    OWN = "own"
    BELIEF = "belief"
    HISTORY = "history"
    JEFFREYS = "jeffreys"


_MODE_OF_ORIGIN = {Belief: Mode.BELIEF, PastTests: Mode.HISTORY, Jeffreys: Mode.JEFFREYS}


@dataclass(frozen=True)
class ParameterForm:
    """A number or a hyperprior. Every box has a text, so that a change of shape starts from something near."""

    shape: str
    value: str
    low: str
    high: str
    root: str = "0"
    level: str = "95"
    """A percentage."""

    @classmethod
    def of(cls, parameter: Parameter | None) -> Self:
        if parameter is None:
            return cls(FROM_DATA, "", "", "")
        if not isinstance(parameter, Hyperprior):
            return cls(FIXED, editable(parameter), editable(parameter / 2), editable(parameter * 1.5 or 1.0))
        ends = {name: editable(end) for name, end in arguments_of(parameter).items()}
        if isinstance(parameter, Between):
            ends["level"] = typed.as_percentage(parameter.level)
        return cls(type(parameter).__name__, editable(float(f"{mean_of(parameter):.3g}")), **ends)

    @property
    def boxes(self) -> dict[str, str]:
        """Those that its shape uses, with their texts."""
        if self.shape == FROM_DATA:
            return {}
        names = ["value"] if self.shape == FIXED else [end.name for end in fields(SHAPES[self.shape])]
        return {name: getattr(self, name) for name in names}

    def parameter(self, argument: Argument) -> Parameter:
        assert self.shape != FROM_DATA
        label = argument.label.removesuffix(" ({})")
        numbers = [
            (typed.percentage if box == "level" else typed.number)(text, f"{argument.name}.{box}", label)
            for box, text in self.boxes.items()
        ]
        if self.shape == FIXED:
            return numbers[0]
        try:
            return SHAPES[self.shape](*numbers)
        except EstimationError as error:
            raise restated(error, lead=f"{label}: ", place=f"{argument.name}.{error.place.name}") from None


@dataclass(frozen=True)
class BeliefForm:
    median: str
    low: str
    sureness: str

    @classmethod
    def of(cls, belief: Belief) -> Self:
        return cls(editable(belief.median), editable(belief.low), typed.as_percentage(float(belief.level)))

    def belief(self) -> Belief:
        median = typed.number(self.median, "median", "Middle value")
        low = typed.number(self.low, "low", "Low value")
        level = typed.percentage(self.sureness, "sureness", "How sure")
        if level <= 0.5:
            raise EstimationError("How sure: type more than 50, since the low value is below the median.", "sureness")
        return Belief(median, low, level)


@dataclass(frozen=True)
class PriorForm:
    """It holds the texts of every mode, so that a look at another loses nothing."""

    model: Model
    mode: Mode
    parameters: Mapping[str, ParameterForm]
    rate_prior: str
    """A key of `RATE_PRIORS`."""
    reference_time: str
    belief: BeliefForm
    past_tests: Sheet
    fit: str
    """How the prior is fitted to the past tests."""
    reference_stress: str = ""

    @classmethod
    def of(cls, prior: Prior) -> Self:
        model, conjugate = model_of(prior), conjugate_of(prior)
        values = settings_of(prior)
        origin = origin_of(prior) if model.belief else None
        if isinstance(origin, Belief):
            origin = model.belief_as_stated(origin, values.get("reference_time"))
        example = model.belief.example if model.belief else Belief(0, 0, 0)
        tests = origin if isinstance(origin, PastTests) else PastTests((), (), HIERARCHICAL)
        return cls(
            model,
            _MODE_OF_ORIGIN[type(origin)] if origin else Mode.OWN,
            {argument.name: ParameterForm.of(values[argument.name]) for argument in model.arguments},
            next(name for name, kind in RATE_PRIORS.items() if isinstance(conjugate, kind)),
            editable(values["reference_time"]) if values.get("reference_time") else "",
            BeliefForm.of(origin if isinstance(origin, Belief) else example),
            past_tests_sheet(model, tests.failures, tests.sizes),
            tests.method,
            "" if values.get("reference_stress") is None else editable(values["reference_stress"]),
        )

    def with_box(self, parameter: str, box: str, text: str) -> Self:
        """An edit that arrives after the model has changed can name a parameter that is gone, and does nothing."""
        edited = {name: replace(form, **{box: text}) for name, form in self.parameters.items() if name == parameter}
        return replace(self, parameters={**self.parameters, **edited})

    def with_values_of(self, prior: Prior) -> Self:
        """Start from a preset, or from the numbers that a belief came to. What it does not speak of stays."""
        if pooling_of(prior):  # Its ranges mean little without its past tests.
            a, b = (float(f"{x:.3g}") for x in worth_of(prior))
            prior = with_conjugate(prior, type(conjugate_of(prior))(a, b))
        other = PriorForm.of(prior)
        kept = {x.name: self.parameters[x.name] for x in self.model.parameters if x.may_be_open}
        parameters = {**self.parameters, **other.parameters, **kept}
        return replace(self, mode=Mode.OWN, parameters=parameters, rate_prior=other.rate_prior)

    def with_parameter(self, name: str, value: Parameter) -> Self:
        return replace(self, parameters={**self.parameters, name: ParameterForm.of(value)})

    def prior(self) -> Prior:
        model = self.model
        stated = [x for x in model.parameters if self.parameters[x.name].shape != FROM_DATA]
        others = {argument.name: self.parameters[argument.name].parameter(argument) for argument in stated}
        if self.reference_stress.strip():
            others["reference_stress"] = typed.number(self.reference_stress, "reference_stress", "Reference stress")
        reference_time = None
        if self.reference_time.strip():
            others["reference_time"] = reference_time = typed.number(
                self.reference_time, "reference_time", "Reference time"
            )
        try:
            conjugate = self._conjugate(reference_time)
            return with_settings(with_conjugate(model.default_prior(), conjugate), **others)
        except EstimationError as error:
            raise restated(error, place=self._first_box_of(error.place.name)) from None

    def _conjugate(self, reference_time: float | None) -> ConjugatePrior:
        kind = RATE_PRIORS[self.rate_prior]
        if self.mode is Mode.OWN or self.model.belief is None:
            a, b = (self.parameters[argument.name].parameter(argument) for argument in self.model.hyperparameters)
            return kind(a, b)
        if self.mode is Mode.HISTORY:
            return self._from_past_tests(kind)
        if self.mode is Mode.BELIEF:
            return made_from(kind, self.model.belief_on_rate(self.belief.belief(), reference_time))
        return kind.jeffreys()

    def _first_box_of(self, argument: str) -> str:
        if argument not in self.parameters:
            return argument
        return f"{argument}.{next(iter(self.parameters[argument].boxes))}"

    def _from_past_tests(self, kind: type[ConjugatePrior]) -> ConjugatePrior:
        def past_tests(content: Content) -> PastTests:
            failures, sizes = content.columns.values()
            return (PastTests.counted if self.model.counts_units else PastTests.timed)(failures, sizes, self.fit)

        try:
            return made_from(kind, self.past_tests.made(past_tests))
        except DataError as error:
            raise restated(error, lead="Past tests: ") from None
        except EstimationError as error:
            raise EstimationError(error.cause, error.place, replace(error.cure, in_code="")) from None


def past_tests_sheet(model: Model, failures: ArrayLike = (), sizes: ArrayLike = ()) -> Sheet:
    layout = PAST_UNITS if model.counts_units else PAST_TIMES
    return Sheet.of(layout, Content({"failures": floats(failures), layout.columns[1].name: floats(sizes)}))


def example_past_tests(model: Model) -> Sheet:
    """Some made-up pass/fail batches, or the pumps, in hours."""
    if model.counts_units:
        return past_tests_sheet(model, [0, 5, 1, 0, 7], [30, 40, 25, 50, 45])
    pumps = columns_of(load("pumps"))
    return past_tests_sheet(model, pumps["failures"], (1000 * pumps["time"]).round())
