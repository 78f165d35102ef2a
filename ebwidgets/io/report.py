"""The report: one HTML file that needs nothing else, and prints well. Its first page stands alone."""

import base64
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import date
from importlib.resources import files

from .._version import __version__
from ..core.basics.errors import EstimationError, in_words, restated
from ..core.basics.formats import percent, sentence_case
from ..core.basics.jobs import Job, finished, part_of
from ..core.data.base import has_time, times_of
from ..core.decisions.goal import Goal
from ..core.inference.losses import rule_of
from ..core.models.figures import METHODS
from ..core.priors.conjugate import settings_of
from ..editing.drafts import Drafts
from ..editing.plan_form import PlanForm
from ..editing.sheet import Sheet
from ..present import acceleration, answer, formulas, plans, priors, verdicts, views
from ..present.basis import model_in_words, prior_in_words
from ..present.chart import Chart
from ..present.markup import Node, el, table, to_html
from ..review.advice import Advice
from ..review.notes import advice_on
from ..review.requirement import target_of
from ..review.support import unanswered
from ..snapshot import Snapshot
from ..state import Moment
from .code import study_code
from .figures import drawn, svg

_MOST_ROWS, _ROWS_IN_A_COLUMN = 60, 10
_WIDE, _LOW, _HALF = (6.8, 3.1), (6.8, 2.3), (4.4, 3.1)
"""Sizes of pictures, in inches."""
_UNTITLED = "Reliability study"


def _figure(chart: Chart, size: tuple[float, float]) -> Node:
    image = base64.b64encode(svg(drawn(chart, caption=False, size=size)).encode("utf-8", "replace")).decode()
    picture = el("img", src=f"data:image/svg+xml;base64,{image}", alt=chart.description)
    return el("figure", picture, el("figcaption", chart.caption or chart.description))


def _charts(snapshot: Snapshot, names: Sequence[str]) -> Job[dict[str, Chart]]:
    """Those that the study has, and can draw."""
    charts = {}
    for index, name in enumerate(names):
        yield index / len(names)
        with suppress(EstimationError):
            charts[name] = yield from part_of(views.job(snapshot, name, {}), index, len(names))
    return charts


def _plot_names(snapshot: Snapshot) -> list[str]:
    """The one for the first page leads. Failures are best judged on probability paper."""
    has_failures = snapshot.checked_data().total_failures > 0
    has_shape = snapshot.model.family is not None and snapshot.model.family.has_shape
    names = ["probability", "reliability"] if has_failures and has_shape else ["reliability", "probability"]
    names = [name for name in names if has_failures or name != "probability"]
    names += ["life-stress", "steps", *([] if snapshot.method == "mle" else ["posterior"])]
    return names if has_time(snapshot.data) else ["level", *names]


def _section(title: str, *content: Node | None) -> Node:
    return el("section", el("h2", title), *content)


def _terms(terms: Mapping[str, str]) -> Node:
    return el(
        "dl", *(part for name, text in terms.items() if text.strip() for part in (el("dt", name), el("dd", text)))
    )


def _header(snapshot: Snapshot) -> Node:
    byline = " · ".join(filter(None, (snapshot.author, date.today().isoformat())))
    return el("header", el("h1", snapshot.title or _UNTITLED), el("p", byline))


def _signatures() -> Node:
    return el("div", el("p", "Prepared by"), el("p", "Checked by"), el("p", "Date"), cls="signatures")


def _prior(snapshot: Snapshot) -> str:
    if snapshot.method == "mle":
        return "None. The answer rests on the data alone."
    said = [f"{sentence_case(prior_in_words(snapshot))}.", *priors.described(snapshot)]
    return " ".join([*said, acceleration.where_the_prior_holds(snapshot)])


def _verdict(snapshot: Snapshot, advice: list[Advice]) -> Node:
    lines, tone = [], None
    if snapshot.verdict:
        tone, words = verdicts.badge(snapshot, advice)
        badge = el("strong", words)
        lines.append(el("p", badge, f" Required: {verdicts.requirement_in_words(snapshot)}", cls="verdict"))
    lines.append(el("p", answer.headline(snapshot), cls="answer"))
    said = (answer.without_the_prior(snapshot), verdicts.what_would_show_it(snapshot))
    return el("div", *lines, el("p", " ".join(said)), cls="finding", data_verdict=tone)


