"""The answer in a sentence, and the methods side by side."""

import math
from collections.abc import Collection, Iterator, Sequence

from ..core.basics.errors import EstimationError, in_words
from ..core.basics.formats import counted, given, percent, under_one
from ..core.data.accelerated import AcceleratedTest, StressedData, scale_of
from ..core.data.base import Data, records_of
from ..core.data.groups import GroupedTest, failed_at_start
from ..core.data.records import LifeTest
from ..core.estimate import fit_of
from ..core.models.figures import METHODS
from ..core.priors.conjugate import settings_of
from ..review.notes import study_notes
from ..snapshot import Snapshot, Statement
from . import acceleration
from .basis import model_in_words
from .markup import Node, el, table, to_html
from .verdicts import verdict_in_words, what_would_show_it

_AT_USE_STRESS = ("reliability", "failure_rate", "mean_rate", "mtbf", "reliable_life", "scale")


def limit_name(snapshot: Snapshot, method: str, quantity: str | None = None) -> str:
    side = snapshot.side(quantity)
    return f"{percent(snapshot.level)} {METHODS[method].limit} {'limits' if side == 'two-sided' else f'{side} limit'}"


def _limits(snapshot: Snapshot, stated: Statement, digits: int = 3) -> tuple[str, str]:
    # No test shows a reliability of 1, though a float can round to it.
    lower = under_one(stated.lower) if snapshot.shown == "reliability" else stated.lower
    return snapshot.figure.format(lower, digits, "down"), snapshot.figure.format(stated.upper, digits, "up")


def claim(snapshot: Snapshot, stated: Statement) -> tuple[str, str]:
    """Such as "at least" and "0.946"."""
    lower, upper = _limits(snapshot, stated)
    if snapshot.shown not in _AT_USE_STRESS and math.isclose(stated.lower, stated.estimate):
        return "fixed at", snapshot.with_unit(snapshot.figure.format(stated.estimate))
    if not snapshot.two_sided:
        words, text = ("at most", upper) if snapshot.side() == "upper" else ("at least", lower)
        return words, snapshot.with_unit(text)
    if upper == "unbounded":
        return "at least", f"{snapshot.with_unit(lower)}, with the upper limit unbounded"
    return "from", f"{lower} to {snapshot.with_unit(upper)}"


def _in_use(snapshot: Snapshot) -> str:
    """Such as "at 55 °C", to follow the name of a figure that depends on the stress."""
    data, stresses = snapshot.data, acceleration.stresses_of(snapshot)
    if snapshot.shown not in _AT_USE_STRESS or not isinstance(data, StressedData):
        return ""
    if stresses:
        return f"{'and' if snapshot.shown == 'reliability' else 'at'} {stresses.scale.in_words(stresses.use)}"
    return f"in use ({given(data.use_stress)} {data.stress_unit}".rstrip() + ")"


def qualifier(snapshot: Snapshot) -> str:
    """What a figure's name leaves out: the span of a mean rate, and the stress."""
    span = settings_of(snapshot.prior).get("reference_time") if snapshot.shown == "failure_rate" else None
    return f"{f'up to {given(span)} {snapshot.time_unit}' if span else ''} {_in_use(snapshot)}".strip()


def subject_of(snapshot: Snapshot) -> str:
    return f"{snapshot.figure.name(snapshot.time_unit, snapshot.at)} {qualifier(snapshot)}".strip()


def claim_of_the_data(snapshot: Snapshot) -> str:
    """The classical limit, or "" if there is none."""
    try:
        return claim(snapshot, snapshot.statement("mle"))[1]
    except EstimationError:
        return ""


def without_the_prior(snapshot: Snapshot) -> str:
    evidence = fit_of(snapshot.estimate()).evidence(snapshot.mission_time)
    if snapshot.method == "mle":
        return f"That is from the data alone, {evidence}."
    return f"The data alone, {evidence}, support {claim_of_the_data(snapshot) or 'no classical limit'}."


def headline(snapshot: Snapshot) -> str:
    claimed = " ".join(claim(snapshot, snapshot.statement()))
    return f"{subject_of(snapshot)} is {claimed} ({limit_name(snapshot, snapshot.method)})."


def answer(snapshot: Snapshot) -> tuple[str, str]:
    """A sentence to quote, and what it rests on."""
    if snapshot.failure:
        return "No result.", snapshot.error
    basis = without_the_prior(snapshot), acceleration.assumed(snapshot), f"{model_in_words(snapshot)}."
    return headline(snapshot), " ".join(filter(None, (*basis, verdict_in_words(snapshot))))


def methods_shown(snapshot: Snapshot) -> list[str]:
    """The sampler is slow, so it shows only once it has been asked for."""
    asked = snapshot.method == "gibbs" or "gibbs" in snapshot.estimates
    return [method for method in snapshot.model.methods if method != "gibbs" or asked]


