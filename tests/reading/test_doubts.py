"""Tables that can mean something else. A call says so in a note, and a widget asks."""

import pytest
from tables import SAMPLES, exposure, read

import ebwidgets as eb
from ebwidgets.core.data.base import reading_notes
from ebwidgets.editing.importing import attempt
from ebwidgets.reading.answering import with_answer
from ebwidgets.reading.options import Options
from ebwidgets.reading.reader import load_table


def notes(text, **options):
    return " ".join(note for note in eb.estimate(read(text, **options)).notes if note.kind == "reading")


def in_a_widget(text):
    """Every reading that the buttons of the preview lead to."""
    table = load_table(text.encode())

    def follow(options, questions_left):
        tried = attempt(table, options)
        if tried.data:
            return [tried.data]
        assert questions_left, tried.refusal
        choices = getattr(tried.refusal.cure, "choices", ())
        return [x for one in choices for x in follow(with_answer(options, table, one.arguments), questions_left - 1)]

    assert not attempt(table, Options(asks_always=True)).data
    return follow(Options(asks_always=True), 5)


@pytest.mark.parametrize(
    ("text", "words", "meaning"),
    [
        (
            "Hours,Units,Failures\n168,77,0\n500,75,0\n1000,70,1",
            "read-outs of the same units",
            eb.LifeTest([168, 500, 1000, 1000], [0, 0, 1, 0], [2, 5, 1, 69], last_good=[None, None, 500, None]),
        ),
        (
            "Site,Units,Hours,Failures\nN,12,98211,1\nS,40,330144,2",
            "the total of its row",
            exposure([98211 / 12, 330144 / 40], [12, 40], [1, 2]),
        ),
        ("Hours,Failures\n700,0\n1400,1\n2150,1", "running total", exposure([2150], 1, [2])),
        (
            "Vehicle,km,Failures\nA,500,1\nA,900,2\nB,700,1",
            "“Vehicle” may name systems",
            exposure([900, 700], 1, [3, 1], time_unit="km"),
        ),
        (
            "Demands,Failures,Run hours\n26,0,84\n28,1,61",
            "“Demands”",
            eb.PassFailTest([26, 28], [0, 1]),
        ),
        (
            "Model,Units in service,Age (years),Failures\nA,100,5,3",
            "not replaced",
            exposure([5], [100], [3], time_unit="years", failed_at="unknown"),
        ),
        ("Unit,Hours,Result\nA,1,pass\nA,2,pass\nB,1,pass\nB,2,fail", "seen again", exposure([2, 2], 1, [0, 1])),
        ("Asset,Hours,Status\nP-204,5,F\nP-204,9,F\nP-204,20,S", "the same “Asset”", exposure([20], 1, [2])),
        (
            "Date,Hour meter,Status\n2023-03-11,1240,F\n2023-07-29,3985,F\n2023-12-04,6410,F",
            "one system's clock",
            exposure([6410], 1, [3]),
        ),
        (
            "Valve,Months,As-found result\nA,36,pass\nB,48,fail",
            "only found then",
            eb.LifeTest([36, 48], [0, 1], last_good=[None, 0], time_unit="months"),
        ),
        (
            "Age,Follow-up (months),Status\n51,60,S\n66,38,F",
            "not from “Follow-up (months)”",
            eb.LifeTest([60, 38], [0, 1], time_unit="months"),
        ),
        ("Rig hrs on,Rig hrs off,Status\n10,50,S\n50,70,F", "“Rig hrs off”", eb.LifeTest([40, 20], [0, 1])),
        (
            'Hours,Units,Failures,Fail time (h)\n900,30,2,"140, 877"\n1000,20,0,',
            "The times in “Fail time (h)” were not read",
            eb.LifeTest([140, 877, 900, 1000], [1, 1, 0, 0], [1, 1, 28, 20]),
        ),
        (
            "Date,Run time (min),Result\n2024-01-01,30,pass\n2024-01-08,2,fail",
            "may be trials of one system",
            eb.PassFailTest([1, 1], [0, 1]),
        ),
        ("Qty,Freezer-years,Failures\n10,50,1", "the total of its row", exposure([5], [10], [1], time_unit="years")),
        ("Hours,Status,Sample size\n120,F,50\n300,F,50", "size of the test", eb.LifeTest([120, 300], 1)),
        ("Shop hours,Status\n5,F\n9,S", "“Shop hours” for the time", eb.LifeTest([5, 9], [1, 0])),
    ],
)
def test_another_meaning_is_noted_and_can_be_chosen(text, words, meaning):
    assert words in notes(text)
    assert meaning in in_a_widget(text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Set,Brgs on rig,Hours,Failed\nA,4,318,1\nB,4,1000,0\nC,4,207,1", "“Brgs on rig” is 4 throughout"),
        ("Age,Status,Inspected every (h)\n500,F,250\n1000,S,250", "only found then"),
        ("WO,Date,SMU,Status\nW1,2024-01-19,2144,F\nW2,2024-02-11,2188,S\nW3,2024-03-27,2275,F", "one system's clock"),
        ("Cumulative hours\n21440\n22755\n23410", "taken to start at 0"),
        ("Period,Units,Fleet hours,Failures\nP1,22,4123,1\nP2,22,3987,0\nP3,22,4051,2", "“Units” was added up"),
        ("Hours,Units,Failures\n2640,1,1\n3000,19,0", "rows of their own"),
        ("Hours,Qty,NG,Result\n500,20,1,fail\n900,30,0,pass", "“NG”"),
        ("Odometer,Status\n500,F\n900,S", "names no known unit"),
        ("Hours\n500\n900*", "with a * was read as a suspension"),
        ("Claim no,km to failure\nW1,3000\nW2,900", "failures only"),
        ("Year,Units in service,Failures\n2020,100,1\n2021,140,2", "No column gives a time"),
        ("Unit,Hours,Status,Duty (%)\nA,7,F,50\nB,9,S,80\nC,6,S,20", "“Duty (%)”"),
    ],
)
def test_what_speaks_against_the_reading_is_named(text, words):
    assert words in notes(text)


