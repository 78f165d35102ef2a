"""The plan form: a goal from its texts."""

from dataclasses import dataclass, replace
from typing import Self

from ..core.basics.arguments import fraction, positive, whole
from ..core.decisions.goal import Goal
from ..core.models.model import Model
from ..snapshot import Snapshot
from . import typed


@dataclass(frozen=True)
class PlanForm:
    goal: str = "reliability"
    """Which of the next two is the goal."""
    reliability: str = "0.95"
    mtbf: str = "10000"
    failures: str = "0"
    count_data: bool = True

    def for_model(self, model: Model) -> Self:
        return self if self.goal in model.figures else replace(self, goal="reliability")

    def goal_in(self, snapshot: Snapshot) -> Goal:
        """With the study's prior, level, method and mission time."""
        value = typed.number(getattr(self, self.goal), self.goal, "Goal")
        data = snapshot.checked_data() if snapshot.problem else snapshot.data
        return Goal(
            snapshot.prior,
            mtbf=positive("mtbf", value) if self.goal == "mtbf" else None,
            reliability=None if self.goal == "mtbf" else fraction("reliability", value),
            at=snapshot.mission_time,
            level=snapshot.level,
            failures=whole("failures", typed.number(self.failures, "failures", "Failures allowed")),
            method="hierarchical" if snapshot.method == "gibbs" else snapshot.method,
            data=data if self.count_data else None,
        )
