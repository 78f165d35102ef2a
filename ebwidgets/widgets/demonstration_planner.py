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
from ..core.data.stress import StressScale
from ..editing.plan_form import PlanForm, goals_of
from ..present.markup import Node, el
from ..present.plans import Shown, planned
from ..reading.cells import text_of
from ..review.requirement import to_be_fixed
from ..study import Study
from . import fields
from .actions import Action
from .base import StudyWidget
from .chart_markup import legend
from .chart_view import ChartView
from .control import Control

_CHARTS = {"passing": "Chance of passing", "trade": "Trade-off"}


class EnterPlan(Action, key="{name}"):
    name: Literal["goal", "reliability", "mtbf", "failure_rate", "failures", "units", "stress", "shape", "coefficient"]
    value: str


class EnterTime(Action, key="plan_time"):
    value: str


class EnterUseStress(Action, key="use_stress"):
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
    _actions = (EnterPlan, CountData, ChooseChart, EnterTime, EnterUseStress)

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
            case EnterUseStress(text) if self._state.drafts.data:
                sheet = self._state.drafts.data.form
                self._state.enter_table(
                    sheet.with_settings(replace(sheet.settings, use_stress=text)), self._state.snapshot.model
                )
            case CountData(counted):
                self._state.enter_plan(replace(self._form, count_data=counted))
            case ChooseChart(name):
                self._show = name

    def _build(self, form: PlanForm) -> Job[None]:
        snapshot, self._refusal = self._state.snapshot, EstimationError()
        try:
            self._plan = yield from planned(
                snapshot, form.goal_in(snapshot, self._state.drafts.table_settings), self._show, form.units_in(snapshot)
            )
            self._chart.height = 160 if snapshot.data else 240
            self._chart.draw(self._plan.chart)
        except EstimationError as error:
            self._plan, self._refusal = None, copy(error)
            self._chart.blank("No plan to draw.")

    @property
    def _scale(self) -> StressScale:
        data, table = self._state.snapshot.data, self._state.drafts.table_settings
        return scale_of(data) if isinstance(data, StressedData) else StressScale(table.law, table.stress_unit)

    def _known(self, form: PlanForm) -> Iterator[Node | None]:
        snapshot = self._state.snapshot
        for name in to_be_fixed(snapshot):
            if name == "shape":
                action, label = EnterPlan("shape", form.text_of(name, snapshot)), "Shape to plan with"
            else:
                noun, unit = self._scale.coefficient
                action, label = (
                    EnterPlan("coefficient", form.text_of(name, snapshot)),
                    f"{noun} to plan with" + (f" ({unit})" if unit else ""),
                )
            yield fields.entry(action, label, faulty=self._refusal.place.name, cls="eb-long")
        if to_be_fixed(snapshot) and snapshot.data:
            yield fields.remark("This plan takes that as known. The study only fits it, and so can need more.", "known")

    def _stresses(self, form: PlanForm) -> Iterator[Node]:
        """With no data yet, the stress of use is asked for here too."""
        data, table = self._state.snapshot.data, self._state.drafts.table_settings
        faulty = self._refusal.place.name
        if not self._state.snapshot.model.is_accelerated:
            return
        scale, highest = self._scale, editable(data.stress.max()) if isinstance(data, StressedData) else ""
        name = f"{scale.label[0].lower()}{scale.label[1:]}"
        yield fields.entry(EnterPlan("stress", form.stress or highest), f"Test {name}", faulty=faulty, cls="eb-long")
        if data is None and self._state.drafts.data:
            yield fields.entry(EnterUseStress(table.use_stress), f"Use {name}", faulty=faulty, cls="eb-long")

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
        failures = EnterPlan("failures", form.failures)
        at_hand = fields.entry(
            EnterPlan("units", form.units), "Units at hand", faulty=faulty, hint="any", cls="eb-long"
        )
        return fields.form(
            fields.select(EnterPlan("goal", form.goal), "Show", goals, name="Kind of goal", cls="eb-wide"),
            *self._goal(form),
            fields.entry(failures, "Failures", (0, 10), 1, faulty=faulty, name="Failures allowed"),
            None if snapshot.model.counts_units else at_hand,
            *self._known(form),
            *self._stresses(form),
            fields.checkbox(CountData(form.count_data), "Count the data in hand") if snapshot.data else None,
        )

    def _refresh(self) -> None:
        form = self._form
        wanted = self._state.snapshot, form, self._show, self._state.drafts.table_settings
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
