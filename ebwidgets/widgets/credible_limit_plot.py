"""The live plot, and two of its views as widgets of their own."""

from collections.abc import Mapping
from contextlib import suppress

from traitlets import Unicode, observe, validate

from ..core.basics.arguments import choice
from ..core.basics.errors import EstimationError, in_words
from ..core.basics.jobs import Job
from ..core.basics.values import arguments_of, changed
from ..core.estimate import Estimate, sampled_estimate
from ..core.inference.gibbs import Sampling
from ..editing import typed
from ..present import views
from ..present.chart import Chart
from ..present.keeping import kept_in_words, with_kept
from ..present.markup import Node, el
from ..snapshot import Sketch, Snapshot
from ..study import SettingError, Study
from . import fields
from .actions import Action
from .base import StudyWidget
from .chart_markup import legend
from .chart_view import ChartView
from .control import ORIGIN, Control

_OPTION_LABELS = {"compare": "Beside", "show": "Show", "over": "Vary"}
_SAMPLING_LABELS = {"draws": "Draws", "burn_in": "Burn-in", "chains": "Chains", "seed": "Seed"}
_MOST_DRAWS = 2_000_000


class ChooseView(Action, key="view"):
    value: str


class ChooseOption(Action, key="option:{name}"):
    name: str
    value: str


class EnterSampling(Action, key="sampling:{name}"):
    name: str
    value: str


class RunSampler(Action, key="run"):
    pass


class StopSampler(Action, key="stop"):
    pass


class ChooseOtherView(ChooseView, key="more"):
    pass


class ToggleKept(Action, key="keep"):
    pass


class _Plot(StudyWidget):
    _css_class = "eb-credible-limit-plot"
    _actions = (ChooseView, ChooseOtherView, ToggleKept, ChooseOption, EnterSampling, RunSampler, StopSampler)

    def __init__(self, study: Study | None = None, **traits: object) -> None:
        super().__init__(study, **traits)
        self._chart, self._foot = self._own(ChartView(262, self._drag)), self._own(Control())
        self._options: dict[str, dict[str, str]] = {}
        self._sampling = {name: str(value) for name, value in arguments_of(Sampling()).items()}
        self._drawn: object = None
        self._sampled: Estimate | None = None
        self._kept: tuple[object, Chart | None] = None, None
        """The kept study's chart, after what it was made for."""
        self.children = [self._control, self._chart, self._foot]
        self._state.sketchers.append(self._sketch)
        self._draw()

    def close(self) -> None:
        """Free this widget and all that it made. The study lives on."""
        if getattr(self, "_unwatch", None):
            self._state.sketchers.remove(self._sketch)
        super().close()

    def _sketch(self, snapshot: Snapshot) -> None:
        """During a drag, the plain curves go out before the exact answer is worked out. `_refresh` follows."""
        origin, chosen = ORIGIN.get(), self._options.get("reliability", {})
        is_plain = self._view == "reliability" and not any(chosen.values()) and not self._state.kept
        if origin and origin.is_drag and is_plain and self._on_screen and self._chart.chart:
            self._drawn = None
            with self._reporting():
                self._chart.sketch(views.chart(Sketch.of(snapshot), "reliability", {}))

    @property
    def _view(self) -> str:
        raise NotImplementedError

    def _tabs(self) -> Node | None:
        return None

    def _drag(self, time: float) -> None:
        with self._reporting():
            self.study.mission_time = time

    def _chosen(self) -> dict[str, str]:
        known, wanted = views.VIEWS[self._view].options(self._state.snapshot), self._options.get(self._view, {})
        return {
            name: wanted[name] if wanted.get(name) in values else next(iter(values)) for name, values in known.items()
        }

    def _handle(self, action: Action) -> None:
        match action:
            case ChooseOption(name, value):
                self._options.setdefault(self._view, {})[name] = value
            case EnterSampling(name, text):
                self._sampling[name] = text
            case RunSampler():
                self._job = self._sample(self._checked_sampling())
            case StopSampler():
                self._drawn = None
            case ToggleKept():
                self._state.keep_for_comparison(None if self._state.kept else self._state.snapshot)

    def _checked_sampling(self) -> Sampling:
        numbers = {name: typed.number(self._sampling[name], name, label) for name, label in _SAMPLING_LABELS.items()}
        sampling = changed(Sampling(), **numbers)
        if sampling.chains * (sampling.draws + sampling.burn_in) > _MOST_DRAWS:
            raise EstimationError(
                f"That is over {_MOST_DRAWS:,} draws in all.", "draws", "Ask for fewer, or run it in code."
            )
        return sampling

    def _sample(self, sampling: Sampling) -> Job[None]:
        snapshot = self._state.snapshot
        try:
            exact = snapshot.estimate("hierarchical")
            self._sampled = yield from sampled_estimate(exact.data, exact.prior, exact.loss, sampling)
        except EstimationError as error:
            self._message = in_words(error)

    def _build(self) -> Job[None]:
        try:
            if self._view not in views.offered(self._state.snapshot):
                raise EstimationError("This model has no such view.")
            chart = yield from views.job(self._state.snapshot, self._view, self._chosen())
        except EstimationError as error:
            self._chart.blank(in_words(error))
        else:
            kept = yield from self._kept_chart()
            self._chart.draw(with_kept(chart, kept) if kept else chart)

    def _kept_chart(self) -> Job[Chart | None]:
        wanted = self._state.kept, self._view, self._chosen()
        if wanted != self._kept[0]:
            chart = None
            if self._state.kept:
                with suppress(EstimationError):
                    chart = yield from views.job(self._state.kept, *wanted[1:])
            self._kept = wanted, chart
        return self._kept[1]

    def _keep_button(self) -> Node:
        kept = self._state.kept
        label = "Drop the comparison" if kept else "Keep for comparison"
        hint = "Leave this curve and answer in grey, while you change something"
        return fields.button(ToggleKept(), label, cls="eb-quiet", title=hint, disabled=not (kept or self.study.result))

    def _sampler_form(self) -> Node:
        boxes = [
            fields.entry(EnterSampling(name, self._sampling[name]), label, cls="eb-short")
            for name, label in _SAMPLING_LABELS.items()
        ]
        action, label = (StopSampler(), "Stop") if self._job else (RunSampler(), "Run")
        return fields.row(*boxes, fields.button(action, label, cls="eb-primary", data_id="run"))

    def _table(self, chart: Chart | None) -> Node | None:
        """While a new one is computed, the old table keeps its place, dimmed as the plot is."""
        shown = chart or self._chart.chart
        return el("div", shown.table, cls=None if chart else "eb-stale") if shown and shown.table else None

    def _refresh(self) -> None:
        snapshot, chosen = self._state.snapshot, self._chosen()
        wanted = snapshot, self._view, chosen, self._state.kept
        if wanted != self._drawn:
            self._drawn, self._job = wanted, self._build()
        self._advance()
        if self._sampled:
            sampled, self._sampled = self._sampled, None
            self._state.add_sampled(sampled)
            return
        if self._job:
            self._chart.dim()
        chart, known = None if self._job else self._chart.chart, views.VIEWS[self._view].options(snapshot)
        options = (
            fields.select(ChooseOption(name, chosen[name]), _OPTION_LABELS[name], values)
            for name, values in known.items()
        )
        self._control.show(
            fields.row(self._tabs(), self._keep_button(), cls="eb-tab-bar"),
            self._sampler_form() if self._view == "gibbs" else None,
            fields.row(legend(self._chart.chart), fields.progress(self._progress), *options),
            fields.problem(self._message),
        )
        self._foot.show(
            self._table(chart),
            fields.remark(chart.caption if chart else "Computing…" if self._job else ""),
            fields.remark(kept_in_words(self._state.kept), "kept") if self._state.kept else None,
        )


