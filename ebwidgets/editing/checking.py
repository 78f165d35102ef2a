"""The values that each of a study's inputs can take."""

from collections.abc import Collection, Mapping

from ..core.basics.arguments import choice, finite, fraction, positive
from ..core.basics.errors import EstimationError
from ..core.basics.rate_units import RATE_UNITS
from ..core.basics.values import changed
from ..core.data.base import Data
from ..core.inference.losses import as_loss
from ..core.models.figures import FIGURES, METHODS
from ..core.models.registry import model_of
from ..snapshot import INPUTS, Inputs

_CHOICES: dict[str, Collection[str]] = {"method": METHODS, "quantity": FIGURES, "rate_unit": RATE_UNITS}


def _instance(value: object, is_valid: bool, wanted: str) -> object:
    if not is_valid:
        raise EstimationError(f"{wanted}, not {type(value).__name__}.")
    return value


def _checked(name: str, value: object) -> object:
    if value is None and name in ("prior", "rate_unit", "mission_time", "requirement"):
        return None
    match name:
        case "data":
            return _instance(value, isinstance(value, Data | None), "data must be test data, such as read_data gives")
        case "two_sided":
            return _instance(value, isinstance(value, bool), "two_sided must be True or False")
        case "title" | "author":
            return _instance(value, isinstance(value, str), f"{name} must be text")
        case "method" | "quantity" | "rate_unit":
            return choice(name, value, _CHOICES[name])
        case "level" | "life_reliability":
            return fraction(name, value)
        case "mission_time" | "requirement":
            return (positive if name == "mission_time" else finite)(name, value)
        case "prior":
            model_of(value)
        case "loss":
            as_loss(value)
    return value


def checked_inputs(given: Inputs, changes: Mapping[str, object]) -> Inputs:
    unknown = set(changes) - set(INPUTS)
    if unknown:
        raise EstimationError(f"A study has no input {min(unknown)!r}.", min(unknown), f"It has {', '.join(INPUTS)}.")
    return changed(given, **{name: _checked(name, value) for name, value in changes.items()})
