"""Comparisons, systems and forecasts in a report: as one of their own, or as sections of a study's."""

from collections.abc import Callable, Iterable

from ..core.basics.errors import Refusal, in_words
from ..core.basics.jobs import Job, finished
from ..present import answer, priors
from ..present.markup import Node, el
from ..present.together.finding import Finding, listed
from .figures import drawn_diagram
from .report_page import LOW, WIDE, figure, header, page, picture, section, signatures, terms


def _answer(finding: Finding) -> Node:
    said = el("p", " ".join([*finding.sentences, finding.how_they_join]))
    return el("div", el("p", str(finding.headline), cls="answer"), said, cls="finding", data_verdict=finding.verdict)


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
            notes = answer.notes(finished(finding.notes()))
            sections.append(section(finding.title, _answer(finding), _picture(finding, LOW), finding.table(), notes))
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
        _answer(finding),
        _picture(finding, WIDE),
        finding.table(),
        section("Assumptions", terms(assumptions)),
        section("Notes", answer.notes(finished(finding.notes())) or el("p", "None.")),
        signatures(),
    ]
    return page(title, body)