class CredibleLimitPlot(_Plot):
    """Reliability over time with its limits, and the study's other charts, each in a tab.

    Parameters
    ----------
    study : Study, optional
        By default it makes its own, of the engine example.
    view : str
        A trait: "reliability", "probability", "assumptions", "families", "level", "posterior", "sensitivity",
        "coverage", or for a test at several stresses "life-stress", "steps" or "gibbs".
        If the study lacks it, the first that it has shows.
    """

    view = Unicode("reliability")

    @validate("view")
    def _known(self, proposal: Mapping[str, str]) -> str:
        try:
            return choice("view", proposal["value"], views.VIEWS)
        except EstimationError as error:
            raise SettingError(error.cause, error.place, error.cure) from None

    @observe("view")
    def _view_changed(self, _: object) -> None:
        if hasattr(self, "_chart"):
            self._draw()

    @property
    def _view(self) -> str:
        offered = views.offered(self._state.snapshot)
        return self.view if self.view in offered else next(iter(offered))

    def _tabs(self) -> Node:
        snapshot, view = self._state.snapshot, self._view
        offered = views.offered(snapshot)
        tabbed = {name: label for name, label in offered.items() if views.VIEWS[name].has_tab(snapshot)}
        others = {"": "More", **{name: label for name, label in offered.items() if name not in tabbed}}
        action, cls = (
            ChooseOtherView(view if view in others else ""),
            "eb-more eb-chosen" if view in others else "eb-more",
        )
        menu = fields.select(action, "", others, name="More plots", cls=cls)
        return fields.row(fields.tabs(ChooseView, "Plots", tabbed, view), menu, cls="eb-joined")

    def _handle(self, action: Action) -> None:
        if isinstance(action, ChooseView):
            self.view = action.value or self.view
        else:
            super()._handle(action)


class SensitivityPlot(_Plot):
    """How the estimate and the limit move with the prior, with a verdict. It takes a `Study`, or makes its own."""

    _view = "sensitivity"


class CoveragePlot(_Plot):
    """How often the limit holds in repeated tests of the study's size. It takes a `Study`, or makes its own."""

    _view = "coverage"