def _first_page(snapshot: Snapshot, advice: list[Advice], plots: list[Chart], tornado: Chart | None) -> Node:
    method = METHODS[snapshot.method].label
    loss = "" if snapshot.method == "mle" else f", under {rule_of(snapshot.estimate().loss).label}"
    assumptions = {
        "Data": answer.reading(snapshot),
        "Model": f"{model_in_words(snapshot)}.",
        "Acceleration": f"{acceleration.assumed(snapshot)} {acceleration.implied(snapshot)}",
        "Method": f"{method}{loss}, with the {answer.limit_name(snapshot, snapshot.method)}.",
        "Prior": _prior(snapshot),
        "What matters": tornado.caption if tornado else "",
    }
    return el(
        "div",
        _header(snapshot),
        _verdict(snapshot, advice),
        *(_figure(chart, _WIDE) for chart in plots[:1]),
        _section("Assumptions", _terms(assumptions)),
        _section("Notes", answer.notes([each.note for each in advice]) or el("p", "None.")),
        _signatures(),
        cls="first-page",
    )


def _limit(snapshot: Snapshot, method: str) -> str:
    return " ".join(answer.claim(snapshot, snapshot.statement(method)))


def _results(snapshot: Snapshot) -> Iterator[Node]:
    """Every figure by the study's method. A Bayesian study also has the other methods, for its own figure."""
    is_bayesian, rows = snapshot.method != "mle", []
    for each in answer.each_quantity(snapshot):
        with suppress(EstimationError):
            estimate = each.with_unit(answer.cells(each, each.method)[0])
            alone = [answer.claim_of_the_data(each) or "no limit"] * is_bayesian
            rows.append([answer.subject_of(each), estimate, _limit(each, each.method), *alone])
    limit = f"{percent(snapshot.level)} {METHODS[snapshot.method].limit}"
    if len(rows) > 1 or not is_bayesian:
        yield table(["Figure", "Estimate", limit, *["Data alone"] * is_bayesian], rows, cls="eb-methods")
    if is_bayesian:
        yield answer.methods_table(snapshot)


def _families(chart: Chart | None) -> Node | None:
    return _section("Which family", chart.table, el("p", chart.caption, cls="aside")) if chart else None


def _data(snapshot: Snapshot) -> Iterator[Node | None]:
    """In up to three columns."""
    data = snapshot.checked_data()
    sheet = Sheet.showing(data)
    head = sheet.headings(data.time_unit)
    rows = [[sheet.text(r, c) for c in range(len(head))] for r in range(min(len(sheet), _MOST_ROWS))]
    has_lists = any(column.kind == "list" for column in sheet.layout.columns)
    height = len(rows) if has_lists else max(_ROWS_IN_A_COLUMN, math.ceil(len(rows) / (3 if len(head) <= 4 else 2)))
    yield el("p", data.reading, cls="aside") if data.reading else None
    yield el("div", *(table(head, rows[top : top + height]) for top in range(0, len(rows), height)), cls="rows")
    yield el("p", f"These are the first {_MOST_ROWS} of {len(sheet):,} rows.") if len(sheet) > _MOST_ROWS else None


def _planned(snapshot: Snapshot, drafts: Drafts) -> tuple[Goal, plans.Shown]:
    form = PlanForm.of(snapshot, drafts.plan)
    goal = form.goal_in(snapshot, drafts.table_settings)
    return goal, finished(plans.planned(snapshot, goal, "passing", form.units_in(snapshot)))


def _plan(snapshot: Snapshot, drafts: Drafts) -> Node | None:
    """If one was made, or if the requirement calls for one."""
    if drafts.plan is None and (snapshot.verdict != "not shown" or target_of(snapshot) is None):
        return None
    try:
        goal, shown = _planned(snapshot, drafts)
    except EstimationError as error:
        return _section("Test plan", el("p", in_words(error)))
    known = verdicts.as_if_known(snapshot, goal.prior)
    caution = [f"That is as if {known}."] if known else []
    return _section("Test plan", el("p", " ".join([*shown.sentences, *caution, shown.chart.caption])), shown.table)


