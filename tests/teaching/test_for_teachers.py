"""The answer key, and marking."""

import html
import os

import nbformat
import openpyxl
import pytest

from ebwidgets.cli import main
from ebwidgets.io import exports
from ebwidgets.teaching import Worksheet, exercises

NAMES = ["Zoë Example", "007", "=1+1", "<b>a, b</b>", "x;-y"]


def right_answers(student):
    return {exercise.name: exercise.question(student).answer for exercise in exercises(1, full=True)}


def download(student, answers):
    sheet = Worksheet(exercises(1, full=True), student, answers)
    sheet.close()
    return exports.csv(sheet.results())


def notebook(*cells):
    return nbformat.writes(nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))).encode()


@pytest.fixture
def mark(tmp_path):
    """The rows of the table, for files that were handed in in this order."""

    def mark(files):
        for age, (name, content) in enumerate(files.items()):
            (path := tmp_path / "in" / name).parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
            os.utime(path, (age, age))
        assert main(["mark", str(tmp_path / "in"), "-o", str(tmp_path / "marks.xlsx")]) == 0
        head, *rows = openpyxl.load_workbook(tmp_path / "marks.xlsx").active.rows
        assert all(cell.data_type != "f" for row in rows for cell in row)
        return [{name.value: cell.value for name, cell in zip(head, row, strict=True)} for row in rows]

    return mark


def test_the_key_has_each_students_own_questions_and_workings(tmp_path):
    (names := tmp_path / "names.txt").write_text("\r\n".join([*NAMES, "", "ZOË  example"]), "utf-16")
    assert main(["key", str(names), "--lesson", "1", "--lesson", "12", "-o", str(tmp_path / "key.html")]) == 0
    _, *parts = (tmp_path / "key.html").read_text().split("<h2>")
    assert (len(parts), "<b>" in "".join(parts)) == (len(NAMES), False)
    for student, part in zip(NAMES, map(html.unescape, parts), strict=True):
        for question in (x.question(student) for lesson in (1, 12) for x in exercises(lesson, full=True)):
            assert question.text in part
            assert question.working in part


def test_names_stay_text_and_seed_their_own_marks(mark):
    rows = mark({f"{index}/answers.csv": download(name, right_answers(name)) for index, name in enumerate(NAMES)})
    assert {row["student"]: (row["right"], row["of"]) for row in rows} == dict.fromkeys(NAMES, (4, 4))


def test_marks_are_not_taken_from_the_file(mark):
    forged = download("17", {"1a": 0.5, "1c": right_answers("17")["1c"]}).replace(b"False", b"True")
    (row,) = mark({"a.csv": forged})
    assert [row[name] for name in ("right", "1a", "1b", "1c")] == [1, 0, None, 1]


def test_a_notebook_is_read_and_not_run(mark, tmp_path):
    trap = f"open({str(tmp_path / 'ran')!r}, 'w')"
    cell = (
        f"%time\n{trap}\nWorksheet(exercises(1), student=17, answers={{'1a': {right_answers(17)['1a']}, '1b': {trap}}})"
    )
    (row,) = mark({"a.ipynb": notebook(trap, cell), ".ipynb_checkpoints/a.ipynb": b""})
    assert (row["student"], row["right"], (tmp_path / "ran").exists()) == ("17", 1, False)
    assert "is not a plain number" in row["remarks"]


def test_a_file_saved_again_by_a_spreadsheet(mark):
    content = f"student;exercise;answer;right\r\nZoë;1a;{right_answers('Zoë')['1a']:.4f};WAHR\r\n".replace(".", ",")
    assert mark({"a.csv": content.encode("cp1252")})[0]["right"] == 1


def test_the_newer_of_two_answers_counts_and_is_remarked(mark):
    (row,) = mark({"z.csv": download("Kim", {"1a": 0.5}), "a.csv": download(" kim", right_answers("kim"))})
    assert (row["right"], "That of a.csv" in row["remarks"]) == (4, True)


@pytest.mark.parametrize(
    ("name", "content", "said"),
    [
        ("a.pdf", b"%PDF", "neither"),
        ("a.csv", b"time,units\n1,2", "not a worksheet's download"),
        ("a.csv", b"", "Not marked"),
        ("a.csv", b"student,exercise,answers\n1,1a,2", "not a worksheet's download"),
        ("a.ipynb", b'{"cells": [', "not a whole notebook"),
        ("a.ipynb", notebook("Worksheet(x, student=name, answers={})"), "not written out"),
        ("a.ipynb", notebook("Worksheet(x, student='', answers={'1a': None})"), "holds no answers"),
        ("a.ipynb", notebook("Worksheet(x,"), "not valid Python"),
    ],
    ids=range(8),
)
def test_a_file_that_cannot_be_marked_has_a_row_of_its_own(mark, name, content, said):
    good, bad = mark({name: content, "good.csv": download("17", right_answers("17"))})
    assert (good["right"], bad["right"], bad["files"], said in bad["remarks"]) == (4, None, name, True)
