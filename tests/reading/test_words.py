"""Words in a row that say more than the reading does are quoted, beside that reading."""

import pytest
from tables import read

import ebwidgets as eb
from ebwidgets.core.data.base import reading_notes

RECORDS = "Unit;Hours;Status;Notes\n1;410;F;{failed}\n2;655;F;\n3;1000;S;{sound}\n4;1000;S;"
GROUPS = "Lot;Units;Hours;Failures;Notes\nA;50;1000;1;{failed}\nB;50;1000;0;\nC;50;1000;0;{sound}"
DATES = "Tag;Installed;Failed;Notes\nA;2021-01-10;2023-03-01;{failed}\nB;2021-02-11;;\nC;2021-03-15;;{sound}"
LOOKS = "Unit;168 h;500 h;1000 h;Notes\nA;ok;fail;;{failed}\nB;ok;ok;ok;\nC;ok;ok;ok;{sound}"
each_layout = pytest.mark.parametrize("table", [RECORDS, GROUPS, DATES, LOOKS])


def notes(text, **options):
    as_of = {"as_of": "2024-12-31"} if "Installed" in text else {}
    return " ".join(reading_notes(read(text, **as_of, **options)))


@each_layout
@pytest.mark.parametrize(
    "remark",
    ["at 212", "meter read 7000 at start", "same unit as above", "mins", "two more dead", "sometime in May", "NFF"],
)
def test_a_statement_beside_a_failure_is_quoted(table, remark):
    assert f"Its “Notes” says “{remark}”" in notes(table.format(failed=remark, sound=""))


@each_layout
@pytest.mark.parametrize("remark", ["spare", "no light", "x12", "19 units", "leak found at teardown", "已转至二厂"])
def test_any_remark_that_sets_a_sound_row_apart_is_quoted(table, remark):
    assert f"Its “Notes” says “{remark}”" in notes(table.format(failed="", sound=remark))


@each_layout
@pytest.mark.parametrize(
    ("failed", "sound"), [("seal leak", "OK"), ("valve 22 stuck", "no issues"), ("", "slight wear")]
)
def test_a_remark_that_names_the_fault_or_agrees_is_harmless(table, failed, sound):
    assert not notes(table.format(failed=failed, sound=sound))


def test_the_note_tells_how_the_row_was_read():
    said = notes(RECORDS.format(failed="meter read 100 at start", sound=""))
    assert said == "Row 1 was read so: 1 unit failed at exactly 410 h. Its “Notes” says “meter read 100 at start”."


def test_a_figure_of_the_row_itself_adds_nothing():
    assert not notes(RECORDS.format(failed="burst at 410 h", sound="OK at 1,000 h"))


def test_only_a_row_with_a_time_of_its_own_can_have_been_withdrawn():
    assert not notes(RECORDS.format(failed="", sound="withdrawn"))
    assert "withdrawn" in notes(GROUPS.format(failed="", sound="withdrawn"))
    assert "sold" in notes(DATES.format(failed="", sound="sold"))


def test_a_column_that_is_left_out_is_not_quoted():
    assert not notes(RECORDS.format(failed="NFF", sound="spare"), ignore=["Notes"])


@pytest.mark.parametrize(
    "name", ["104-110", "all others", "2 (cont.)", "2a", "3*", "B10", "Requirement", "Control (unstressed)", "7, 8"]
)
def test_an_odd_name_is_quoted(name):
    assert f"“{name}”" in notes(f"Unit;Hours;Status\n1;410;F\n2;655;F\n3;900;S\n{name};1000;S")


@pytest.mark.parametrize("name", ["Target", "Leeds retest", "of which pumps", "Spares", "Pumps (x4)"])
def test_so_is_one_among_names_of_no_one_shape(name):
    assert f"“{name}”" in notes(f"Site;Unit hours;Failures\nLeeds;1600;3\nHull;1100;2\nYork;2000;4\n{name};700;1")


