"""The families side by side: how well each fits, and the answer under each."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..core.basics.formats import Rounding, given, number
from ..core.basics.jobs import Job
from ..core.decisions.families import Candidate, can_be_compared, candidates
from ..core.models.figures import METHODS, pessimistic_side
from ..core.models.registry import at_one_stress
from ..core.models.summary import Summary
from ..core.priors.conjugate import settings_of
from ..snapshot import Snapshot
from .answer import cells, column_names
from .chart import Chart, Series, Style
from .limits import OverTime
from .markup import Node, el, table

_LOOKS: tuple[tuple[str, Style], ...] = (
    ("green", "dash_dotted"),
    ("blue", "solid"),
    ("purple", "dashed"),
    ("gold", "dotted"),
)
"""Orange is the data's."""


class Comparison(NamedTuple):
    head: list[str]
    rows: list[list[str]]
    verdict: str
    variants: dict[str, Snapshot]
    """The study under each family that has an answer."""


def can_compare(snapshot: Snapshot) -> bool:
    return can_be_compared(snapshot.data, snapshot.model)


def _name(candidate: Candidate) -> str:
    return at_one_stress(candidate.model).label.removesuffix(" life")


def _listed(families: Sequence[Candidate]) -> str:
    *others, last = map(_name, families)
    return f"{', '.join(others)} and {last}" if others else last


def _row(candidate: Candidate, variant: Snapshot) -> list[str]:
    shape = "—" if candidate.shape is None else number(candidate.shape)
    if candidate.shape and isinstance(settings_of(candidate.prior)["shape"], float):
        shape = f"{given(candidate.shape)}, fixed"
    fit = "—" if candidate.excess_aic is None else f"+{candidate.excess_aic:,.1f}" if candidate.excess_aic else "best"
    no_answer = ["—"] * len(column_names(variant)[1:-1])
    return [_name(candidate), shape, fit, *(no_answer if variant.failure else cells(variant, variant.method))]


def _verdict(snapshot: Snapshot, families: list[Candidate], variants: Mapping[str, Snapshot]) -> str:
    standing = [family for family in families if not family.is_ruled_out]
    fallen = [family for family in families if family.is_ruled_out]
    against = f" They speak against {_listed(fallen)}." if fallen else ""
    if len(standing) == 1:
        return f"The data favour {_listed(standing)} life.{against}"
    side = pessimistic_side(snapshot.shown)
    limits = [variants[name].limit() for name in map(_name, standing) if name in variants]
    rounding: Rounding = "up" if side == "upper" else "down"
    least, most = (snapshot.figure.format(end(limits, default=0.0), 3, rounding) for end in (min, max))
    spread = f" Under them the {side} limit runs from {least} to {most}." if least != most else ""
    return f"The data cannot tell {_listed(standing)} life apart.{spread}{against}"


def comparison(snapshot: Snapshot) -> Comparison:
    families = candidates(snapshot.checked_data(), snapshot.prior)
    # A shape or a scale means something else in each family.
    if snapshot.shown in ("shape", "scale"):
        snapshot = snapshot.about("reliability")
    rows, variants = [], {}
    for family in families:
        variant = snapshot.under(family.prior)
        rows.append(_row(family, variant))
        if not variant.failure:
            variants[_name(family)] = variant
    heading, *columns, _ = column_names(snapshot)
    head = ["Family", "Shape", "AIC", heading, *columns[1:]]
    verdict = _verdict(snapshot, families, variants)
    if snapshot.method != "mle":
        verdict += f" Shape and AIC are from the data alone; the answers are {METHODS[snapshot.method].label}."
    return Comparison(head, rows, verdict, variants)


def comparison_table(snapshot: Snapshot, compared: Comparison) -> Node:
    def row(name: str, *texts: str) -> Node:
        is_own = at_one_stress(snapshot.model).label == f"{name} life"
        return el(
            "tr", el("th", name, scope="row"), *(el("td", x) for x in texts), cls="eb-current" if is_own else None
        )

    return table(compared.head, [row(*texts) for texts in compared.rows], cls="eb-families", data_id="families")


def comparison_text(snapshot: Snapshot) -> str:
    compared = comparison(snapshot)
    return Summary(compared.verdict, compared.head, compared.rows, ()).text()


def families_chart(snapshot: Snapshot, options: Mapping[str, str]) -> Job[Chart]:
    yield 0.0
    compared, curves, series = comparison(snapshot), OverTime(snapshot), []
    for index, (name, variant) in enumerate(compared.variants.items()):
        yield (index + 1) / (len(compared.variants) + 1)
        series.append(Series(name, curves.x, curves.estimate(variant), *_LOOKS[index % len(_LOOKS)]))
    chart = curves.chart(snapshot, series, ticks=3)
    return replace(
        chart, caption=f"{compared.verdict} {chart.caption}".strip(), table=comparison_table(snapshot, compared)
    )
