import numpy as np
import pytest
from driving import chart, field, find, paste, text, use

import ebwidgets as eb


@pytest.mark.parametrize(
    ("typed", "words"),
    [("", "missing"), ("x", "not a number"), ("4", "more than the units"), ("1,000", "can be 1 or 1000")],
)
def test_a_bad_cell_is_marked_kept_and_withdraws_the_result(board, study, typed, words):
    use(board, "cell:1,2", typed)
    cell = field(board, "cell:1,2")
    assert (cell["value"], cell["aria-invalid"], study.result, chart(board)) == (typed, "true", None, None)
    assert words in study.error
    assert "0.9" not in text(board)
    use(board, "undo")
    assert "at least 0.946" in text(board)


def test_rows_come_and_go(board, study):
    use(board, "insert:")
    assert study.data.total_units == 32
    for column, typed in enumerate(["2000", "5", "1"]):
        use(board, f"cell:9,{column}", typed)
    use(board, "delete:0")
    assert (study.data.total_units, study.data.total_failures, study.data.time[0]) == (34, 1, 450)
    use(board, "undo")
    use(board, "redo")
    assert study.data.total_units == 34


def test_paste(board, study):
    paste(board, 8, 0, "1.850,5\t4\t0\r\n2.000\t2\t1\r\n")
    assert study.data.time[-2:].tolist() == [1850.5, 2000]
    paste(board, 0, 2, "1\t2")
    assert "wider than the table" in text(board)
    paste(board, 3, 1, "Status\tDays\nF\t12\nS\t30")
    assert study.data == eb.LifeTest([12, 30], [1, 0], time_unit="days")
    assert "F is a failure" in text(board)


def test_layouts_keep_what_they_can(board, study):
    use(board, "example", "electronics")
    use(board, "layout", "records")
    assert "time: missing" in study.error
    use(board, "layout", "grouped")
    assert study.data == eb.datasets.load("electronics")
    use(board, "example", "nist-weibull")
    use(board, "layout", "type-ii")
    assert study.data.total_time == 2771 + 10 * 386
    assert "cannot hold all" in text(board)
    use(board, "setting:replacement", True)
    assert study.data.total_time == 20 * 386


def test_a_look_at_another_layout_changes_nothing(board, study):
    before = repr(study)
    use(board, "layout", "steps")
    use(board, "layout", "grouped")
    assert repr(study) == before


def test_failure_times_take_a_chosen_pass_fail_model_to_a_life_model(board, study):
    study.data = eb.GroupedTest([1000], 22)
    use(board, "upload", b"hours,status\n5200,F\n6100,F")
    assert (study.prior, "now exponential life" in text(board)) == (eb.GammaPrior.jeffreys(), True)


def test_steps(board, study):
    use(board, "example", "voltage")
    use(board, "cell:0,2", "10, 20.5 1200")
    assert "longer than its step" in field(board, "cell:0,2")["title"]
    use(board, "cell:0,1", "1200")
    assert study.result.data.failure_times[0].tolist() == [10, 20.5, 1200]
    use(board, "setting:law", "arrhenius")
    assert field(board, "setting:stress_unit")["aria-invalid"] == "true"


def test_an_example_keeps_the_prior_for_undo(board, study):
    study.prior = eb.BetaPrior(7, 2)
    use(board, "example", "voltage")
    use(board, "undo")
    assert (study.data, study.prior) == (eb.datasets.load("engine"), eb.BetaPrior(7, 2))


def test_uploads_are_never_silent(board, study):
    before = study.result
    use(board, "upload", b"")
    assert "file is empty" in text(board)
    assert study.result is before
    for _ in range(2):
        use(board, "upload", b"time,units\n100,7")
        assert study.result.data.total_units == 7
        use(board, "cell:0,1", "8")


def test_open_questions_are_asked_on_the_spot(board, study):
    use(board, "upload", b"a;b\n1,500;1\n2,500;2")
    for key, value in {"answer:0": "time", "answer:1": "status", "answer:decimal": ".", "code:1": True}.items():
        assert study.data.total_units == 32
        use(board, key, value)
    use(board, "read")
    assert study.data == eb.LifeTest([1500, 2500], [0, 1])


def test_long_data_are_paged(board, study):
    study.data = eb.LifeTest(np.arange(1, 100_001), False)
    use(board, "row", "50,000")
    use(board, "cell:49999,1", "F")
    assert study.data.failed.nonzero()[0].tolist() == [49_999]
    assert len(find(board, "row")[0].view) < 30_000
