"""JupyterLab can run a widget's callbacks on one thread while a cell runs on another."""

import json
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from driving import text, use

import ebwidgets as eb
from ebwidgets.core.basics.memo import Memo


@pytest.fixture(autouse=True)
def _threads_take_short_turns():
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(usual)


def together(*works):
    with ThreadPoolExecutor(len(works)) as pool:
        for future in [pool.submit(work) for work in works]:
            future.result()


def test_a_cell_and_a_widget_lose_none_of_each_others_changes():
    study = eb.Study(eb.GroupedTest([100], [1]), eb.BetaPrior(2, 1), "bayes")
    editor = eb.DataEditor(study)

    def type_units():
        for units in range(2, 60):
            use(editor, "cell:0,1", str(units))
            assert study.data.total_units == units

    def set_titles():
        for number in range(300):
            study.title = str(number)
            assert study.title == str(number)

    together(type_units, set_titles)
    assert "59 units" in text(editor)
    editor.close()


def test_a_study_is_never_saved_or_observed_half_changed(tmp_path):
    study, seen = eb.Study(eb.GroupedTest([100], [1]), title="1"), []
    study.observe(lambda _: seen.append((int(study.title), study.result.data.total_units)), "title")

    def change(numbers):
        for units in numbers:
            study.update(data=eb.GroupedTest([100], [units]), title=str(units))

    def save():
        for _ in range(30):
            study.save(tmp_path / "study.json")
            saved = json.loads((tmp_path / "study.json").read_text())
            seen.append((int(saved["title"]), *saved["data"]["units"]))

    together(lambda: change(range(2, 60)), lambda: change(range(60, 120)), save)
    assert len(seen) == 118 + 30
    assert all(title == units for title, units in seen)


def test_widgets_can_be_made_while_their_study_changes():
    study = eb.Study(eb.datasets.load("engine"), eb.BetaPrior())
    boards = []

    def change():
        while len(boards) < 3:
            study.level = 1.7 - study.level

    together(change, lambda: boards.extend(eb.Dashboard(study) for _ in range(3)))
    for board in boards:
        assert f"({100 * study.level:.0f}% M-Bayesian" in text(board)
        board.close()


def test_a_memo_is_shared_by_threads():
    memo = Memo(3)

    def ask():
        assert all(memo.get(key % 7, lambda key=key: key % 7) == key % 7 for key in range(20_000))

    together(ask, ask)