@pytest.mark.parametrize(
    "text",
    [
        "Lot,Hours,Units,Failures\nA,500,77,0\nB,1000,77,1",
        "# * = runout\nHours\n500\n900*",
        "Subject,Hours,Status\n01-001,5,F\n01-002,9,S",
        "Unit,Run hours,Failures\nA,700,0\nB,1400,1\nC,2150,1",
        "Serial,Hours,Status,Notes\nW12-0341,300,F,seal cracked\nW12-0342,1000,S,no leak after 1000 h",
        "Hours,Units,Failures,Failed (%),Volts\n500,20,0,0,12\n500,10,1,10,12\n500,30,0,0,12",
    ],
)
def test_a_plain_table_gets_no_note_and_no_question(text):
    assert not notes(text)
    assert attempt(load_table(text.encode()), Options(asks_always=True)).data


@pytest.mark.parametrize("sample", SAMPLES.values(), ids=SAMPLES)
def test_no_sample_is_in_doubt(sample):
    assert not notes(sample.text, **sample.options)


def test_failure_times_beside_the_size_of_a_test():
    text = "Failure time,Sample size\n120,50\n300,50"
    with pytest.raises(eb.DataError, match="or the units on test"):
        read(text)
    assert eb.LifeTest.type_ii([120, 300], units=50) in in_a_widget(text)


def test_an_average_time_is_not_dropped_from_trials():
    with pytest.raises(eb.DataError, match="Avg hours per unit"):
        read("Site,Units,Failures,Avg hours per unit\nN,12,1,8000\nS,40,2,7100")


def test_a_stress_with_no_unit_may_be_a_temperature():
    text, options = (
        "Level,Hours,Status\n85,900,F\n125,300,F",
        {"columns": {"stress": "Level"}, "use_stress": 40, "steps": False},
    )
    assert "wrong for a temperature" in " ".join(reading_notes(read(text, **options)))
    assert not reading_notes(read(text, **options, law="power"))


def test_listed_failure_times_must_agree_with_their_row():
    with pytest.raises(eb.DataError, match=r"Row 1.*do not agree"):
        read("Suspension time,Units,Failures,Failure time\n900,30,2,140")


def test_a_swing_of_temperature_gets_the_power_law():
    assert (
        read("dTj [K],Cycles,Status\n80,900,F\n120,300,F", use_stress=50, steps=False, columns={"stress": 0}).law
        == "power"
    )


