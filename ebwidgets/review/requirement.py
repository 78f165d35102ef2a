"""The requirement as a point on the reliability curve, and as the goal of a test."""

import math
from typing import NamedTuple

from ..core.basics.errors import EstimationError
from ..core.decisions.goal import Goal
from ..core.models.accelerated.further_test import Setting
from ..core.models.accelerated.model import stressed
from ..core.priors.conjugate import Prior, settings_of, with_settings
from ..core.priors.hyperpriors import Hyperprior
from ..snapshot import Snapshot


class Target(NamedTuple):
    """A mean life, or a reliability at a time."""

    mtbf: float | None
    reliability: float | None
    at: float


def target_of(snapshot: Snapshot) -> Target | None:
    """None with no requirement, or with one on a figure such as the shape."""
    required, time = snapshot.required, snapshot.mission_time
    if required is None or not 0 < required < snapshot.figure.high:
        return None
    match snapshot.shown:
        case "reliability":
            return Target(None, required, time)
        case "reliable_life":
            return Target(None, snapshot.life_reliability, required)
        case "mtbf":
            return Target(required, None, time)
        case "failure_rate" if not snapshot.model.has_reference_time:
            return Target(1 / required, None, time)
        case "failure_rate" | "mean_rate":
            time = (snapshot.shown == "failure_rate" and settings_of(snapshot.prior)["reference_time"]) or time
            return Target(None, math.exp(-required * time), time)
    return None


def has_uncertain_shape(snapshot: Snapshot) -> bool:
    return isinstance(settings_of(snapshot.prior).get("shape"), Hyperprior)


def likely_value(snapshot: Snapshot, parameter: str) -> float | None:
    """To two digits, for what needs a known one. None if the study has no estimate of it."""
    try:
        return float(f"{snapshot.estimate().value(parameter):.2g}")
    except EstimationError:
        return None


def to_be_fixed(snapshot: Snapshot) -> list[str]:
    """The parameters that a plan must know, and the study does not. A Bayesian plan can doubt a coefficient."""
    is_fitted = snapshot.method == "mle" and not isinstance(settings_of(snapshot.prior).get("coefficient", 0.0), float)
    is_open = snapshot.data is None and settings_of(snapshot.prior).get("coefficient", 0.0) is None
    return ["shape"] * has_uncertain_shape(snapshot) + ["coefficient"] * (is_fitted or is_open)


def with_likely_values(snapshot: Snapshot, *parameters: str) -> Prior:
    """The study's prior, with those fixed at their estimates."""
    values = {name: likely_value(snapshot, name) for name in parameters}
    return with_settings(snapshot.prior, **{name: value for name, value in values.items() if value is not None})


def goal_of(snapshot: Snapshot, target: Target) -> Goal:
    """For a test with no failures, on top of the data and at their highest stress."""
    data = snapshot.checked_data() if snapshot.problem else snapshot.data
    return Goal(
        with_likely_values(snapshot, *to_be_fixed(snapshot)),
        *target,
        level=snapshot.confidence,
        failures=0,
        method="hierarchical" if snapshot.method == "gibbs" else snapshot.method,
        data=data,
        setting=Setting.like(stressed(snapshot.checked_data())) if snapshot.model.is_accelerated else None,
    )
