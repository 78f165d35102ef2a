import pytest
from driving import field, nodes, paste, press, send, text, to_text, use
from tables import SAMPLES

import ebwidgets as eb

TWO_DESIGNS = b"design,hours,status\nA,100,F\nB,300,F\nA,900,S\nB,800,S"


def choose(board, words):
    """Press the button of the preview that begins with these words."""
    control, button = next(
        (control, node) for control, node in nodes(board) if node["tag"] == "button" and to_text(node).startswith(words)
    )
    send(control, button["attributes"]["data-key"], button["attributes"].get("value", ""))


def is_open(board):
    return any("eb-import" in node["attributes"].get("class", "") for _, node in nodes(board))


@pytest.mark.parametrize("name", [name for name, sample in SAMPLES.items() if set(sample.options) <= {"failed_at"}])
def test_a_clean_file_needs_no_click_replaces_the_example_and_can_be_undone(board, study, name):
    example = study.data
    use(board, "upload", SAMPLES[name].text.encode())
    assert (study.data, is_open(board)) == (SAMPLES[name].data, False)
    use(board, "undo")
    assert study.data == example


@pytest.mark.parametrize("name", [name for name, sample in SAMPLES.items() if set(sample.options) <= {"failed_at"}])
def test_a_table_pasted_into_a_cell_never_mixes_with_the_rows_there(board, study, name):
    paste(board, 2, 1, SAMPLES[name].text.replace(",", "\t"))
    assert study.data == SAMPLES[name].data


def test_one_group_or_all_pooled(board, study):
    use(board, "upload", TWO_DESIGNS)
    assert "splits the rows into groups" in text(board)
    choose(board, "Only where “design” is B")
    assert "2 units, 1 failure, 1,100 h" in text(board)
    assert study.data.total_units == 32
    use(board, "group:0", "all")
    use(board, "read")
    assert study.data.total_units == 4
    assert "differ in “design” are treated as one population" in text(board)


def test_several_bystanders_are_left_out_at_once(board, study):
    use(board, "upload", b"site,hours,status,kW\nHull,100,F,7.5\nHull,300,F,3.1\nYork,900,S,9.9\nYork,800,S,4.2")
    choose(board, "Pool all the rows, and leave out")
    use(board, "read")
    assert study.data == eb.LifeTest([100, 300, 900, 800], [1, 1, 0, 0])


def test_failure_codes_are_ticked(board, study):
    use(board, "upload", b"km,mode\n900,seal\n1400,spring\n2000,wear\n2100,seal")
    use(board, "code:0", True)
    use(board, "code:2", True)
    assert "4 units, 3 failures" in text(board)
    use(board, "code:0", False)
    use(board, "read")
    assert study.data.failed.tolist() == [False, False, True, False]


def test_the_codes_can_stay_as_they_are_ticked(board, study):
    use(board, "upload", b"hours,status\n5,Failed\n7,Pulled\n9,Running")
    assert "Failed Pulled Running" in text(board)
    use(board, "keep-codes")
    use(board, "read")
    assert study.data == eb.LifeTest([5, 7, 9], [1, 0, 0])


def test_the_totals_count_the_temperatures(board, study):
    use(board, "upload", SAMPLES["constant stress"].text.encode())
    choose(board, "It is the stress")
    use(board, "answer:use_stress", "55")
    assert "154 units, 3 failures" in text(board)
    assert "at 2 temperatures" in text(board)
    use(board, "read")
    assert study.data == SAMPLES["constant stress"].data


def test_a_role_can_be_changed_after_a_clean_reading(board, study):
    use(board, "upload", b"hours,status,remarks\n120,F,<b>7\n410,S,late")
    use(board, "columns")
    assert {to_text(node) for _, node in nodes(board) if node["attributes"].get("class") == "eb-unused"} == {
        "remarks",
        "<b>7",
        "late",
    }
    use(board, "answer:1", "")
    use(board, "answer:0", "failure_time")
    use(board, "read")
    assert study.data == eb.LifeTest([120, 410], True)


def test_a_bad_answer_is_kept_beside_its_error(board, study):
    use(board, "upload", SAMPLES["dates"].text.encode())
    use(board, "answer:as_of", "end of 2023")
    assert field(board, "answer:as_of")["value"] == "end of 2023"
    assert "not a date" in text(board)
    use(board, "answer:as_of", "2023-12-31")
    use(board, "read")
    assert study.data == SAMPLES["dates"].data


def test_a_typo_lands_in_the_grid_with_its_cell_marked(board, study):
    use(board, "upload", b"hours\tunits\tfailures\n500\t3\t0\n1O00\t4\t0\n1500\t5\t1")
    cell = field(board, "cell:1,0")
    assert (cell["value"], cell["aria-invalid"], study.result) == ("1O00", "true", None)
    use(board, "cell:1,0", "1000")
    assert study.data == eb.GroupedTest([500, 1000, 1500], [3, 4, 5], [0, 0, 1], failed_at="unknown")


def test_a_typo_does_not_hide_the_question_about_groups(board, study):
    use(board, "upload", b"Design,Hours,Result\nA,100,failed\nA,400,running\nB,38O,failed\nB,900,running\n")
    press(board, "Only where “Design” is B")
    press(board, "Read")
    use(board, "cell:0,0", "380")
    assert (study.data.total_units, study.data.total_time) == (2, 1280)


@pytest.mark.parametrize("time", [b"380", b"38O"])
def test_an_edit_keeps_how_the_file_was_read_and_its_notes(board, study, time, tmp_path):
    use(board, "upload", b"Design,Hours,Result\nA,100,failed\nA,400,running\nB,%b,failed\nB,900,running\n" % time)
    press(board, "Pool all the rows")
    press(board, "Read")
    use(board, "cell:2,0", "x")
    study.save(tmp_path / "study.json")
    use(again := eb.Dashboard(eb.Study.load(tmp_path / "study.json")), "cell:2,0", "385")
    assert "the rows are pooled, although “Design” varies" in again.study.data.reading
    assert again.study.data.reading.endswith("edited since.")
    assert "pooled" in [note.kind for note in again.study.notes]
    again.close()


WITH_A_REMARK = b"40 units on test\nHours,Status,Notes\n300,F,fixture broke\n1000,S,"


def test_an_editor_on_its_own_shows_the_notes_on_the_reading():
    editor = eb.DataEditor()
    use(editor, "upload", WITH_A_REMARK)
    assert "“fixture broke”" in text(editor)
    use(editor, "columns")
    assert is_open(editor)
    assert "“40 units on test”" in text(editor)


def test_notes_that_were_checked_stay_on_record_and_no_longer_warn(board, study, tmp_path):
    use(board, "upload", WITH_A_REMARK)
    data = study.data
    assert [note.kind for note in study.notes].count("reading") == 2
    use(board, "remedy", "I have checked these")
    study.save(tmp_path / "study.json")
    reopened = eb.Study.load(tmp_path / "study.json")
    assert reopened.data == data
    assert "reading" not in [note.kind for note in reopened.notes]
    assert "Checked by the user: Row 1 was read so: 1 unit failed" in reopened.data.reading


def test_a_row_that_adds_up_the_others_is_left_out_and_can_come_back(board, study):
    use(board, "upload", b"Region,Unit hours,Failures\nWorld,4800,9\nEMEA,1600,3\nAPAC,1200,2\nUS,2000,4")
    choose(board, "Leave the sums out")
    assert "3 units, 9 failures, 4,800 h" in text(board)
    use(board, "group:0", "some")
    assert "3 units, 9 failures" in text(board)
    use(board, "group:0", "all")
    use(board, "read")
    assert study.data.total_failures == 18