def test_long_survivors_in_a_second_time_are_not_taken_for_counts():
    assert read("Duration (h),Result,Anzahl Zyklen\n9564,S,33\n668,F,66").total_units == 2
    with pytest.raises(eb.DataError, match="'count': 'Bags'"):
        read("Bags,Months,Status\n178,30,S\n2,21,F\n3,11,F")


@pytest.mark.parametrize("header", ["Weight (g)", "Weight [N·m]", "Frequency (Hz)", "Quantity (l)"])
def test_a_measure_is_no_count(header):
    assert read(f"{header},cycles,status\n1015,200,S\n1098,88,F").total_units == 2


def test_a_weight_with_no_unit_may_be_a_measure():
    assert "may be a measurement" in " ".join(eb.estimate(read("Weight,cycles,status\n1015,200,S\n1098,88,F")).notes)


@pytest.mark.parametrize("unit", ["degC", "deg. C", "ºC", "℃", "Grad C", "Celsius"])
def test_degrees_in_any_spelling_get_the_arrhenius_law(unit):
    data = read(f"Tch ({unit}),hours,status\n260,900,S\n260,900,S\n310,100,F\n310,900,S", use_stress=150)
    assert (data.law, data.stress_unit) == ("arrhenius", "°C")


def test_failed_at_names_a_time():
    assert read("Unit,Failed at (cycles)\nA,862\nB,140") == eb.LifeTest([862, 140], 1, time_unit="cycles")


@pytest.mark.parametrize(
    "header", ["Not failed", "Never failed", "Failure free", "Leak tight", "Leak test passed", "Fail safe"]
)
@pytest.mark.parametrize("codes", [("yes", "no"), ("1", "0")])
def test_a_header_that_denies_a_failure_is_not_read_as_one(header, codes):
    with pytest.raises(eb.DataError):
        read(f"hours,{header}\n520,{codes[0]}\n910,{codes[1]}")


@pytest.mark.parametrize(
    "header", ["Not failed", "Non-failures", "Prior failures", "Failures (target)", "Failures/1000h", "Failed position"]
)
def test_a_count_that_is_not_of_the_failures_is_asked_about(header):
    with pytest.raises(eb.DataError):
        read(f"hours,units,{header}\n520,20,3\n910,40,0\n330,30,2")


@pytest.mark.parametrize("code", ["pass (retest)", "OK - replaced", "pass - after rework", "censored (failed later)"])
def test_a_pass_with_a_history_is_asked_about(code):
    with pytest.raises(eb.DataError, match="Which code is a failure"):
        read(f"hours;status\n520;F\n330;{code}")


@pytest.mark.parametrize("header", ["Tset_C", "Plate degC", "Plate C"])
def test_a_temperature_never_gets_the_power_law_in_silence(header):
    text = f"{header},hours,status\n60,700,F\n60,900,S\n85,100,F\n85,900,S"
    data = read(text, columns={"stress": header}, use_stress=25, steps=False)
    assert data.law == "arrhenius" or "wrong for a temperature" in " ".join(eb.estimate(data).notes)


def test_a_sound_unit_can_have_a_previous_look():
    data = read("km at previous check,km,status\n40,80,ok\n40,75,cracked", columns={"time": "km", "last_good": 0})
    assert data == eb.LifeTest([80, 75], [0, 1], last_good=[None, 40], time_unit="km")


def test_the_unit_of_the_looks_can_stand_above_them():
    assert read("Unit,Check at cycles,,\n,50,100,250\nA,ok,ok,ok\nB,ok,fail,").time_unit == "cycles"


@pytest.mark.parametrize(
    ("text", "roles", "words"),
    [
        (
            "Weekly tests,Run time,Failures\n52,1560,1\n40,1200,0",
            {"units": "Weekly tests"},
            "read as a unit that ran for",
        ),
        ("n,hours,died\n1,410,1\n9,900,0", {"failures": "died"}, "have rows of their own"),
    ],
)
def test_an_answer_about_one_column_leaves_the_other_doubts_standing(text, roles, words):
    assert words in " ".join(eb.estimate(read(text, columns=roles)).notes)


