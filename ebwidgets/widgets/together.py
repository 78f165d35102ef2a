"""What the widgets that show a finding share: its card, its chart, its notes, its picture and its report."""

import base64
import os
from collections.abc import Hashable, Iterator, Sequence
from copy import copy
from typing import TYPE_CHECKING

from ..core.basics.arguments import choice
from ..core.basics.errors import Refusal, in_words
from ..core.basics.jobs import Job, finished, part_of
from ..io import writing
from ..locking import exclusive
from ..present import answer
from ..present.markup import Node, el, to_html
from ..present.together.finding import Finding
from ..study import Study, state_of
from . import fields
from .actions import Action
from .base import StudyWidget
from .chart_markup import legend
from .chart_view import ChartView
from .control import Control
from .note_lines import line

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NOTES_SHOWN = 3


class ChooseView(Action, key="view"):
    value: str


class MakeReport(Action, key="report"):
    pass


class ToggleNotes(Action, key="all-notes"):
    pass


FINDING_ACTIONS = (ChooseView, MakeReport, ToggleNotes)


class FindingWidget(StudyWidget):
    """A subclass says what it asks in `_asked`, and answers that in `_find`."""

    _has_chart = True

    def __init__(self, studies: Sequence[Study | None], **traits: object) -> None:
        super().__init__(studies[0], **traits)
        self._studies = [self._study, *filter(None, studies[1:])]
        self._unwatch_others = [state_of(study).watch(self._follow) for study in self._studies[1:]]
        self._found: tuple[Hashable, Finding | Refusal] | None = None
        self._drawn: tuple[Finding | Refusal, str] | None = None
        self._view, self._notes, self._shows_all_notes = "", list[str](), False
        self._bar, self._chart = self._own(Control(self._receive)), self._own(ChartView(250))
        self._below = self._own(Control(self._receive))

    def _asked(self) -> Hashable:
        """It changes whenever the finding does."""
        raise NotImplementedError

    def _find(self) -> Finding:
        raise NotImplementedError

    @property
    def _outcome(self) -> Finding | Refusal:
        asked = self._asked()
        if self._found is None or self._found[0] != asked:
            try:
                self._found = asked, self._find()
            except Refusal as refusal:
                self._found = asked, copy(refusal)
        return self._found[1]

    @exclusive
    def _finding(self) -> Finding:
        if isinstance(outcome := self._outcome, Refusal):
            raise copy(outcome)
        return outcome

    @property
    def _faulty(self) -> str:
        return outcome.place.name if isinstance(outcome := self._outcome, Refusal) else ""

    def _view_of(self, finding: Finding) -> str:
        return self._view if self._view in finding.views else next(iter(finding.views))

    def plot(self, view: str | None = None) -> "Figure":
        """Its picture as a matplotlib figure. `view` names another of its charts."""
        from ..io import figures  # It brings in matplotlib.

        finding = self._finding()
        if view is None and (diagram := finding.diagram()):
            return figures.drawn_diagram(diagram)
        return figures.drawn(finished(finding.chart(choice("view", view or self._view_of(finding), finding.views))))

    def _report(self) -> bytes:
        from ..io import report_findings

        return report_findings.html(self._finding())

    def report(self, path: str | os.PathLike[str]) -> None:
        """Write a report as one printable HTML file."""
        writing.require_html(path)
        writing.write(path, self._report())

    def _handle(self, action: Action) -> None:
        match action:
            case ChooseView(view):
                self._view = view
            case ToggleNotes():
                self._shows_all_notes = not self._shows_all_notes
            case MakeReport():
                self._control.download("report.html", self._report())

    def _rest_of(self, finding: Finding) -> Job[None]:
        """What can follow the answer."""
        if self._has_chart:
            self._chart.draw((yield from part_of(finding.chart(self._view_of(finding)), 0, 2)))
        self._notes = yield from part_of(finding.notes(), 1, 2)

    def _catch_up_with(self, outcome: Finding | Refusal) -> None:
        if self._drawn != (outcome, self._view):
            self._drawn, self._job = (outcome, self._view), None
            if isinstance(outcome, Refusal):
                self._notes = []
                self._chart.blank("No result to draw.")
            else:
                self._job = self._rest_of(outcome)
                self._chart.dim()
        self._advance()

    def _note_lines(self) -> Iterator[Node]:
        hidden = len(self._notes) - _NOTES_SHOWN
        for note in self._notes if self._shows_all_notes or hidden < 2 else self._notes[:_NOTES_SHOWN]:
            yield line("warning", note, is_stale=self._job is not None)
        if hidden >= 2:
            toggle = fields.button(ToggleNotes(), "Fewer" if self._shows_all_notes else "Show them")
            yield line("warning", f"There are {hidden} more notes." * (not self._shows_all_notes), toggle, key="more")

    def _badge(self, finding: Finding) -> Iterator[Node]:
        if finding.verdict:
            tone, words = finding.badge(self._notes)
            yield el("strong", words, cls="eb-verdict", data_verdict=tone)

    def _card(self, *settings: Node | None) -> Node:
        outcome = self._outcome
        report = fields.button(MakeReport(), "Report", title="Download a printable report", cls="eb-push")
        if isinstance(outcome, Refusal):
            said = el("p", el("strong", "No result."), cls="eb-answer eb-withdrawn", role="status")
            top, lines = [said], [line("problem", in_words(outcome))]
        else:
            subject, lead, value, rest = outcome.headline
            words = f"{subject} {lead} ", el("strong", value), el("span", f" {rest}", cls="eb-muted")
            top = [el("p", *words, cls="eb-answer", role="status"), *self._badge(outcome), report]
            basis = el("p", " ".join([*outcome.sentences, outcome.how_they_join]), cls="eb-basis", data_id="basis")
            lines = [basis, *self._note_lines()]
        asked = fields.row(*settings, fields.progress(self._progress if self._job else None), cls="eb-asked")
        return el("section", asked, fields.row(*top, cls="eb-headline"), *lines, cls="eb-card", aria_label="The answer")

    def _draw_chart_bar(self) -> None:
        outcome = self._outcome
        if isinstance(outcome, Refusal):
            return self._bar.show()
        tabs = fields.tabs(ChooseView, "Plots", outcome.views, self._view_of(outcome))
        return self._bar.show(tabs if len(outcome.views) > 1 else None, legend(self._chart.chart))

    def _summarised(self) -> object:
        return self._outcome

    def _summary_of(self) -> tuple[str, str]:
        from ..io import figures

        outcome = self._outcome
        if isinstance(outcome, Refusal):
            return to_html(el("p", el("strong", "No result. "), in_words(outcome))), f"No result. {outcome}"
        said = " ".join([*outcome.sentences, outcome.how_they_join]).strip()
        image = base64.b64encode(figures.png(self.plot(), dpi=100)).decode()
        content = el(
            "div",
            el("p", el("strong", str(outcome.headline)), el("br"), said),
            el("img", src=f"data:image/png;base64,{image}", alt=outcome.title),
            outcome.table(),
            answer.notes(finished(outcome.notes())),
        )
        return to_html(content), f"{outcome.headline} {said}"

    @exclusive
    def close(self) -> None:
        """Free this widget and all that it made. The studies live on."""
        for unwatch in getattr(self, "_unwatch_others", ()):
            unwatch()
        self._unwatch_others = []
        super().close()
