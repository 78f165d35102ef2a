"""How much more to test."""

from copy import copy
from typing import Any

from ..core.basics.errors import EstimationError
from ..core.basics.jobs import Job
from ..drafts import Draft
from ..editing.plans import plan_arguments, plan_fields
from ..present.markup import Node, el
from ..present.plans import Shown, planned
from ..reading.cells import text_of
from ..study import Study
from . import fields
from .base import StudyWidget
from .chart_view import ChartView, legend
from .control import Control

_CHARTS = {"passing": "Chance of passing", "trade": "Trade-off"}


class DemonstrationPlanner(StudyWidget):
    """The testing that shows a goal under the study's prior, method, level and mission time, and its risks.

    Parameters
    ----------
    study : Study, optional
        By default it makes its own, of the engine example.
    reliability, mtbf : float, optional
        The goal to start from.
    """

    css_class = "eb-demonstration-planner"

    def __init__(
        self, study: Study | None = None, *, reliability: float | None = None, mtbf: float | None = None, **traits: Any
    ) -> None:
        super().__init__(study, **traits)
        self._chart, self._foot = self._own(ChartView(160)), self._own(Control())
        self._show = "passing"
        self._drawn: object = None
        self._plan: Shown | None = None
        self._fault = EstimationError("")
        self.children = [self._control, self._chart, self._foot]
        for goal, value in (("reliability", reliability), ("mtbf", mtbf)):
            if value is not None:
                self._type(goal=goal, **{goal: text_of(value)})
        self._draw()

    def _type(self, **changes: Any) -> None:
        self.study.edit({"plan": Draft(plan_fields(self.study.snapshot, self.study.drafts) | changes)})

    def handle(self, key: str, value: Any) -> None:
        if key == "chart":
            self._show = value
        else:
            self._type(**{key: value})

    def _build(self, typed: dict[str, Any]) -> Job[None]:
        snapshot, self._fault = self.study.snapshot, EstimationError("")
        try:
            self._plan = yield from planned(snapshot, plan_arguments(snapshot, typed), self._show)
            self._chart.draw(self._plan.chart)
        except EstimationError as error:
            self._plan, self._fault = None, copy(error)
            self._chart.blank("No plan to draw.")

    def _form(self, typed: dict[str, Any]) -> Node:
        snapshot, goal, faulty = self.study.snapshot, typed["goal"], self._fault.place.name
        goals = {"reliability": "Reliability at the mission time"}
        goals |= (
            {"mtbf": snapshot.model.figures["mtbf"].heading(snapshot.time_unit)}
            if "mtbf" in snapshot.model.figures
            else {}
        )
        slider = ((0.5, 0.999), 0.001) if goal == "reliability" else ((10.0, 1e6), None)
        return fields.form(
            fields.select("goal", "Show", goals, goal, name="Kind of goal", cls="eb-wide"),
            fields.entry(goal, "at least", typed[goal], *slider, faulty=faulty, name="Goal"),
            fields.entry("failures", "Failures", typed["failures"], (0, 10), 1, faulty=faulty, name="Failures allowed"),
            fields.checkbox("count_data", "Count the data in hand", typed["count_data"]) if snapshot.data else None,
        )

    def refresh(self) -> None:
        typed = plan_fields(self.study.snapshot, self.study.drafts)
        if (state := (self.study.snapshot, typed, self._show)) != self._drawn:
            self._drawn, self._job = state, self._build(typed)
        self._advance()
        if self._job:
            self._chart.dim()
        said = None
        if plan := self._plan:
            sentences = el("p", el("strong", plan.sentences[0]), f" {' '.join(plan.sentences[1:])}", role="status")
            said = fields.form(sentences, plan.table, cls="eb-group eb-stale" if self._job else "eb-group", key="plan")
        self._control.show(
            self._form(typed),
            fields.problem(self._message or str(self._fault)),
            said,
            fields.row(fields.select("chart", "", _CHARTS, self._show, name="Chart"), fields.progress(self._progress)),
        )
        self._foot.show(legend(self._chart.chart), fields.remark(plan.chart.caption if plan and not self._job else ""))
