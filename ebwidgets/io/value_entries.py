"""Data, priors and losses in a study file. Each is written as the public call that makes it."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias, TypeVar

import numpy as np

from ..core.basics.arguments import choice
from ..core.basics.errors import DataError
from ..core.basics.notes import Note
from ..core.basics.values import Frozen, arguments_of, call_of
from ..core.data.accelerated import AcceleratedTest
from ..core.data.base import Data, reading_notes, with_reading
from ..core.data.groups import GroupedTest
from ..core.data.records import LifeTest
from ..core.data.steps import StepStressTest
from ..core.data.trials import PassFailTest
from ..core.inference.losses import NAMED_LOSSES, GeneralEntropyLoss, LinexLoss, NamedLoss, WeightedLoss
from ..core.models.registry import MODELS
from ..core.priors.conjugate import ConjugatePrior, origin_of, stated_call, with_origin
from ..core.priors.hyperpriors import SHAPES
from ..core.priors.past_tests import FITS, HIERARCHICAL, PastTests

Entries: TypeAlias = dict[str, Any]
"""A JSON object. What comes from a file is checked by the constructor that it is given to."""

_CLASSES: tuple[type, ...] = (
    AcceleratedTest,
    GroupedTest,
    LifeTest,
    PassFailTest,
    StepStressTest,
    WeightedLoss,
    GeneralEntropyLoss,
    LinexLoss,
    *SHAPES.values(),
)
_IN_EVERY_CLASS = {
    *vars(type("Empty", (Frozen,), {})),
    "__init__",
    "__annotations__",
    "__firstlineno__",
    "__static_attributes__",
}


class UnknownModel(DataError):
    pass


def _known_classes() -> dict[str, type]:
    return {kind.__name__: kind for kind in (*_CLASSES, *(model.prior_type for model in MODELS.values()))}


def _known_name(constructor: str, own: type) -> str:
    """A user's subclass is saved as its parent, unless it could then give other results when opened."""
    known = _known_classes()
    if constructor.partition(".")[0] in known:
        return constructor
    for kind in own.__mro__:
        if kind.__name__ in known:
            return constructor.replace(own.__name__, kind.__name__, 1)
        overrides = {name for name in vars(kind) if any(hasattr(parent, name) for parent in kind.__bases__)}
        if overrides - _IN_EVERY_CLASS:
            break
    raise DataError(f"A {own.__name__} could not be opened again, so it cannot be saved.", cure="Use a built-in class.")


def encoded(value: object) -> object:
    """For `json.dumps`, of what it cannot write itself."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, NamedLoss):
        return str(value)
    assert isinstance(value, Frozen)
    constructor, arguments = call_of(value)
    entries = {"type": _known_name(constructor, type(value)), **arguments}
    stated = stated_call(value) if isinstance(value, ConjugatePrior) else None
    if stated:
        entries["stated"] = {"by": _known_name(stated.constructor, type(value)), **stated.arguments}
    if isinstance(value, Data) and value.reading:
        entries["reading"] = value.reading
    if isinstance(value, Data) and reading_notes(value):
        entries["notes"] = [[note.kind, str(note)] for note in reading_notes(value)]
    return entries


def decoded(written: object) -> object:
    if not isinstance(written, dict):
        return written
    arguments = {
        name: decoded(entry) for name, entry in written.items() if name not in ("type", "stated", "reading", "notes")
    }
    value = _constructor(written["type"])(**arguments)
    if "stated" in written:
        value = _as_stated(value, dict(written["stated"]))
    if "reading" in written:
        notes = [Note(kind, required(text, str)) for kind, text in written.get("notes", ())]
        value = with_reading(required(value, Data), str(written["reading"]), notes)  # type: ignore[type-abstract]
    return value


Kind = TypeVar("Kind")


def required(value: object, kind: type[Kind]) -> Kind:
    if not isinstance(value, kind):
        raise ValueError(f"{str(value)[:40]!r} is not of the type {kind.__name__}")
    return value


def _constructor(name: str) -> Callable[..., object]:
    """Only these can be called, so that opening a file runs no code of its choosing."""
    known: dict[str, Callable[..., object]] = dict(_known_classes())
    known["LifeTest.type_ii"] = LifeTest.type_ii
    # The first release wrote a loss that was taken from an estimate like this.
    known |= {f"_{loss.title()}": partial(str, loss) for loss in NAMED_LOSSES}
    if name not in known and name.endswith("Prior"):
        cause = f"The study uses a {name[:60]}, which is not part of ebwidgets."
        raise UnknownModel(cause, "prior", "Import the module that defines it, and then open the study.")
    return known[name]


def _as_stated(prior: object, stated: Entries) -> ConjugatePrior:
    """The saved a and b stand, and the statement is only checked: a refit could differ in its last digits."""
    constructor = stated.pop("by")
    kind, _, method = constructor.partition(".")
    if not isinstance(prior, ConjugatePrior) or kind != type(prior).__name__:
        raise ValueError(f"{constructor} does not make this value")
    if method not in ("jeffreys", "from_mtbf", "from_reliability", "from_history"):
        raise KeyError(constructor)
    if stated.get("method") == HIERARCHICAL:
        remade: ConjugatePrior = prior.from_history(**(stated | arguments_of(prior)))  # type: ignore[attr-defined]
        return remade
    pooled = {"method": "pooled"} if method == "from_history" else {}
    origin = origin_of(getattr(prior, method)(**(stated | pooled)))
    assert origin is not None
    if isinstance(origin, PastTests):
        origin = origin._replace(method=choice("method", stated["method"], FITS))
    return with_origin(prior, origin)
