"""How much more to test."""

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from typing import Literal

from ..core.basics.errors import EstimationError, in_words
from ..core.basics.formats import editable
from ..core.basics.jobs import Job
from ..core.basics.values import changed
from ..core.data.accelerated import StressedData, scale_of
from ..core.data.base import has_time
from ..editing.plan_form import PlanForm, goals_of
from ..present.markup import Node, el
from ..present.plans import Shown, planned
from ..reading.cells import text_of
from ..review.requirement import has_uncertain_shape
from ..study import Study
from . import fields
from .actions import Action
from .base import StudyWidget
from .chart_markup import legend
from .chart_view import ChartView
from .control import Control

_CHARTS = {"passing": "Chance of passing", "trade": "Trade-off"}


class EnterPlan(Action, key="{name}"):
    name: Literal["goal", "reliability", "mtbf", "failure_rate", "failures", "stress", "shape"]
    value: str


class EnterTime(Action, key="plan_time"):
    value: str


class CountData(Action, key="count_data"):
    value: bool


class ChooseChart(Action, key="chart"):
    value: str


class DemonstrationPlanner(StudyWidget):
    """The testing that shows a goal under the study's prior, method, level and mission time, and its risks.

    Parameters
    ----------
    study : Study, optional
        By default it makes its own, of the engine example.
    reliability, mtbf : float, optional
        The goal to start from.
    """

    _css_class = "eb-demonstration-planner"
    _actions = (EnterPlan, CountData, ChooseChart, EnterTime)

    def __init__(
        self,
        study: Study | None = None,
        *,
        reliability: float | None = None,
        mtbf: float | None = None,
        **traits: object,
    ) -> None:
        super().__init__(study, **traits)
        self._chart, self._foot = self._own(ChartView(160)), self._own(Control())
        self._show = "passing"
        self._drawn: object = None
        self._plan: Shown | None = None
        self._refusal = EstimationError()
        self.children = [self._control, self._chart, self._foot]
        if reliability is not None:
            self._state.enter_plan(replace(self._form, goal="reliability", reliability=text_of(reliability)))
        if mtbf is not None:
            self._state.enter_plan(replace(self._form, goal="mtbf", mtbf=text_of(mtbf)))
        self._draw()

    @property
    def _form(self) -> PlanForm:
        return PlanForm.of(self._state.snapshot, self._state.drafts.plan)

    def _handle(self, action: Action) -> None:
        match action:
            case EnterPlan(name, text):
                self._state.enter_plan(changed(self._form, **{name: text}))
            case EnterTime(text):
                self._state.enter_number("mission_time", text)
            case CountData(counted):
                self._state.enter_plan(replace(self._form, count_data=counted))
            case ChooseChart(name):
                self._show = name

    def _build(self, form: PlanForm) -> Job[None]:
        snapshot, self._refusal = self._state.snapshot, EstimationError()
        try:
            self._plan = yield from planned(snapshot, form.goal_in(snapshot), self._show)
            self._chart.height = 160 if snapshot.data else 240
            self._chart.draw(self._plan.chart)
        except EstimationError as error:
            self._plan, self._refusal = None, copy(error)
            self._chart.blank("No plan to draw.")

    def _stress(self, form: PlanForm) -> Node | None:
        snapshot = self._state.snapshot
        if not snapshot.model.is_accelerated or not isinstance(snapshot.data, StressedData):
            return None
        action = EnterPlan("stress", form.stress or editable(snapshot.data.stress.max()))
        label = f"Test {scale_of(snapshot.data).label[0].lower()}{scale_of(snapshot.data).label[1:]}"
        return fields.entry(action, label, faulty=self._refusal.place.name, cls="eb-long")

    def _goal(self, form: PlanForm) -> Iterator[Node]:
        snapshot, faulty = self._state.snapshot, self._refusal.place.name
        if form.goal == "failure_rate":
            yield fields.entry(EnterPlan("failure_rate", form.failure_rate), "at most", faulty=faulty, name="Goal")
        elif form.goal == "mtbf":
            yield fields.entry(EnterPlan("mtbf", form.mtbf), "at least", (10.0, 1e6), faulty=faulty, name="Goal")
        elif form.goal == "reliability":
            action = EnterPlan("reliability", form.reliability)
            yield fields.entry(action, "at least", (0.5, 0.999), 0.001, faulty=faulty, name="Goal")
            if has_time(snapshot.data):
                draft = self._state.drafts.mission_time
                time = EnterTime(draft.form if draft else editable(snapshot.mission_time))
                yield fields.entry(
                    time, f"at ({snapshot.time_unit})", faulty=time.key if draft else "", name="Time of the goal"
                )

    def _fields(self, form: PlanForm) -> Node:
        snapshot, faulty = self._state.snapshot, self._refusal.place.name
        labels = {name: figure.heading(snapshot.time_unit) for name, figure in snapshot.figures.items()}
        goals = {name: labels.get(name, "The requirement") for name in goals_of(snapshot)}
        failures, shape = EnterPlan("failures", form.failures), None
        if has_uncertain_shape(snapshot):
            shape = fields.entry(
                EnterPlan("shape", form.shape_text(snapshot)), "Shape to plan with", faulty=faulty, cls="eb-long"
            )
        return fields.form(
            fields.select(EnterPlan("goal", form.goal), "Show", goals, name="Kind of goal", cls="eb-wide"),
            *self._goal(form),
            fields.entry(failures, "Failures", (0, 10), 1, faulty=faulty, name="Failures allowed"),
            shape,
            self._stress(form),
            fields.checkbox(CountData(form.count_data), "Count the data in hand") if snapshot.data else None,
        )

    def _refresh(self) -> None:
        form = self._form
        wanted = self._state.snapshot, form, self._show
        if wanted != self._drawn:
            self._drawn, self._job = wanted, self._build(form)
        self._advance()
        if self._job:
            self._chart.dim()
        plan, said = self._plan, None
        if plan:
            sentences = el("p", el("strong", plan.sentences[0]), f" {' '.join(plan.sentences[1:])}", role="status")
            said = fields.form(sentences, plan.table, cls="eb-group eb-stale" if self._job else "eb-group", key="plan")
        self._control.show(
            self._fields(form),
            fields.problem(self._message or in_words(self._refusal)),
            said,
            fields.row(
                fields.select(ChooseChart(self._show), "", _CHARTS, name="Chart"), fields.progress(self._progress)
            ),
        )
        self._foot.show(legend(self._chart.chart), fields.remark(plan.chart.caption if plan and not self._job else ""))
