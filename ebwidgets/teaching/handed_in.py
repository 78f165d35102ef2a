"""Reading what a student handed in: the worksheet's download, or the notebook. No code in it is run."""

import ast
import csv
import io
import json
import re
import warnings
from collections.abc import Iterator
from typing import NamedTuple

from ..core.basics.errors import DataError
from ..io.exports import as_typed
from ..reading import sources

_COLUMNS = ("student", "exercise", "answer")


class Answer(NamedTuple):
    student: str
    exercise: str
    text: str
    """Empty if none was given."""


def _from_table(raw: bytes) -> Iterator[Answer]:
    """A spreadsheet may have saved it again, with a separator of its own."""
    text = sources.decoded(raw, None)
    start = re.match(r"student([,;\t])exercise\1answer(?=\1|[\r\n])", text)
    if not start:
        raise DataError("It is not a worksheet's download.")
    try:
        rows = list(csv.DictReader(io.StringIO(text, newline=""), delimiter=start[1]))
    except csv.Error as error:
        raise DataError(f"It is damaged ({error}).") from None
    for row in rows:
        student, exercise, answer = (row[name] or "" for name in _COLUMNS)
        yield Answer(as_typed(student), exercise, answer if start[1] == "," else answer.replace(",", "."))


def _worksheets_in(raw: bytes) -> Iterator[ast.Call]:
    try:
        cells = ["".join(cell["source"]) for cell in json.loads(raw)["cells"] if cell["cell_type"] == "code"]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise DataError("It is not a whole notebook.") from None
    for cell in cells:
        if "Worksheet(" not in cell:
            continue
        try:
            with warnings.catch_warnings(action="ignore"):
                tree = ast.parse(re.sub(r"(?m)^[%!].*", "", cell))  # IPython's own lines are not Python.
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            raise DataError("The worksheet's cell is not valid Python.") from None
        calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
        yield from (call for call in calls if ast.unparse(call.func).endswith("Worksheet"))


def _text_of(node: ast.expr) -> str:
    """A literal's value. Anything else stays as the code that was written."""
    if isinstance(node, ast.Constant):
        return "" if node.value is None else str(node.value)
    return ast.unparse(node)


def _from_notebook(raw: bytes) -> Iterator[Answer]:
    for call in _worksheets_in(raw):
        given = dict(zip(("exercises", "student", "answers"), call.args, strict=False))
        given |= {keyword.arg: keyword.value for keyword in call.keywords if keyword.arg}
        student, answers = given.get("student", ast.Constant("")), given.get("answers")
        if answers is None:
            continue
        if not (isinstance(student, ast.Constant) and isinstance(answers, ast.Dict)):
            raise DataError("The name and the answers are not written out in the worksheet's cell.")
        for name, answer in zip(answers.keys, answers.values, strict=True):
            yield Answer(_text_of(student), _text_of(name or answer), _text_of(answer))


READERS = {".csv": _from_table, ".ipynb": _from_notebook}
