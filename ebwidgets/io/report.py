"""The report: one HTML file that needs nothing else, and prints well."""

import base64
from collections.abc import Iterator
from datetime import date
from importlib.resources import files

from .._version import __version__
from ..core.basics.errors import EstimationError, in_words
from ..core.basics.jobs import finished
from ..core.data.base import times_of
from ..core.inference.losses import rule_of
from ..core.models.figures import METHODS
from ..editing.plan_form import PlanForm
from ..editing.sheet import Sheet
from ..present import acceleration, answer, formulas, plans, priors, views
from ..present.chart import Chart
from ..present.markup import Node, el, table, to_html
from ..snapshot import Snapshot
from ..state import StudyState
from .code import study_code
from .figures import drawn, svg

_MOST_ROWS = 60
_VIEWS = ("reliability", "level", "posterior", "probability", "steps", "life-stress")


def _figure(chart: Chart) -> Node:
    image = base64.b64encode(svg(drawn(chart, caption=False)).encode("utf-8", "replace")).decode()
    picture = el("img", src=f"data:image/svg+xml;base64,{image}", alt=chart.description)
    return el("figure", picture, chart.table, el("figcaption", chart.caption or chart.description))


def _view(snapshot: Snapshot, name: str, **options: str) -> Node:
    try:
        return _figure(views.chart(snapshot, name, options))
    except EstimationError as error:
        return el("p", f"{views.offered(snapshot)[name]}: {error}")


def _data(snapshot: Snapshot) -> Iterator[Node | None]:
    data = snapshot.checked_data()
    sheet = Sheet.showing(data)
    head = sheet.headings(data.time_unit)
    yield el("p", f"{answer.reading(snapshot)} {data.reading}")
    yield table(head, [[sheet.text(r, c) for c in range(len(head))] for r in range(min(len(sheet), _MOST_ROWS))])
    yield el("p", f"These are the first {_MOST_ROWS} of {len(sheet):,} rows.") if len(sheet) > _MOST_ROWS else None


def _prior(snapshot: Snapshot) -> Iterator[str]:
    yield from priors.described(snapshot)
    yield acceleration.where_the_prior_holds(snapshot)
    yield f"{acceleration.assumed(snapshot)} {acceleration.implied(snapshot)}".strip()


def _plan(snapshot: Snapshot, typed: PlanForm | None) -> list[Node]:
    form = PlanForm.of(snapshot, typed)
    try:
        shown = finished(plans.planned(snapshot, form.goal_in(snapshot), "passing"))
    except EstimationError as error:
        return [el("p", in_words(error))]
    example = [] if typed else [el("p", "No goal was set, so this one is an example.")]
    return [*example, el("p", " ".join(shown.sentences)), shown.table, _figure(shown.chart)]


def _section(title: str, *content: Node | None) -> Node:
    return el("section", el("h2", title), *content)


def html(state: StudyState) -> bytes:
    snapshot = state.snapshot
    if snapshot.failure:
        raise EstimationError(f"There is no result to report. {snapshot.error}")
    result, (headline, classical) = snapshot.estimate(), answer.answer(snapshot)
    offered = views.offered(snapshot)
    method = f"{snapshot.model.label}. {METHODS[snapshot.method].label}"
    body = [
        el("h1", "Reliability study"),
        el("p", headline, cls="answer"),
        el("p", classical),
        answer.notes(result.notes),
        _section("Results", *(answer.methods_table(each) for each in answer.each_quantity(snapshot))),
        _section("Plots", *(_view(snapshot, name) for name in _VIEWS if name in offered)),
        _section("Which family", _view(snapshot, "families"))
        if "families" in offered and result.data.total_failures
        else None,
        _section("Data", *_data(snapshot)),
        _section("Prior", *(el("p", line) for line in _prior(snapshot) if line)),
        _section(
            "Method",
            el("p", method + ("." if snapshot.method == "mle" else f", under {rule_of(result.loss).label}.")),
            formulas.formulas(snapshot),
        ),
        _section("Sensitivity to the prior", _view(snapshot, "sensitivity")),
        _section("Sensitivity to the coefficient", _view(snapshot, "sensitivity", over="coefficient"))
        if snapshot.model.is_accelerated
        else None,
        _section("Test plan", *_plan(snapshot, state.drafts.plan)),
        _section("Code", el("pre", study_code(snapshot, state.given.prior)))
        if len(times_of(result.data)) <= _MOST_ROWS
        else None,
        el("footer", f"Made with ebwidgets {__version__} on {date.today().isoformat()}."),
    ]
    style = files(__package__).joinpath("report.css").read_text(encoding="utf-8")
    head = (
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>Reliability study</title><style>{style}</style>"
    )
    page = f'<!doctype html>\n<html lang="en"><head>{head}</head><body>{to_html(el("main", *body))}</body></html>\n'
    return page.encode("utf-8", "replace")
