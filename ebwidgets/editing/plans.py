"""The plan form: a goal from its fields."""

from collections.abc import Mapping
from typing import Any

from ..core.basics.arguments import fraction, positive, whole
from ..core.models.registry import with_defaults
from ..drafts import Draft
from ..snapshot import Snapshot
from . import typed

START = {"goal": "reliability", "reliability": "0.95", "mtbf": "10000", "failures": "0", "count_data": True}


def plan_fields(snapshot: Snapshot, drafts: Mapping[str, Draft]) -> dict[str, Any]:
    fields = START | dict(drafts["plan"].fields if "plan" in drafts else {})
    return fields if "mtbf" in snapshot.model.figures else fields | {"goal": "reliability"}


def plan_arguments(snapshot: Snapshot, fields: Mapping[str, Any]) -> dict[str, Any]:
    """For `plan`, with the study's prior, level, method and mission time."""
    goal, counted = fields["goal"], fields["count_data"]
    value = typed.number(fields, goal, "Goal")
    data = snapshot.checked_data() if snapshot.problem else snapshot.data
    return {
        "prior": with_defaults(snapshot.prior, data),
        goal: (positive if goal == "mtbf" else fraction)(goal, value),
        "at": snapshot.mission_time,
        "level": snapshot.level,
        "failures": whole("failures", typed.number(fields, "failures", "Failures allowed")),
        "method": "hierarchical" if snapshot.method == "gibbs" else snapshot.method,
        "data": data if counted else None,
    }
