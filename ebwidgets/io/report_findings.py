"""Comparisons, systems and forecasts in a report: as one of their own, or as sections of a study's."""

from collections.abc import Callable, Iterable, Iterator

from ..core.basics.errors import Refusal, in_words
from ..core.basics.jobs import Job, finished
from ..editing.layouts import FLEET, Content
from ..editing.sheet import Sheet
from ..present import answer, priors
from ..present.markup import Node, el
from ..present.together.finding import Finding, listed
from .figures import drawn_diagram
from .report_page import LOW, WIDE, figure, header, page, picture, rows_of, section, signatures, terms


def _answer(finding: Finding, notes: list[str]) -> Node:
    tone, words = finding.badge(notes)
    badge = el("p", el("strong", words), cls="verdict") if finding.verdict else None
    said = el("p", " ".join([*finding.sentences, finding.how_they_join]))
    return el("div", badge, el("p", str(finding.headline), cls="answer"), said, cls="finding", data_verdict=tone)


def _fleet(finding: Finding) -> Iterator[Node]:
    if fleet := finding.fleet:
        sheet = Sheet.of(FLEET, Content({"ages": fleet.ages, "counts": fleet.counts}))
        yield from rows_of(sheet, finding.parts[0].own.time_unit)


def _picture(finding: Finding, size: tuple[float, float]) -> Node:
    if diagram := finding.diagram():
        width = f"max-width: {1.2 * diagram.figure.width:.1f}in"
        return picture(drawn_diagram(diagram), "Block diagram.", diagram.caption, width)
    return figure(finished(finding.chart(next(iter(finding.views)))), size)


def sections_on(finders: Iterable[Callable[[], Finding]]) -> Job[list[Node]]:
    sections = []
    for find in finders:
        yield 0.0
        try:
            finding = find()
        except Refusal as refusal:
            sections.append(section("Left out", el("p", f"A comparison, system or forecast: {in_words(refusal)}")))
        else:
            notes = finished(finding.notes())
            content = _answer(finding, notes), _picture(finding, LOW), finding.table(), *_fleet(finding)
            sections.append(section(finding.title, *content, answer.notes(notes)))
    return sections


def html(finding: Finding) -> bytes:
    """With each study's data and prior, so that it stands alone."""
    studies = [part.own for part in finding.parts]
    names = [study.title for study in studies if study.title]
    title = f"{finding.title}: {listed(names)}" if 0 < len(names) == len(studies) <= 2 else finding.title
    assumptions = {
        part.name: f"{answer.reading(part.joined)} Prior: {next(priors.described(part.joined))}"
        for part in finding.parts
    }
    if len(studies) > 1:
        assumptions["Together"] = "The studies are independent, and so are the failures of their units."
    else:
        assumptions["Model"] = finding.basis(finding.parts[0])
    body = [
        header(title, ", ".join(dict.fromkeys(study.author for study in studies if study.author))),
        _answer(finding, notes := finished(finding.notes())),
        _picture(finding, WIDE),
        finding.table(),
        section("Assumptions", terms(assumptions)),
        section("Notes", answer.notes(notes) or el("p", "None.")),
        section("Units in service", *_fleet(finding)) if finding.fleet else None,
        signatures(),
    ]
    return page(title, body)
