"""The top of the dashboard: the answer, the verdict, what they rest on, and what could make them wrong."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from ..core.basics.errors import in_words
from ..core.basics.formats import sentence_case
from ..core.data.base import has_time
from ..core.models.figures import FIGURES, RATES
from ..core.models.registry import MODELS
from ..editing.drafts import page_of
from ..editing.plan_form import PlanForm
from ..editing.setting_forms import text_of_requirement
from ..present import acceleration, answer, verdicts
from ..present.basis import data_in_words, model_in_words, prior_in_words
from ..present.markup import Node, el
from ..present.verdicts import what_would_show_it
from ..review.advice import Advice, Page, Remedy
from ..review.cures import cures_for
from ..review.notes import costly_advice, in_order, quick_advice
from ..review.support import can_have_a_shape, constant_rate
from ..review.worth import bought
from ..snapshot import Snapshot
from ..study import Study
from . import fields, settings
from .actions import Action
from .base import StudyWidget
from .model_fields import ChooseModel
from .settings import SETTINGS, ChooseInput

_VERDICT_MEANINGS = {
    "shown": "The pessimistic limit meets the requirement.",
    "not shown": "The pessimistic limit misses the requirement, and the optimistic one meets it.",
    "refuted": "Even the optimistic limit misses the requirement.",
}
_LIMIT_MEANINGS = {
    "mle": "From the data alone: in repeated tests, such a limit holds about as often as its level.",
    "e-bayes": "The posterior's limit, averaged over the ranges given for the prior's own parameters.",
}
_BAYESIAN_MEANING = "Given the data and the prior, the true value is on the good side of it with this probability."


class EnterRequirement(Action, key="requirement"):
    value: str


class ApplyRemedy(Action, key="remedy"):
    value: str
    """Its label."""


class CatchUp(Action, key="catch-up"):
    """The user has paused, so there is time for what costs a second fit."""


class Card(StudyWidget):
    """`go_to` opens one of the dashboard's pages."""

    _css_class = "eb-card-holder"
    _actions = (*SETTINGS, EnterRequirement, ApplyRemedy, ChooseModel, CatchUp)

    def __init__(self, study: Study, go_to: Callable[[Page], None]) -> None:
        super().__init__(study)
        self._go_to = go_to
        self._remedies: dict[str, Remedy] = {}
        """Those on the screen."""
        self._reviewed: Snapshot | None = None
        self._costly: list[Advice] = []
        self._further_test = ""
        """These two were found for the snapshot that was last reviewed."""
        self.children = [self._control]
        self._draw()

    def _handle(self, action: Action) -> None:
        match action:
            case EnterRequirement(text):
                self._state.enter_requirement(text)
            case ChooseModel(name):
                self._state.choose_model(MODELS[name])
            case ApplyRemedy(label) if label in self._remedies:
                remedy = self._remedies[label]
                if remedy.changes:
                    self._state.set(**remedy.changes)
                if remedy.page == "Plan":
                    self._state.enter_plan(replace(self._state.drafts.plan or PlanForm(), goal="requirement"))
                self._go_to(remedy.page)
            case CatchUp():
                self._review()
            case _:
                settings.apply(self._state, action)

    def _review(self) -> None:
        snapshot = self._reviewed = self._state.snapshot
        self._costly, self._further_test = [], ""  # Should the next line fail, the old ones must not stand.
        self._costly, self._further_test = list(costly_advice(snapshot)), what_would_show_it(snapshot)

    def _button(self, remedy: Remedy, *, is_stale: bool = False, cls: str | None = None) -> Node:
        if not is_stale:
            self._remedies[remedy.label] = remedy
        return fields.button(ApplyRemedy(remedy.label), remedy.label, cls=cls, disabled=is_stale)

    def _question(self) -> Iterator[Node | str | None]:
        """Which figure, and at what time."""
        state, snapshot = self._state, self._state.snapshot
        figures = dict(snapshot.figures)
        if snapshot.model.counts_units and has_time(snapshot.data):
            figures |= constant_rate(False).figures  # Choosing one of these asks for a life model.
        life = snapshot.life_reliability
        labels = {name: x.name("", life) if name == "reliable_life" else x.label for name, x in figures.items()}
        yield fields.select(ChooseInput("quantity", snapshot.shown), "", labels, name="Figure", cls="eb-figure")
        yield settings.life_reliability(state)
        if (snapshot.figure.argument == "time" and has_time(snapshot.data)) or state.drafts.mission_time:
            lead, unit = "up to" if snapshot.shown in RATES else "at", snapshot.time_unit
            yield settings.number(state, "mission_time", lead, spoken=f"Mission time ({unit})")
            yield el("span", unit, cls="eb-muted")
        yield el("span", answer.in_use(snapshot), cls="eb-muted") if answer.in_use(snapshot) else None

    def _answer(self) -> Node:
        """Heard, it is a whole sentence."""
        snapshot = self._state.snapshot
        if snapshot.failure:
            words = "No result." if snapshot.data or snapshot.problem else "No data yet."
            return el("p", el("strong", words), cls="eb-answer eb-withdrawn", role="status")
        lead, value = answer.claim(snapshot, snapshot.statement())
        subject, kind = answer.subject_of(snapshot), answer.limit_name(snapshot, snapshot.method)
        before, after = (el("span", words, cls="eb-unseen") for words in (f"{subject} is ", f" ({kind})."))
        return el("p", before, f"{lead} ", el("strong", value), after, cls="eb-answer", role="status")

    def _beside(self) -> Iterator[Node]:
        """The classical figure where a prior is in play, and the one that was kept."""
        snapshot, kept = self._state.snapshot, self._state.kept
        others = {}
        if snapshot.result and snapshot.method != "mle":
            others["Data alone"] = answer.claim_of_the_data(snapshot) or "no limit"
        if kept and kept.heading == snapshot.heading:
            others["Kept"] = answer.claim(kept, kept.statement())[1]
        return (el("p", el("small", label), " ", text, cls="eb-beside") for label, text in others.items())

    def _requirement(self, advice: list[Advice]) -> Node:
        snapshot, draft = self._state.snapshot, self._state.drafts.requirement
        action = EnterRequirement(draft.form if draft else text_of_requirement(snapshot))
        is_faulty = draft or (snapshot.failure and snapshot.failure.place.name == "requirement")
        label = "Required, at most" if snapshot.shown in RATES else "Required"
        box = fields.entry(action, label, faulty=action.key if is_faulty else "", name="Required", hint="none")
        unit, badge = snapshot.figure.unit_in(snapshot.time_unit), None
        if snapshot.verdict:
            (tone, words), meaning = verdicts.badge(snapshot.verdict, advice), _VERDICT_MEANINGS[snapshot.verdict]
            sign = "✓" if snapshot.verdict == "shown" else "✕"
            badge = el("strong", f"{sign} {words}", cls="eb-verdict", data_verdict=tone, title=meaning, role="status")
        return fields.row(box, el("span", unit, cls="eb-muted") if unit else None, badge, cls="eb-tight eb-push")

    def _basis(self, advice: list[Advice]) -> Node:
        snapshot = self._state.snapshot
        meaning = _LIMIT_MEANINGS.get(snapshot.method, _BAYESIAN_MEANING)
        said = [
            f"{model_in_words(snapshot)}.",
            acceleration.assumed(snapshot),
            f"{sentence_case(data_in_words(snapshot))}.",
        ]
        if snapshot.method != "mle":
            is_told = any(each.note.kind == "prior-decides" for each in advice)
            worth = "" if is_told else bought(snapshot)
            said.append(
                f"Prior: {prior_in_words(snapshot)}" + (f", worth {worth} without a failure." if worth else ".")
            )
        kind = el("abbr", answer.limit_name(snapshot, snapshot.method), title=meaning)
        return el("p", kind, f". {' '.join(filter(None, said))}", cls="eb-basis", data_id="basis")

    def _line(self, kind: str, words: str, *buttons: Node | None, is_stale: bool = False, key: str = "") -> Node:
        text = el("p", words, role="alert" if kind == "problem" else None)
        marks = {"data_kind": kind, "data_id": key or kind, "aria_hidden": "true" if is_stale else None}
        return el("div", text, *buttons, cls="eb-line eb-stale" if is_stale else "eb-line", **marks)

    def _failure(self) -> Node | None:
        snapshot, drafts = self._state.snapshot, self._state.drafts
        if snapshot.failure is None or not (snapshot.data or snapshot.problem):
            return None
        remedies = cures_for(snapshot)
        page: Page = "Data" if drafts.data and drafts.data.problem else page_of(drafts.prior) if drafts.prior else ""
        if page:
            remedies = (Remedy(f"Go to {page}", page=page),)
        return self._line("problem", in_words(snapshot.failure), *map(self._button, remedies))

    def _how_units_fail(self) -> Node | None:
        """The plain question that stands in for a shape which the data cannot give."""
        snapshot, model = self._state.snapshot, self._state.snapshot.model
        wanted = "" if snapshot.quantity == "reliability" else FIGURES[snapshot.quantity].label
        is_out_of_reach = snapshot.failure is not None and snapshot.failure.place.name == "at"
        if not has_time(snapshot.data) or (model.family and model.family.has_shape):
            return None
        if model.counts_units and (wanted or is_out_of_reach):
            lead = f"{wanted or 'Going past the test'} needs a life model."
        elif self._state.drafts.model_follows_data and can_have_a_shape(snapshot.data):
            if snapshot.data is None and self._state.drafts.plan is None:
                return None  # The data may yet answer it.
            lead = "Too few failures to tell a shape." if snapshot.data else ""
        else:
            return None
        buttons = [
            self._button(Remedy("By wear-out…", page="Model")),
            fields.button(ChooseModel(constant_rate(model.is_accelerated).name), "At random"),
        ]
        if model.counts_units and not wanted and not is_out_of_reach:
            buttons.append(fields.button(ChooseModel(model.name), "Assume nothing"))
        return self._line("question", f"{lead} How do these units fail?".strip(), *buttons)

    def _notes(self, advice: list[Advice], is_behind: bool) -> Iterator[Node]:
        """Until the user pauses, the costly ones keep their places in grey, so that nothing jumps."""
        if self._state.snapshot.verdict == "not shown":
            plan = self._button(Remedy("Plan more tests", page="Plan"), cls="eb-primary")
            words = el("p", self._further_test, cls="eb-stale" if is_behind else None)
            yield el("div", words, plan, cls="eb-line", data_kind="plan", data_id="plan")
        for each in advice:
            is_stale = is_behind and each in self._costly
            buttons = (self._button(remedy, is_stale=is_stale) for remedy in each.remedies)
            kind = "gain" if each.is_gain else "warning"
            yield self._line(kind, each.note, *buttons, is_stale=is_stale, key=each.note.kind)

    def _refresh(self) -> None:
        snapshot, self._remedies = self._state.snapshot, {}
        if self._reviewed is not snapshot and (snapshot.failure or not self._control.is_shown):
            self._review()
        is_behind = self._reviewed is not snapshot
        advice = in_order([*self._costly, *quick_advice(snapshot)])
        top = fields.row(
            fields.row(*self._question(), cls="eb-tight"),
            self._answer(),
            settings.rate_unit(snapshot),
            *self._beside(),
            settings.level(self._state),
            self._requirement(advice),
            cls="eb-headline",
        )
        lines = [self._failure(), self._how_units_fail(), *self._notes(advice, is_behind)]
        basis = self._basis(advice) if snapshot.result else None
        later = CatchUp().key if is_behind else None
        card = el("section", top, basis, *lines, cls="eb-card", aria_label="The answer", data_when_idle=later)
        self._control.show(card, fields.problem(self._message))
