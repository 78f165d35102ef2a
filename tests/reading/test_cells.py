"""Cells and files that could lose or shift data."""

import io
import re
import zipfile
from decimal import Decimal

import openpyxl
import pandas as pd
import pytest
from tables import read

import ebwidgets as eb

RECORDS = eb.LifeTest([120, 410], [True, False])


def workbook(*rows, prepare=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    prepare(book.active)
    book.save(raw := io.BytesIO())
    return raw.getvalue()


@pytest.mark.parametrize("error", ["#SPILL!", "#NULL!", "#BEZUG!", "#N/A", "#NAME?", "#DIV/0!", "#¡VALOR!", "#####"])
def test_an_error_value_is_no_comment(error):
    for source in (f"hours,status\n5,F\n{error},F".encode(), workbook(["hours", "status"], [5, "F"], [error, "F"])):
        with pytest.raises(eb.DataError, match=r"Row 2.*not a number"):
            eb.read_data(source)


def test_a_formula_that_was_never_computed_is_no_blank():
    with pytest.raises(eb.DataError, match=r"Row 2.*never computed"):
        eb.read_data(workbook(["lower", "upper"], [5, 9], [7, "=A3*2"]))


@pytest.mark.parametrize(
    "text",
    [
        '"hours" "status"\n"1" 120 "F"\n"2" 410 "S"',
        "hours\tstatus\n7\t120\tF\n31\t410\tS",
        '"","hours","status"\n"1",120,"F"\n"2",410,"S"',
        '"Time\n(h)","Unit\nstatus"\n120,F\n410,S',
        "Operating,Final\nhours,status\n120,F\n410,S",
        "hours,,status\n120,,F\n410,,S",
    ],
)
def test_row_names_headers_of_two_lines_and_empty_columns(text):
    assert read(text) == RECORDS


def test_a_frame_keeps_its_index_and_its_decimals():
    frame = pd.DataFrame({"rig": "A", "hours": [Decimal(120), Decimal("410.0")], "status": ["F", "S"]})
    assert eb.read_data(frame) == eb.read_data(frame.set_index(["rig", "hours"])) == RECORDS


def test_unknown_chinese_headers_stay_chinese():
    with pytest.raises(eb.DataError, match="通电老化"):
        eb.read_data("通电老化,判定情况\n120,1\n410,2".encode("gbk"))


def test_hidden_rows_are_named_and_can_be_left_out():
    def hide(sheet):
        sheet.row_dimensions[3].hidden = True

    raw = workbook(["hours", "status"], [120, "F"], [5, "F"], [410, "S"], prepare=hide)
    assert "1 row hidden" in eb.read_data(raw).reading
    assert "Hidden in the sheet" in eb.estimate(eb.read_data(raw), method="mle").notes[0]
    assert eb.read_data(raw, where={"Hidden in the sheet": "no"}) == RECORDS


@pytest.mark.parametrize("number_format", ['0 "days"', r"0.0\ \d"])
def test_a_unit_that_is_only_in_the_number_format(number_format):
    def show_days(sheet):
        sheet["A2"].number_format = sheet["A3"].number_format = number_format

    assert eb.read_data(workbook(["age", "status"], [120, "F"], [410, "S"], prepare=show_days)).time_unit == "days"


@pytest.mark.parametrize(
    ("header", "unit"),
    [("Kilocycles", "kcycles"), ("Odometer (km)", "km"), ("Operations", "operations"), ("Life [litres]", "litres")],
)
def test_any_measure_of_use_is_a_time(header, unit):
    assert read(f"{header},status\n120,F\n410,S") == eb.LifeTest([120, 410], [1, 0], time_unit=unit)


def test_a_workbook_past_the_limits_is_refused_before_it_is_parsed(monkeypatch):
    def reach_far(sheet):
        sheet["ALL20000"] = 1

    raw = workbook(["hours", "status"], [120, "F"], prepare=reach_far)
    monkeypatch.delattr(openpyxl, "load_workbook")
    with pytest.raises(eb.DataError, match="10 million cells"):
        eb.read_data(raw)


def test_a_time_of_day_is_no_life():
    with pytest.raises(eb.DataError, match="'09:42' can be a time of day"):
        read("Time,Status\n09:42,F\n14:10,S")


def test_text_is_decoded_once_and_may_hold_a_replacement_character():
    assert read("Stunden,Ausfälle,Notes\n900,2,\ufffd").total_failures == 2
    opened = io.TextIOWrapper(io.BytesIO("时间,状态\n120,失效\n410,截尾".encode("gb18030")), "gb18030")
    assert eb.read_data(opened, encoding="gb18030") == RECORDS


def test_hidden_rows_are_seen_when_the_sheets_tags_have_a_prefix():
    def hide(sheet):
        sheet.row_dimensions[3].hidden = True

    source = zipfile.ZipFile(io.BytesIO(workbook(["hours", "status"], [120, "F"], [410, "S"], prepare=hide)))
    with zipfile.ZipFile(raw := io.BytesIO(), "w") as copy:
        for name in source.namelist():
            xml = source.read(name)
            prefixed = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x=")
            copy.writestr(name, prefixed if "worksheets/sheet" in name else xml)
    assert "1 row hidden" in eb.read_data(raw.getvalue()).reading


@pytest.mark.parametrize(
    ("header", "cell", "time"),
    [
        ("cycles", "61.5k", 61_500),
        ("km", "80K+", 80_000),
        ("Cycles completed", "1,42M", 1_420_000),
        ("time", "2k", 2000),
    ],
)
def test_a_time_can_be_in_thousands_or_millions(header, cell, time):
    data = read(f"{header};status\n900;F\n{cell};S")
    assert data.time[-1] == time
    assert "k is a thousand" in data.reading


@pytest.mark.parametrize(
    ("header", "cell"), [("time", "6M"), ("months", "6M"), ("cycles", "1,500k"), ("kcycles", "80k")]
)
def test_a_multiple_that_can_mean_something_else_is_refused(header, cell):
    with pytest.raises(eb.DataError, match="is not a number"):
        read(f"{header};status\n900;F\n{cell};S")


def test_failures_out_of_units_can_share_a_cell():
    assert read("Lot,Hours,Rej/SS\nA,1000,0/77\nB,500,1/45") == eb.GroupedTest([1000, 500], [77, 45], [0, 1])


def test_a_key_in_brackets_is_no_time_unit():
    assert read("Life in cycles (+ = still going)\n90\n200+").time_unit == "cycles"
    assert read("Life (+ = still going)\n90\n200+").time_unit == "h"


def test_a_month_and_a_year_are_the_first_of_that_month():
    data = read('Installed,Failed on\nSep 1998,Sep 2000\nFeb 2020,"Mar 3, 2020"')
    assert data.time.tolist() == [731, 31]
    assert "first of its month" in data.reading


@pytest.mark.parametrize(
    ("header", "unit"), [("Device hours (M)", "Mh"), ("Cycles ('000)", "kcycles"), ("Age (M)", "M")]
)
def test_a_letter_in_brackets_can_multiply_the_unit(header, unit):
    assert read(f"{header},status\n5,F\n9,S").time_unit == unit


@pytest.mark.parametrize(
    "header",
    [
        "Cycles (10k)",
        "10k cycles",
        "Cycles (in 100s)",
        "Cycles_M",
        "Hours K",
        "Cycles E+06",
        "Log life",
        "Zyklen (Tsd.)",
    ],
)
def test_a_factor_that_is_not_understood_is_pointed_out(header):
    data = read(f"{header},status\n5,F\n9,S", columns={"time": header})
    assert "takes no account of" in " ".join(eb.estimate(data).notes)


@pytest.mark.parametrize("header", ["Cycles x1000", "Hours at 100 C", "Miles (k)", "Cycles (10^5)", "M hours", "km"])
def test_a_factor_that_is_read_needs_no_note(header):
    assert "may scale" not in " ".join(eb.estimate(read(f"{header},status\n5,F\n9,S", columns={"time": header})).notes)


@pytest.mark.parametrize("header", ["Hours per day", "Cycles/min", "Miles per year", "Time of day"])
def test_a_rate_of_use_is_no_life(header):
    with pytest.raises(eb.DataError, match="No column is named for the time"):
        read(f"{header},status\n5,F\n9,S")


def test_a_stress_can_have_its_unit_in_each_cell():
    text = "Bath temp,days,units,failures\n40 C,180,8,0\n85 C,60,8,5"
    assert "Bath temp" in " ".join(eb.estimate(read(text)).notes)
    data = read(text, use_stress=25)
    assert (data.stress.tolist(), data.law) == ([40, 85], "arrhenius")


def test_failures_beside_passes_are_not_out_of_so_many():
    with pytest.raises(eb.DataError):
        read("Lot,Hours,Failed/Passed\nA,1000,0/77\nB,500,1/45")


def test_none_is_a_failure_only_where_it_denies_censoring():
    assert read("Hours,Censoring\n120,none\n900,right") == eb.LifeTest([120, 900], [1, 0])
    assert read("Hours,Failure mode\n120,broken\n900,none") == eb.LifeTest([120, 900], [1, 0])