@pytest.mark.parametrize(
    ("text", "part"),
    [
        ("Run time (hh.mm),Status\n10.30,F\n22.45,S", "hh.mm"),
        ("Hours to failure (3 of 20 failed)\n410\n655\n820", "3 of 20 failed"),
        ("Hours to failure (1000 = no failure)\n410\n1000", "1000 = no failure"),
        ("Hours to failure (checked weekly)\n168\n504", "checked weekly"),
        ("Hours,Censored (1 = failed)\n410,1\n900,0", "1 = failed"),
        ("Units,Hours,Fail (0/1)\n20,1000,0\n3,640,1", "0/1"),
        ("Failures per unit,Number of units,Hours\n0,30,2000\n1,8,2000", "per unit"),
        ("Installed,Expected failure date\n2021-01-10,2024-01-10", "expected"),
        ("Installed,Date failure discovered\n2021-01-10,2024-01-10", "discovered"),
    ],
)
def test_a_part_of_a_header_that_was_not_read_is_quoted(text, part):
    assert f"takes no account of “{part}”" in notes(text)


@pytest.mark.parametrize("header", ["Life (lifts)", "Hours (x1000)", "Time (h)", "Life (10^6 cycles)", "Age [years]"])
def test_a_unit_in_brackets_is_read(header):
    assert "no account" not in notes(f"{header},Status (F = failed)\n5,F\n9,S")


def test_a_table_with_unknown_headers_is_told_back_until_its_meaning_is_settled():
    text, roles = "Lathes,Hours,Stoppages\n6,540,0\n4,610,2", {"units": "Lathes", "failures": "Stoppages"}
    assert "Row 2 was read so: 4 units ran 610 h each, and 2 failed and were not replaced." in notes(
        text, columns=roles
    )
    assert not notes(text, columns=roles, replacement=True)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Week of failure,Status\n2341,F\n2350,F\n2420,S", "as dates or meter readings do"),
        ("Seal,12000 h,12500 h,13000 h\n1,OK,OK,OK\n2,OK,Fail,\n3,OK,OK,Fail", "as dates or meter readings do"),
        ("Cycles,Status\n12.500,F\n48.250,F\n100.000,S", "fractions, such as 12.5"),
        ("Hours to failure\n410\n655\n9999\n9999", "9,999 in “Hours to failure” was read as a failure"),
        ("Cycles to failure\n410200\n655900\n2000000", "where the test ended"),
        ("Hours to failure,Test end\n410,840\n655,840\n840,840", "where the test ended"),
        ("Cycles to failure,Result\n8200,Fail\n14100,Pass\n16900,Pass", "Each pass was read"),
        ("Installed,Failed\n2021-01-10,2023-03-01\n2021-02-11,9999-12-31", "9999-12-31 in “Failed”"),
        ("Installed,Failed\n1900-01-01,2023-03-01", "1900-01-01 in “Installed”"),
        ("Asset,Year failed,Status\nA,2015,Failed\nB,2024,In service", "“Year failed” may give an age"),
        ("Machine,Hours,Event\nA,400,Failure\nA,400,Failure\nA,900,End", "Row 2 was read as one more failure"),
        ("Failure mode,Fleet hours,Failures\nSeal,2500,6\nMotor,2500,1", "each “Failure mode” is of the same units"),
        ("Stage,Tested,Failed\nBefore,45,0\nDuring,45,1\nAfter,44,2", "each “Stage” is of the same units"),
        ("Month,Units,Hours,Failures\nJan,40,744,1\nFeb,40,672,0\nMar,40,744,2", "periods in the life"),
        ("Demands,Failures\n52,0\n101,1\n155,1\n204,2", "running totals"),
        ("Units,Operating hours,Failures\n20,16000,3\n15,12000,2\n25,20000,4", "the total of its row"),
        ("Switches,Operations,Failures\n5,500000,1\n5,500000,0\n4,400000,2", "“Switches” may count units"),
    ],
)
def test_figures_that_lives_and_counts_seldom_have_are_pointed_out(text, words):
    assert words in notes(text)


