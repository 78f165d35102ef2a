"""A worked answer key for a class, as one printable page."""

from collections.abc import Iterator, Sequence

from ..core.basics.errors import DataError
from ..core.basics.formats import brief
from ..io.report_page import header, page
from ..present.markup import Node, el
from ..reading import sources
from ..reading.vocabulary import folded
from .catalogue import TITLES, exercises


def names_in(raw: bytes) -> list[str]:
    """One on each line. Names that would get the same numbers count once."""
    lines = [line.strip() for line in sources.decoded(raw, None).splitlines() if line.strip()]
    if not lines:
        raise DataError("The file has no names.", cure="Put each student's name or number on a line of its own.")
    return list({folded(line): line for line in lines}.values())


def _worked(student: str, lesson: int) -> Iterator[Node]:
    yield el("h3", f"{lesson}. {TITLES[lesson]}")
    for exercise in exercises(lesson, full=True):
        question = exercise.question(student)
        yield el("p", el("strong", f"{exercise.name}. "), question.text, cls="question")
        yield el("p", el("strong", f"Answer: {brief(question.answer, 4)}."), f" {question.working}", cls="worked")


def answer_key(students: Sequence[str], lessons: Sequence[int]) -> bytes:
    for lesson in lessons:
        exercises(lesson)  # It refuses a lesson that does not exist.
    sections = (
        el("section", el("h2", student), *(node for lesson in lessons for node in _worked(student, lesson)), cls="key")
        for student in students
    )
    return page("Answer key", [header("Answer key", ""), *sections])
