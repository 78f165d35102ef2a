"""The teacher's two commands. Each writes a file, and gives what to print."""

from collections.abc import Sequence
from pathlib import Path

from ..core.basics.formats import counted
from ..io import exports, writing
from ..reading import sources
from .answer_key import answer_key, names_in
from .catalogue import TITLES
from .marking import marked


def write_key(names: Path, lessons: Sequence[int] | None, output: Path) -> str:
    writing.require_html(output)
    students = names_in(sources.content(names))
    writing.write(output, answer_key(students, lessons or list(TITLES)))
    return f"Wrote {output}, for {counted(len(students), 'student')}."


def write_marks(folder: Path, output: Path) -> str:
    table = marked(folder, output)
    writing.write(output, exports.table_file(table, "Marks", output.suffix))
    remarks = [f"{files}: {said}" for files, said in zip(table["files"], table["remarks"], strict=True) if said]
    return "\n".join([*remarks, f"Wrote {output}, with marks for {counted(table['right'].count(), 'student')}."])