@pytest.mark.parametrize(
    "rows",
    [
        "World,4800,9\nEMEA,1600,3\nAPAC,1200,2\nUS,2000,4",
        "EMEA,1600,3\nAPAC,1200,2\nEast,2800,5\nUS,2000,4",
    ],
)
def test_a_row_that_adds_up_its_neighbours_can_be_left_out(rows):
    text = f"Region,Unit hours,Failures\n{rows}"
    assert "the sum of its neighbours" in notes(text)
    assert exposure([1600, 1200, 2000], 1, [3, 2, 4]) in in_a_widget(text)


def test_small_groups_add_up_by_chance():
    assert not notes("Lot,Hours,Units,Failures\nA,500,3,0\nB,500,2,0\nC,500,1,0")


def test_a_log_whose_watch_starts_late():
    text = "Machine,Hours,Event\nA,400,Start\nA,650,Failure\nA,5900,End"
    assert "row 1 starts one at 400" in notes(text, failed_code="failure")


def test_a_unit_that_has_left_with_no_date():
    text = "Installed,Failure date,Status\n2021-01-10,2023-03-01,Failed\n2021-02-11,,Scrapped"
    assert "Row 2 was read as still running" in notes(text, as_of="2024-12-31", failed_code="failed")


def test_a_failure_on_the_date_of_an_inspection_may_have_come_before():
    text = "Installed,Last inspected,Status\n2021-01-01,2021-01-11,F\n2021-01-01,2021-01-21,S"
    roles = {"removal_date": "Last inspected"}
    with pytest.raises(eb.DataError, match="only when it was looked at"):
        read(text, columns=roles)
    assert read(text, columns=roles, failed_at="stated") == eb.LifeTest([10, 20], [1, 0], time_unit="days")
    found = eb.LifeTest([10, 20], [1, 0], last_good=[0, None], time_unit="days")
    assert read(text, columns=roles, failed_at="unknown") == found


@pytest.mark.parametrize(
    "text", ["Read-out (h),At risk,Failures\n100,10,0\n200,10,4\n300,10,4", "Lot,100 h,200 h,300 h\nA,0/10,4/10,4/10"]
)
def test_failures_that_never_fall_may_be_those_so_far(text):
    assert "may be those so far" in notes(text)
    assert sorted(data.total_failures for data in in_a_widget(text)) == [4, 8]
    so_far = eb.LifeTest([200, 300], [1, 0], [4, 6], last_good=[100, None])
    assert read(text, columns={"cumulative_failures": "Failures"}) == so_far


def test_units_at_risk_that_fall_show_the_failures_to_be_new():
    assert not notes("Read-out (h),At risk,Failures\n100,10,1\n200,9,1\n300,8,2")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Installed,Rebuilt,Failed\n2012-01-10,2020-02-02,2021-03-04\n2013-02-11,,", "its 2020-02-02 in row 1"),
        ("Installed,Failure date,2nd\n2020-01-10,2021-03-04,2022-01-01\n2020-02-11,,", "“2nd” was not read"),
        (
            "Date sold,Warranty ends,Claim date\n2018-02-11,2020-02-11,\n2018-03-01,2020-03-01,2019-01-01",
            "“Warranty ends” was not read",
        ),
        ("Start,Failed\n2023-01-10,2023-01-14\n2023-03-02,2023-03-09\n2023-06-12,2023-06-15", "a job or an outage"),
        ("Installed,Failed\n2020-01-10,2021-03-04\n2020-02-11,2024-06-30\n2020-03-12,2024-06-30", "the latest date"),
    ],
)
def test_dates_that_speak_against_a_service_life(text, words):
    assert words in notes(text, as_of="2024-12-31")


def test_dates_of_paperwork_are_harmless():
    text = "Built,Installed,Failed,Closed\n2019-11-01,2020-01-10,2021-03-04,2021-03-20\n2019-12-01,2020-02-11,,"
    assert not notes(text, as_of="2024-12-31")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Hours,Status,Failure date\n4000,F,2023-03-04\n2800,S,\n6400,S,2022-05-05", "Row 3 was read as no failure"),
        ("Hours,Status,Engine swapped\n9400,F,2022-03-01\n8000,S,\n9100,F,", "a date in “Engine swapped”"),
        ("Date,Hours,Status\n2023-01-10,2.5,F\n2023-02-10,6,S\n2023-03-02,1.5,F", "how long it took"),
        ("Date,Time,Status\n2023-01-10,0830,F\n2023-02-10,1415,S\n2023-03-02,0640,F", "when a job was done"),
    ],
)
def test_dates_that_speak_against_a_time(text, words):
    assert words in notes(text)