def _in_turn(makers: Sequence[Callable[[], Node | None]]) -> Job[list[Node | None]]:
    made = []
    for index, make in enumerate(makers):
        yield index / len(makers)
        made.append(make())
    return made


def _other_plots(charts: list[Chart]) -> Node | None:
    figures = [_figure(chart, _HALF if len(charts) > 1 else _LOW) for chart in charts]
    return _section("Plots", el("div", *figures, cls="plots")) if figures else None


def _of_a_study(study: Moment) -> Job[list[Node | None]]:
    snapshot = study.snapshot
    families = ["families"] if snapshot.checked_data().total_failures else []
    charts = yield from part_of(_charts(snapshot, [*_plot_names(snapshot), "assumptions", *families]), 0, 2)
    plots = [charts[name] for name in _plot_names(snapshot) if name in charts][:3]
    tornado = charts.get("assumptions")
    advice = [*unanswered(snapshot, model_follows_data=study.drafts.model_follows_data), *advice_on(snapshot)]
    is_short = len(times_of(snapshot.checked_data())) <= _MOST_ROWS
    code = el("pre", study_code(snapshot, study.given.prior)) if is_short else None
    sections: list[Callable[[], Node | None]] = [
        lambda: _first_page(snapshot, advice, plots, tornado),
        lambda: _section("Results", *_results(snapshot)),
        lambda: _section("What matters", _figure(tornado, _LOW)) if tornado else None,
        lambda: _other_plots(plots[1:]),
        lambda: _families(charts.get("families")),
        lambda: _plan(snapshot, study.drafts),
        lambda: _section("Method", formulas.formulas(snapshot)),
        lambda: _section("Data", *_data(snapshot)),
        lambda: el("details", el("summary", "Code that rebuilds this study"), code) if code else None,
    ]
    return (yield from part_of(_in_turn(sections), 1, 2))


def _coefficient_of(goal: Goal) -> str:
    if goal.setting is None:
        return ""
    scale, stated = goal.setting.scale, priors.parameter_in_words(settings_of(goal.prior)["coefficient"])
    name, unit = scale.coefficient
    return f"The {scale.name} law. The {name.lower()} is {stated} {unit}".strip() + "."


def _of_a_plan(snapshot: Snapshot, drafts: Drafts) -> list[Node | None]:
    """With no data yet."""
    goal, shown = _planned(snapshot, drafts)
    planned_with = snapshot.under(goal.prior)
    assumptions = {
        "Data": "None yet.",
        "Model": f"{model_in_words(planned_with)}.",
        "Acceleration": _coefficient_of(goal),
        "Method": f"{METHODS[goal.method].label}, at {percent(goal.level)}.",
        "Prior": "None." if goal.method == "mle" else _prior(planned_with),
    }
    return [
        _header(snapshot),
        el("div", el("p", shown.sentences[0], cls="answer"), el("p", " ".join(shown.sentences[1:])), cls="finding"),
        _figure(shown.chart, _WIDE),
        _section("With more or fewer failures allowed", shown.table),
        _section("Assumptions", _terms(assumptions)),
        _signatures(),
    ]


def html(study: Moment) -> Job[bytes]:
    snapshot = study.snapshot
    if snapshot.data is None and not snapshot.problem and (study.drafts.plan or target_of(snapshot)):
        body = _of_a_plan(snapshot, study.drafts)
    elif snapshot.failure:
        raise restated(snapshot.failure, lead="There is no result to report. ")
    else:
        body = yield from _of_a_study(study)
    style = files(__package__).joinpath("report.css").read_text(encoding="utf-8")
    head = (
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
        f"{to_html(el('title', snapshot.title or _UNTITLED))}<style>{style}</style>"
    )
    main = to_html(el("main", *body, el("footer", f"Made with ebwidgets {__version__}.")))
    return f'<!doctype html>\n<html lang="en"><head>{head}</head><body>{main}</body></html>\n'.encode(
        "utf-8", "replace"
    )
