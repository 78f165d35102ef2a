"""The text of the lessons. `test_notebooks.py` runs them."""

import re
from pathlib import Path

import nbformat
import numpy as np
import pytest
import worked_figures

from ebwidgets.teaching.catalogue import TITLES

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
each_lesson = pytest.mark.parametrize("lesson", TITLES)


def cells_of(lesson):
    (path,) = NOTEBOOKS.glob(f"{lesson}-*.ipynb")
    return [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "markdown"]


def text_of(lesson):
    return "\n".join(cell.source for cell in cells_of(lesson))


def is_printed_as(value, printed):
    """To its last place, since limits are rounded outward. A round number must also be within 3%."""
    digits = printed.replace(",", "").removesuffix("%")
    number, value = float(digits), value * (100 if printed.endswith("%") else 1)
    if "." in digits:
        return abs(value - number) < 10.0 ** -len(digits.partition(".")[2])
    return abs(value - number) < max(min(10 ** (len(digits) - len(digits.rstrip("0"))), 0.03 * number), 1)


@each_lesson
def test_every_figure_in_the_text_is_given_or_checked(lesson):
    given, worked = worked_figures.LESSONS[lesson - 1]()
    text = text_of(lesson).partition("**Read on.**")[0].replace("{,}", ",")
    numbers = set(re.findall(r"\d+(?:,\d{3})*(?:\.\d+)?%?", text))
    wrong = {key: x for key, x in worked.items() if not all(is_printed_as(each, key) for each in np.ravel(x))}
    unchecked = {x for x in numbers if len(x) > 2 or "%" in x} - {*given.split(), *worked}
    assert (wrong, unchecked, worked.keys() - numbers) == ({}, set(), set())


@each_lesson
def test_each_experiment_is_predicted_and_explained(lesson):
    steps = re.findall(r"\*\*(Predict|Try|What you saw)\.?\*\*", text_of(lesson))
    assert len(steps) >= 6
    assert steps == ["Predict", "Try", "What you saw"] * (len(steps) // 3)


@each_lesson
def test_pictures_are_attached_and_links_lead_somewhere(lesson):
    assert text_of(lesson).startswith(f"# {lesson}. {TITLES[lesson]}")
    assert "attachment:" in text_of(lesson)
    for cell in cells_of(lesson):
        for link in re.findall(r"\]\(([\w:.-]+\.(?:png|ipynb))\)", cell.source):
            assert link.removeprefix("attachment:") in cell.get("attachments", ()) or (NOTEBOOKS / link).exists()
