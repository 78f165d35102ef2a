"""A folder of handed-in answers, marked into one table. Every mark is worked out afresh."""

from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from ..core.basics.errors import DataError
from ..editing import typed
from ..reading import cells, sources
from ..reading.vocabulary import folded
from .catalogue import TITLES, exercises
from .handed_in import READERS, Answer

_EXERCISES = {exercise.name: exercise for lesson in TITLES for exercise in exercises(lesson, full=True)}


@dataclass
class _Row:
    student: str
    files: list[str] = field(default_factory=list)
    answers: dict[str, float] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)

    def take(self, answer: Answer, file: str) -> None:
        name, text = answer.exercise, answer.text.strip()
        if file not in self.files:
            self.files.append(file)
        if name not in _EXERCISES:
            self.remarks.append(f"“{name}” is no exercise of the course.")
        elif text and typed.fault_in(text):
            self.remarks.append(f"{name}: “{text[:40]}” is not a plain number.")
        elif text:
            value = cells.number(text).read(None)
            if self.answers.get(name, value) != value:
                self.remarks.append(f"{name} has different answers. That of {file}, the newer file, is marked.")
            self.answers[name] = value

    def marks(self, names: list[str]) -> dict[str, int | None]:
        """None for an exercise with no answer."""
        marks = {name: int(_EXERCISES[name].question(self.student).is_right(x)) for name, x in self.answers.items()}
        return {name: marks.get(name) for name in names}


def _files_in(folder: Path, output: Path) -> list[Path]:
    """Oldest first, and without what Jupyter or an archive hides there."""
    if not folder.is_dir():
        raise DataError(f"There is no folder {folder}.", "folder", "Name the one that holds the handed-in files.")
    found = [
        path
        for path in folder.rglob("*")
        if path.is_file()
        and path.resolve() != output.resolve()
        and not any(part.startswith((".", "__MACOSX")) for part in path.relative_to(folder).parts)
    ]
    if not found:
        raise DataError(f"There are no files in {folder}.", "folder", "Put the students' downloads or notebooks there.")
    return sorted(found, key=lambda path: (path.stat().st_mtime, path))


def _answers_in(path: Path) -> list[Answer]:
    if path.suffix.lower() not in READERS:
        raise DataError("It is neither a .csv nor an .ipynb file.")
    answers = list(READERS[path.suffix.lower()](sources.content(path)))
    if not any(answer.text for answer in answers):
        raise DataError("It holds no answers. What is typed into the worksheet is only in its download.")
    return answers


def marked(folder: Path, output: Path) -> pd.DataFrame:
    """A row for each student, and then one for each file that could not be marked."""
    students: dict[str, _Row] = {}
    unread: list[_Row] = []
    set_exercises: set[str] = set()
    for path in _files_in(folder, output):
        file = path.relative_to(folder).as_posix()
        try:
            answers = _answers_in(path)
        except (DataError, OSError) as error:
            unread.append(_Row("", [file], remarks=[f"Not marked. {error}"]))
            continue
        for answer in answers:
            # Files with no name are not all one student's.
            remarks = [] if answer.student.strip() else ["No name was given."]
            key = folded(answer.student) or f"\n{file}"
            students.setdefault(key, _Row(answer.student, remarks=remarks)).take(answer, file)
            set_exercises.add(answer.exercise)
    names, table = [name for name in _EXERCISES if name in set_exercises], []
    for row in (*(students[key] for key in sorted(students)), *unread):
        marks = row.marks(names)
        total = sum(filter(None, marks.values())) if row.answers else None
        said = {"files": ", ".join(row.files), "remarks": " ".join(dict.fromkeys(row.remarks))}
        table.append({"student": row.student, "right": total, "of": len(names), **marks, **said})
    return pd.DataFrame(table, dtype=object)