def test_a_failure_can_be_said_to_have_been_found_at_its_time():
    text, roles = "Hours,Firing\n13,good\n14,failed", {"status": "Firing"}
    assert read(text, columns=roles, failed_at="unknown") == eb.LifeTest([13, 14], [0, 1], last_good=[None, 0])
    assert read(text, columns=roles, failed_at="stated") == eb.LifeTest([13, 14], [0, 1])


def test_naming_a_time_does_not_say_that_failures_came_then():
    text, roles = "Read point (h),Result\n168,Fail\n1000,Pass", {"time": "Read point (h)"}
    assert "only found then" in notes(text, columns=roles)
    assert not notes(text, columns=roles, failed_at="stated")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Units,Hours,Status\n1,500,F\n2,1000,S\n3,610,F", "may be the number of the row"),
        ("Count,Hours,Status\n5000,50,F\n10000,100,S", "may be a measurement"),
        ("Pump,Hours,Status,Qty\nP1,5000,F,2\nP2,9000,S,1", "each row names one unit"),
        ("Qty,Device hours,Status\n10,10000,S\n1,400,F", "the total of its row"),
        ("Hours,Qty,Status\n168,19,S\n168,1,F\n500,17,S\n500,2,F\n900,17,S", "as in one batch"),
        ("Unit,Hours,Failures\nU7,120,1\nU2,450,2\nU9,780,3", "as if they were numbered"),
        ("Subsystem,Fleet miles,Failures\nDoors,9000,14\nBrakes,9000,6\nHVAC,9000,9", "is the same in each row"),
        ("Cycles to failure\n12000\n45000\n31000\n52000\n35000", "the sum or the mean"),
        ("Failures,Suspensions\n120,900\n450,900\n780,\n1350,1800", "the sum or the mean"),
        ("Time to failure,Suspensions\n120,0\n450,2\n780,0\n900,5", "the column may count units"),
        ("Unit,Failure time,Suspension time\n1,120,900\n2,1450,900", "a row with two times names one unit"),
        ("Lot,Units,Hours,Failures\nA,77,900,1\nB,77,900,2\nB,77,900,2\nC,77,900,0", "Row 3 has “B” again"),
        ("Pump,Installed,Failed\nA,2020-01-10,2021-03-04\n,2020-01-10,2022-06-04\nB,2020-02-11,2022-05-06", "no name"),
        (
            "Tag,Installed,Failed\nA,2020-01-10,2021-03-04\nA,2020-01-10,2022-06-04\nB,2020-02-11,2022-05-06",
            "“A” again",
        ),
    ],
)
def test_what_may_have_been_counted_twice_or_is_no_count(text, words):
    assert words in notes(text)


def test_an_endless_time_is_a_fault_and_no_fraction():
    with pytest.raises(eb.DataError, match="Row 2"):
        read("Cycles,Status\n5,F\ninf,S\n9,S\n7,S")


@pytest.mark.parametrize("header", ["Survived w/o failure", "Removed before failure", "Failure analysis"])
def test_a_yes_is_no_failure_by_one_word_of_its_header(header):
    with pytest.raises(eb.DataError):
        read(f"Hours,{header}\n520,Y\n910,N")


@pytest.mark.parametrize("header", ["Drive motor failed?", "Leak detected", "Failed in test (Y/N)"])
def test_a_yes_is_a_failure_under_a_header_that_asks_just_that(header):
    assert read(f"Hours,{header}\n520,Y\n910,N") == eb.LifeTest([520, 910], [1, 0])


@pytest.mark.parametrize("header", ["Length (m)", "Cable length (km)", "Spec min (gf)"])
def test_a_measure_is_no_time(header):
    with pytest.raises(eb.DataError, match="No column is named for the time"):
        read(f"{header},Status\n812,F\n790,S")


