"""The plan form: a goal from its texts."""

from dataclasses import dataclass, replace
from typing import Self

from ..core.basics.arguments import fraction, positive, whole
from ..core.decisions.goal import Goal
from ..core.models.accelerated.further_test import Setting
from ..core.models.accelerated.model import stressed
from ..core.models.model import Model
from ..core.priors.conjugate import Prior, with_settings
from ..present.acceleration import stresses_of
from ..snapshot import Snapshot
from . import typed

GOALS = ("reliability", "mtbf", "failure_rate")


def goals_of(model: Model) -> list[str]:
    """A rate is a goal only if it is constant, and then it stands for an MTBF."""
    has_constant_rate = model.family is not None and not model.family.has_shape
    return [goal for goal in GOALS if goal in model.figures and (goal != "failure_rate" or has_constant_rate)]


@dataclass(frozen=True)
class PlanForm:
    goal: str = "reliability"
    """Which of the next three is the goal."""
    reliability: str = "0.95"
    mtbf: str = "10000"
    failure_rate: str = ""
    """In the unit that the study shows rates in."""
    failures: str = "0"
    count_data: bool = True
    stress: str = ""
    """Of an accelerated test. Blank is the highest in the data."""

    def for_model(self, model: Model) -> Self:
        return self if self.goal in goals_of(model) else replace(self, goal="reliability")

    def goal_in(self, snapshot: Snapshot) -> Goal:
        """With the study's prior, level, method and mission time."""
        value = typed.number(getattr(self, self.goal), self.goal, "Goal")
        data = snapshot.checked_data() if snapshot.problem else snapshot.data
        mtbf = None if self.goal == "reliability" else positive(self.goal, value)
        if mtbf and self.goal == "failure_rate":
            mtbf = snapshot.figures["failure_rate"].factor / mtbf
        return Goal(
            self._prior(snapshot),
            mtbf=mtbf,
            reliability=None if mtbf else fraction("reliability", value),
            at=snapshot.mission_time,
            level=snapshot.level,
            failures=whole("failures", typed.number(self.failures, "failures", "Failures allowed")),
            method="hierarchical" if snapshot.method == "gibbs" else snapshot.method,
            data=data if self.count_data else None,
            setting=self._setting(snapshot) if snapshot.model.is_accelerated else None,
        )

    def _setting(self, snapshot: Snapshot) -> Setting:
        stress = typed.number(self.stress, "stress", "Test stress") if self.stress.strip() else None
        return Setting.like(stressed(snapshot.checked_data()), stress)

    def _prior(self, snapshot: Snapshot) -> Prior:
        """A plan that leaves the data out still takes the prior to describe the study's own reference stress."""
        stresses = None if self.count_data else stresses_of(snapshot)
        return with_settings(snapshot.prior, reference_stress=stresses.reference) if stresses else snapshot.prior
