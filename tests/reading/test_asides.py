"""What a file says outside its table."""

import io

import openpyxl
import pytest
from tables import read

import ebwidgets as eb

TABLE = "Unit,Hours,Status\nA,120,F\nB,410,F\nC,1500,S"


def notes(data):
    return " ".join(note for note in eb.estimate(data).notes if note.kind == "reading")


@pytest.mark.parametrize(
    "line",
    [
        "40 units on test",
        "Sample size: 40",
        "n=40",
        "Hour meter at 30 June 2024: 10350",
        "Test stopped at 2,000 h",
        "The remaining units survived",
        "Failed units were replaced",
        "Times in thousands",
        "Lamps tested in pairs",
        "One more is still on the bench",
        "Unit B did not fail",
        "* rig was moved",
        "Key: F = fractured / S = seized",
        "12 pumps still running",
        "共投入 40 台样机 进行试验",
        "Insgesamt 40 Prüflinge getestet",
    ],
)
@pytest.mark.parametrize("place", ["{line}\n{table}", "# {line}\n{table}", "{table}\n\n{line}", "{table}\n# {line}"])
def test_a_line_that_may_change_the_data_is_quoted(line, place):
    data = read(place.format(line=f'"{line}"' if "#" not in place else line, table=TABLE))
    assert data == eb.LifeTest([120, 410, 1500], [1, 1, 0])
    assert f"“{line}”" in notes(data)


@pytest.mark.parametrize(
    "line",
    [
        "Pump P-204 endurance, report 4412 rev 3",
        "Tested per ISO 9227 at 85 C and 24 V",
        "Exported 2024-12-31 by the lab",
        "MTBF requirement: 5000 h",
        "3 units on test",
        "Key: F = fracture, S = survived",
        "ISO 10328 cyclic tests, 1 s on / 9 s off",
        "Test stopped at 1500 h",
    ],
)
def test_a_line_that_describes_the_test_or_repeats_the_table_gets_no_note(line):
    assert not notes(read(f'"{line}"\n{TABLE}'))


def test_a_unit_that_only_the_title_names():
    assert "Life in cycles" in notes(read("Life in cycles\ntime,status\n5,F\n9,S"))
    assert not notes(read("Life in cycles\ntime,status\n5,F\n9,S", time_unit="cycles"))


def test_a_totals_row_checks_the_table():
    groups = "Lot,Hours,Units,Failures\nA,500,10,0\nB,900,20,1\n"
    assert not notes(read(groups + "Total,,30,1"))
    assert "“Total 45”" in notes(read(groups + "Total,,45,"))


def test_a_row_of_sums_is_left_out_under_any_label():
    data = read("Ship,Units,Total hours,Failures\nA,3,41200,1\nB,3,38750,0\nC,2,22980,2\nFleet,8,102930,3")
    assert (data.total_units, data.total_failures) == (8, 3)
    assert "a last row that adds up the others is left out" in data.reading
    assert not notes(data)


def test_short_rows_after_a_gap_are_no_units():
    data = read(f"{TABLE}\n\nMTBF,1015\nOn test,40")
    assert data.total_units == 3
    assert "“MTBF 1015”; “On test 40”" in notes(data)


def test_another_sheet_with_a_table_is_named_unless_one_was_chosen():
    book = openpyxl.Workbook()
    for sheet, text in ((book.active, TABLE), (book.create_sheet("Fleet"), "Ref,Now\nD,900\nE,700")):
        for line in text.split("\n"):
            sheet.append(line.split(","))
    book.save(raw := io.BytesIO())
    assert "Sheet Fleet" in notes(eb.read_data(raw.getvalue()))
    assert not notes(eb.read_data(raw.getvalue(), sheet=0))


def test_a_date_in_the_title_is_offered_and_never_assumed():
    with pytest.raises(eb.DataError, match="as_of='2024-12-31'"):
        read("Status at 31.12.2024\ninstalled,failed on\n2024-01-02,2024-01-30\n2024-12-12,")


def test_a_line_that_the_arguments_took_up_gets_no_note():
    text = "Only failures are listed\nHours to failure\n900\n210\n\nThe other 22 pumps are at 1500 h"
    assert "The other 22" in notes(read(text))
    assert not notes(read(text, units=24, end_time=1500))