@pytest.mark.parametrize(
    "names", ["ZL2A3Z7M ZL2C78D1 ZL2C79W5", "Leeds Hull York", "23H04 23H11 24A01", "P-9 P-10 Q-7B"]
)
def test_usual_names_are_harmless(names):
    assert not notes("Unit;Hours;Status\n{};410;F\n{};655;F\n{};900;S".format(*names.split()))


@pytest.mark.parametrize("status", ["Failed at 412", "Failed before", "Failed (2)"])
def test_a_status_that_goes_on_is_quoted(status):
    assert f"“{status}”" in notes(f"Hours;Status\n1000;{status}\n1000;Passed")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Sample;Hours;Status\n85C-1;2410;F\n85C-2;3000;S\n125C-1;420;F", "85C-1"),
        ("Lot;Conditions;Sample size;Failures\nA;125C / 1000 hrs;77;0\nB;125C / 1000 hrs;77;1", "1000 hrs"),
        ("Hours;Status;Check frequency\n168;F;Weekly\n504;S;Weekly", "Weekly"),
        ("Qualifier;Hours to failure\n;410\n>;1000\n;77", "“>”"),
        ("Cumulative hours;Notes\n40;belt\n95;year-end reading - no fault", "Row 2 was read as a failure"),
    ],
)
def test_words_in_other_columns_are_quoted(text, words):
    assert words in notes(text)


def test_a_contradiction_is_quoted_before_other_remarks():
    rows = [f"{hours};S;moved to bay {hours}x" for hours in range(1, 30)]
    assert "Row 31 was read so" in notes("\n".join(["Hours;Status;Notes", "9;F;", *rows, "50;S;shaft broke"]))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Lot;Sample;Hours;Failed\nA;77;1000;1\nB;80;1000;0\nC;45;500;2", "“Sample” may count units"),
        ("Test;Lots x SS;Hours;Failures\nA;3 x 77;1000;1\nB;1 x 77;900;0", "“3 x 77”"),
        ("Site;Units;Hours;Failures;Duty\nA;10;8760;1;50%\nB;12;8760;2;100%\nC;8;8760;0;25%", "leaves out “Duty”"),
        ("Site;Exposure;Failures;MTBF (days)\nA;3600;4;900\nB;2500;2;1250", "names no known unit"),
        ("Castor;250;500;750\nA;ok;ok;ok\nB;ok;fail;", "names no known unit"),
        ("Month;Fleet hours;Failures\nJan;4100;1\nFeb;3900;0\nFeb (rev);3950;1", "“Feb (rev)”"),
        ("Installed;Failed;Location\n2018-01-10;2021-03-04;Line 1\n2018-02-11;;Stores", "“Stores”"),
        ("Hours;Status;Detection\n500;F;Proof test\n733;F;Alarm\n900;S;", "“Proof test”"),
        ("Hours;Status;Comment\n500;F;winding\n733;F;PM swap", "“PM swap”"),
        ("Machine;Hours;Event\nA;1200;Failure\nA;2600;Failure\nA;1500;Failure\nA;2900;End", "no meter started again"),
    ],
)
def test_a_column_is_not_harmless_by_its_header_alone(text, words):
    assert words in notes(text)


def test_the_stress_at_a_failure_may_be_the_last_of_several():
    with pytest.raises(eb.DataError, match="the last of several stresses"):
        read("Voltage at failure (V);Total time (h);Status\n20;135;F\n30;212;F\n30;400;S", use_stress=5)


def test_units_that_left_a_group_are_quoted_even_if_as_many_failed():
    assert "“1 withdrawn”" in notes(GROUPS.format(failed="1 withdrawn", sound=""))


def test_remarks_in_the_first_column_are_no_names():
    assert "“rig fault”" in notes("Remarks;Hours;Status\nrig fault;5;F\nseal;7;F")


def test_a_remark_about_the_row_above_is_no_ditto():
    assert "“same as above”" in notes("Hours;Status;Notes\n5;F;\n7;F;same as above\n9;S;")