@pytest.mark.parametrize(("header", "unit"), [("Miles at year end", "miles"), ("Total drops", "drops")])
def test_the_unit_is_what_a_header_counts(header, unit):
    assert read(f"{header},Status\n812,F\n790,S", columns={"time": header}).time_unit == unit


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("Age,Load test\n38,PASS\n50,FAIL", {}, "only found then"),
        ("Hours,Result\n900,77/77\n800,76/77", {"failed_code": "76/77"}, "“76/77”"),
        ("Status,Hours,Comment\nF,820,\nF,1,240", {}, "leaves out “Comment”"),
        ("Hours,Status,Hours\n120,F,500\n340,S,900", {"columns": {"time": 0}}, "leaves out “Hours (column 3)”"),
        ("No,Start,End,Status\n1,KW 3,KW 40,Failed\n2,KW 5,KW 50,OK", {}, "“Start” may give an age"),
        ("Tested,Rusty (cumulative)\n12,0\n12,1\n12,3", {"columns": {"failures": 1}}, "it may be a running total"),
    ],
)
def test_what_a_reading_passes_over(text, options, words):
    assert words in notes(text, **options)


@pytest.mark.parametrize(
    ("text", "roles", "words"),
    [
        ("Loaded hours,Idle hours,Failures\n5200,2100,2\n3900,3300,1\n900,70,0", {"exposure": 0}, "out “Idle hours”"),
        ("Run hours,Stops/100h\n400,3\n600,2", {"failures": 1}, "no account of “/100h”"),
        ("Age (years),Failures last 12M\n22,6\n8,2", {"failures": 1}, "no account of “last 12m”"),
        ("Run hours,Breakdowns YTD\n600,2\n560,3", {}, "it may be a running total"),
        (
            "Life,Fitted,Off,Status\n334,2022-01-01,2022-12-01,F\n5,2022-01-01,2022-01-06,S",
            {"time": 0},
            "no known unit",
        ),
        ("Life (x1000),Status\n210,F\n500,S", {}, "no known unit"),
        ("Van,Odometer (km),Failures\nA,420,1\nA,451,0\nB,810,0\nB,835,2", {}, "“Van” may name systems"),
        ("Truck,km,Status\nA,80,F\n,150,F\nB,95,S", {}, "Row 2 has no name"),
        ("Truck,Tyre serial,Hours,Status\nA,B7,31,F\nA,B8,52,S\nC,B6,28,F\nC,B9,47,S", {}, "its own “Tyre serial”"),
        ("Cycles,Result,Valid\n1200,F,Y\n3,F,N\n9000,S,Y", {}, "“Valid” says “N”"),
        ("Hours,Status,Job type\n12,F,Reactive\n30,F,PPM\n9,F,Reactive", {}, "“PPM”"),
        ("Age (months),Result\n24,Pass\n50,Fail", {}, "only found then"),
        ("Hours\n640\n1315\n\nMeter read 4720 on 30/04/24", {"cumulative_time": 0}, "“Meter read 4720"),
    ],
)
def test_naming_a_column_settles_no_more_than_its_role(text, roles, words):
    assert words in notes(text, columns=roles)


def test_a_clock_that_was_named_may_have_run_on():
    text, roles = "Fan log (hour meter 7912 at year end)\nReading\n1130\n4390\n7105", {"cumulative_time": "Reading"}
    assert "ending at the last row, at 7,105" in notes(text, columns=roles)
    assert "hour meter 7912" in notes(text, columns=roles)
    assert "7,105" not in notes(text, columns=roles, end_time=7912)


def test_systems_with_several_services_are_not_taken_for_units_in_silence():
    text = "robot_id,hours,event\nA,10,pm\nA,25,repair\nA,40,pm\nB,5,pm\nB,30,repair\nB,35,pm"
    assert "“robot_id” may name systems" in notes(text, failed_code=["repair"])


def test_a_running_total_under_an_unknown_header_can_be_read_as_one():
    text = "Cycles,Units,Opens (cumulative)\n100,12,0\n200,12,1\n300,12,3"
    roles = {"units": "Units", "failures": "Opens (cumulative)"}
    assert "columns={'cumulative_failures': 'Opens (cumulative)'}" in notes(text, columns=roles)
    data = read(text, columns={**roles, "cumulative_failures": "Opens (cumulative)"})
    assert (data.total_units, data.total_failures) == (12, 3)