def cells(snapshot: Snapshot, method: str, digits: int = 3) -> list[str]:
    """An estimate, and the limits that are not just the figure's bounds."""
    stated = snapshot.statement(method)
    return [snapshot.figure.format(stated.estimate, digits), *snapshot.ends(*_limits(snapshot, stated, digits))]


def column_names(snapshot: Snapshot) -> list[str]:
    return [
        snapshot.heading,
        "Estimate",
        *snapshot.ends("Lower limit", "Upper limit"),
        f"Kind, {percent(snapshot.level)}",
    ]


def methods_table(
    snapshot: Snapshot, digits: int = 3, methods: Sequence[str] | None = None, put_off: Collection[str] = ()
) -> Node:
    """The methods that are `put_off` keep their rows, with no figures."""
    head, rows, last = column_names(snapshot), [], ""
    for method in methods or methods_shown(snapshot):
        try:
            figures = ["…"] * (len(head) - 2) if method in put_off else cells(snapshot, method, digits)
            row = [el("td", text) for text in (*figures, METHODS[method].limit.split()[0])]
        except EstimationError as error:
            withdrawn = snapshot.problem or snapshot.data is None
            reason, last = (
                "—" if withdrawn else "Likewise." if in_words(error) == last else in_words(error),
                in_words(error),
            )
            row = [el("td", reason, colspan=len(head) - 1, cls="eb-reason")]
        label = el("th", METHODS[method].label, scope="row")
        rows.append(el("tr", label, *row, cls="eb-current" if method == snapshot.method else None))
    return table(head, rows, cls="eb-methods")


def each_quantity(snapshot: Snapshot) -> Iterator[Snapshot]:
    return (snapshot.about(quantity) for quantity in snapshot.figures)


def notes(sentences: Sequence[str]) -> Node | None:
    return el("ul", *(el("li", sentence) for sentence in sentences), cls="eb-notes") if sentences else None


def reading(snapshot: Snapshot) -> str:
    """How the data count."""
    data = snapshot.data
    if data is None:
        return ""
    sentences = [f"{data}.", *_how_failures_count(snapshot, data.test if isinstance(data, AcceleratedTest) else data)]
    if isinstance(data, StressedData):
        law = scale_of(data).name if snapshot.model.is_accelerated else data.law
        sentences.append(f"Use stress {given(data.use_stress)} {data.stress_unit}".rstrip() + f", {law} law.")
    return " ".join(sentences)


def _how_failures_count(snapshot: Snapshot, data: Data) -> Iterator[str]:
    if isinstance(data, LifeTest):
        yield from _kinds_of_record(data)
    elif isinstance(data, GroupedTest) and data.total_failures:
        if data.replacement:
            yield "Failed units were replaced."
        elif failed_at_start(data) and not snapshot.model.reads_groups_exactly(snapshot.prior):
            yield "Failed units count for no time."
        else:
            yield "Each failure came at some time in its test."


def _kinds_of_record(data: LifeTest) -> Iterator[str]:
    if data.last_good is not None:
        inspected = int(data.count[records_of(data).inspected].sum())
        exact = f", and {data.total_failures - inspected:,} at a known time" if inspected < data.total_failures else ""
        yield f"{counted(inspected, 'failure')} came between inspections{exact}."
    if data.entered is not None:
        yield f"{counted(data.count[data.entered > 0].sum(), 'unit')} entered late."


def static_summary(snapshot: Snapshot) -> str:
    sentence, basis = answer(snapshot)
    said = [el("p", el("strong", sentence), el("br"), basis)]
    if snapshot.result:
        said += filter(None, [methods_table(snapshot), notes(study_notes(snapshot)), el("p", reading(snapshot))])
    return to_html(el("div", *said))


def plain_text(snapshot: Snapshot) -> str:
    """The whole result for a terminal."""
    result = snapshot.estimate()
    lines = [
        *([snapshot.title] if snapshot.title else []),
        *answer(snapshot),
        *filter(None, [what_would_show_it(snapshot)]),
        "",
        f"Data: {reading(snapshot)} {result.data.reading}".strip(),
        f"Prior: {result.prior}",
    ]
    for each in each_quantity(snapshot):
        head = column_names(each)[:-1]
        lines += ["", f"{head[0]:<32}" + "".join(f"{name:>14}" for name in head[1:])]
        for method in methods_shown(each):
            try:
                row = "".join(f"{text:>14}" for text in cells(each, method, 4))
            except EstimationError as error:
                row = str(error)
            lines.append(f"  {METHODS[method].label:<30}{row}")
    return "\n".join([*lines, *(f"\nNote: {note}" for note in study_notes(snapshot))])
