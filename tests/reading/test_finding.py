"""Finding the table in a file, whatever its words."""

import pytest
from tables import read

import ebwidgets as eb

RECORDS = eb.LifeTest([120, 410], [True, False])


@pytest.mark.parametrize(
    "text",
    [
        "Unit,Hour meter,Status,Work done\nK1,120,F,Suction valve cyl 2\nK2,410,S,8 k service",
        "Test hours   Result   Notes\n120   F\n410   S   fine",
        "Fail = first red rust,,\nHours,Status,Checked by\n120,F,PL\n410,S,PL",
        "Unit     Run hrs   Status      Remarks\nNo. 1    120       failed      at sea\nNo. 2    410       in service",
        "Unit   Note        Hours   Status\nA      bent arm      120   F\nB                    410   S",
    ],
)
def test_the_shape_of_the_rows_shows_the_separator(text):
    assert read(text) == RECORDS


def test_a_blank_in_aligned_columns_shifts_nothing():
    data = read("Lower (h)   Upper (h)   Count\n0           168         1\n168                     47")
    assert data == eb.LifeTest([168, 168], [1, 0], [1, 47], last_good=[0, None])


def test_a_number_in_a_title_is_no_row_of_a_table_with_unknown_headers():
    text = "Report,4412,,\n\nRef,Shelf,Bends,Verdict\nA,top,120,F\nB,top,410,S"
    assert read(text, columns={"time": "Bends"}) == eb.LifeTest([120, 410], [1, 0], time_unit="bends")


def test_a_garbled_word_is_no_evidence_for_a_code_page():
    raw = "Ort;Stunden;Status\nRZ Süd;120;F\nRZ Nord;410;S".encode("cp1252")
    assert eb.read_data(raw, where={"Ort": "RZ Süd"}).total_time == 120


@pytest.mark.parametrize(("names", "unit"), [("Day 7,Day 14,Day 21", "days"), ("Drop7,Drop14,Drop21", "drop")])
def test_the_time_of_a_look_can_follow_a_word(names, unit):
    data = read(f"Unit,{names}\nA,OK,OK,OK\nB,OK,fail,\nC,OK,OK,OK")
    assert data == eb.LifeTest([21, 14, 21], [0, 1, 0], last_good=[None, 7, None], time_unit=unit)


@pytest.mark.parametrize(
    "text",
    [
        "Hours,Sample 1,Sample 2,Sample 3\n100,pass,pass,pass\n200,pass,fail,pass",
        "Month,Shipped,Back Jan,Back Feb,Back Mar,Back Apr\nDec,90,0,1,0,0\nJan,80,,0,1,0\nFeb,70,,,0,0\nMar,60,,,,1",
    ],
)
def test_other_wide_tables_are_not_taken_for_looks(text):
    with pytest.raises(eb.DataError, match=r"a column for each|More than one column"):
        read(text)


def test_a_marking_above_and_below_a_table_is_no_row():
    assert read("RESTRICTED\nUnit,hours,status\nA,5,F\nB,9,S\nRESTRICTED") == eb.LifeTest([5, 9], [1, 0])


@pytest.mark.parametrize(("sound", "failed"), [("P", "F"), ("✓", "✗"), ("go", "no-go")])
def test_a_unit_goes_on_through_looks_with_any_mark(sound, failed):
    rows = [["A", sound, sound, sound], ["B", sound, failed, "-"], ["C", sound, "note 3", sound]]
    data = read("Unit,50 h,100 h,250 h\n" + "\n".join(map(",".join, rows)), failed_code=failed)
    assert data == eb.LifeTest([250, 100, 250], [0, 1, 0], last_good=[None, 50, None])


@pytest.mark.parametrize(
    "text",
    [
        'Unit,168 h,500 h,1000 h,Note\nA,ok,ok,ok,"dusty,\ncleaned"\nB,ok,fail,,\nC,ok,ok,ok,',
        'Unit,168 h,500 h,1000 h\n"A\nleft",ok,ok,ok\nB,ok,fail,\nC,ok,ok,ok',
        "1000 h,Unit,168 h,500 h\nok,A,ok,ok\n,B,ok,fail\nok,C,ok,ok",
        "Unit,168 h,500 h,1000 h\n\nA,ok,ok,ok\nB,ok,fail\nC,ok,ok,ok",
    ],
)
def test_looks_in_any_order_and_with_line_breaks(text):
    assert read(text) == eb.LifeTest([1000, 500, 1000], [0, 1, 0], last_good=[None, 168, None])


def test_the_unit_of_the_looks_can_stand_in_the_corner():
    assert read("Board / Cycles,250,500,750\nA,ok,ok,ok\nB,ok,fail,").time_unit == "cycles"


@pytest.mark.parametrize("names", ["168 h,+332 h,+500 h", "0800,1200,1600"])
def test_further_hours_and_times_of_day_are_no_ages(names):
    with pytest.raises(eb.DataError):
        read(f"Board,{names}\nA,ok,ok,ok\nB,ok,fail,")


def test_a_title_over_a_list_is_not_split_into_columns():
    data = read("Recliner mechanism - cycles to failure (lab 2)\n3125\n4481\n2890")
    assert data == eb.LifeTest([3125, 4481, 2890], 1, time_unit="cycles")


def test_a_second_row_of_names_under_a_merged_cell():
    text = "Radio,Units,Unit-years,Returns,\n,,,Confirmed,NFF\nB3,1240,3720,4,2\nB7,860,1935,2,3"
    assert read(text, columns={"failures": "Returns Confirmed"}).total_failures == 6


def test_a_count_of_replacements_is_no_setting():
    text = "Units,Months,Replaced\n16,60,0\n24,60,2"
    assert read(text, columns={"failures": "Replaced"}).total_failures == 2
    with pytest.raises(eb.DataError, match="'Replaced' may hold them"):
        read(text)


def test_a_number_in_a_comment_is_no_row():
    text = "# guillotine, 105 gsm stock\nunit cuts status\nA 150 S\nB 118 F"
    assert read(text, columns={"time": "cuts"}) == eb.LifeTest([150, 118], [0, 1], time_unit="cuts")


def test_a_unit_in_latin_letters_is_no_evidence_for_a_code_page():
    raw = "批号,封装形式,样品数,试验时间(h),失效数\nA,QFN,77,96,1".encode("gbk")
    assert eb.read_data(raw).total_units == 77


@pytest.mark.parametrize("ditto", ["ditto", "dto.", "同上", "〃"])
def test_a_ditto_repeats_the_cell_above(ditto):
    assert read(f"Hours,Status\n5,F\n7,{ditto}\n9,S\n9,{ditto}") == eb.LifeTest([5, 7, 9, 9], [1, 1, 0, 0])


def test_a_moment_can_have_a_time_zone():
    assert read("Start,Failed\n2024-03-01 08:00 EST,2024-03-03 20:00 EST").total_time == 2.5


def test_a_sentence_below_a_list_is_not_split_either():
    data = read("Cycles to failure\n612\n487\n739\nThe current one has done 310 and is fine")
    assert data == eb.LifeTest([612, 487, 739], 1, time_unit="cycles")
    assert "has done 310" in " ".join(eb.estimate(data).notes)
