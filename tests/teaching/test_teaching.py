import math
import re

import numpy as np
import pytest
from driving import chart, text, use

import ebwidgets as eb
from ebwidgets.teaching import Simulator, Worksheet, exercises

EXERCISES = [exercise for lesson in range(1, 14) for exercise in exercises(lesson, full=True)]


@pytest.mark.parametrize("exercise", EXERCISES, ids=repr)
def test_worked_solutions_are_right_and_mistakes_are_named(exercise):
    questions = [exercise.question(student) for student in range(25)]
    assert len({question.text for question in questions}) > 3
    for question in questions:
        assert eval(question.solution, {"eb": eb, "math": math}) == pytest.approx(question.answer, rel=1e-12)
        assert question.working
        assert question.feedback(float(f"{question.answer:.3g}")).startswith("Right")
        for mistake in question.mistakes:
            if mistake.value != question.answer:
                assert question.feedback(mistake.value) == f"Not yet. {mistake.feedback}"


def test_a_name_always_gives_the_same_question():
    assert exercises(1)[0].question("Student 17").text.startswith("19 units")


def test_worksheet():
    first, second = (exercise.question(17) for exercise in exercises(1))
    sheet = Worksheet(exercises(1), 17, {"1a": first.answer})
    assert "reciprocal" in sheet.answer("1b", 1 / second.answer)
    use(sheet, "answer:1b", "lots")
    assert "not a number" in text(sheet)
    use(sheet, "answer:1b", str(round(second.answer)))
    assert sheet.results().right.tolist() == [True, True]
    use(sheet, "student", "18")
    assert not sheet.results().right.all()
    sheet.close()


def test_simulator_feeds_its_study_and_keeps_its_secret():
    simulator = Simulator(truth=0.777, seed=1)
    panel = eb.EstimatorPanel(simulator.study)
    for _ in range(40):
        use(simulator, "test", "10")
    data = simulator.study.data
    assert data.total_failures == pytest.approx(400 * 0.223, abs=25)
    assert float(text(panel).rpartition("MLE")[2].split()[0]) == pytest.approx(1 - data.total_failures / 400, abs=6e-4)
    assert "0.777" not in text(simulator)
    use(simulator, "repeat")
    missed = next(series for series in chart(simulator).series if series.label == "Missed")
    assert np.all(missed.y > 0.777)
    assert f"{len(missed.y)} of the 90% M-Bayesian limits missed" in text(simulator)
    assert 2 < len(missed.y) < 25


@pytest.mark.parametrize("student", range(40))
def test_the_workings_on_coverage_give_their_answers(student):
    _, second, third, _ = (exercise.question(student) for exercise in exercises(5, full=True))
    truth, units = re.search(r"1 − (0\.\d+)\^(\d+)", second.working).groups()
    assert second.answer == pytest.approx(1 - float(truth) ** int(units))
    reports, units = re.search(r"(\d+) × 0.8\^(\d+)", third.working).groups()
    assert third.answer == pytest.approx(int(reports) * 0.8 ** int(units))


def test_the_simulator_leaves_a_kept_study_its_data(tmp_path):
    study = eb.Study.keep(tmp_path / "study.json", eb.datasets.load("engine"))
    with pytest.raises(eb.EstimationError, match="would erase"):
        Simulator(study)
    assert study.data.total_units == 32
