"""The reader's arguments, and that each hint leads to a reading."""

import ast
import re

import pandas as pd
import pytest
from tables import SAMPLES, exposure, read

import ebwidgets as eb
from ebwidgets.reading.questions import Unsettled

TWO_DESIGNS = "design,hours,status,count\nA,100,F,1\nB,300,F,2\nA,900,S,8\nB,900,S,7\nC,50,S,1"
MODES = "km,failure mode\n900,seal\n1400,spring\n2000,none\n2100,seal"
FROM_THE_ENGINEER = {"as_of": "2024-12-31", "use_stress": 40, "units": 20, "end_time": 1000}
"""Answers that no table holds, so that no hint can spell them out."""


def hinted(error):
    """Each set of arguments that the words of a refusal give in full."""
    hint = str(error).replace("\n  ", " ").partition("Settle it with ")[2]
    for call in re.findall(r"(\w+=[^…(]+?) \([a-z“]", hint.rpartition(" Or with ")[2]):
        keywords = ast.parse(f"f({call.replace(' and ', ', ')})", mode="eval").body.keywords
        yield {keyword.arg: ast.literal_eval(keyword.value) for keyword in keywords}
    name, _, values = hint.partition(" Or with ")[0].removesuffix(".").partition("=")
    if name in FROM_THE_ENGINEER:
        yield {name: FROM_THE_ENGINEER[name]}
    elif not re.search("[…(]|a list", values):
        yield from ({name: ast.literal_eval(value)} for value in values.split(" or "))


def with_answer(options, answer):
    merged = {**options, **answer}
    for name in options.keys() & answer.keys() & {"columns", "where", "ignore"}:
        merged[name] = options[name] + answer[name] if name == "ignore" else options[name] | answer[name]
    return merged


def readings(text, options, questions_left=4):
    """All that following the hints can lead to. It fails on one that gives no answer, or goes in a circle."""
    try:
        return [read(text, **options)]
    except Unsettled as error:
        answers = [with_answer(options, answer) for answer in hinted(error)]
        assert answers, error
        assert options not in answers, error
        assert questions_left, error
    return [data for answer in answers for data in readings(text, answer, questions_left - 1)]


@pytest.mark.parametrize(
    ("text", "meanings"),
    [
        ("hours,status\n5,1\n9,2", [eb.LifeTest([5, 9], [1, 0]), eb.LifeTest([5, 9], [0, 1])]),
        (
            "start,stop,status\n2,5,F\n3,9,F",
            [eb.LifeTest([5, 9], 1, last_good=[2, 3]), eb.LifeTest([5, 9], 1, entered=[2, 3])],
        ),
        (
            "hours,units,failures\n100,20,2\n200,18,1\n400,17,0",
            [
                eb.GroupedTest([100, 200, 400], [20, 18, 17], [2, 1, 0]),
                eb.LifeTest([100, 200, 400], [1, 1, 0], [2, 1, 17], last_good=[0, 100, None]),
            ],
        ),
        (
            "readout (h),failures\n100,2\n200,1",
            [eb.LifeTest([100, 200, 200], [1, 1, 0], [2, 1, 17], last_good=[0, 100, None])],
        ),
        (
            "installed,failed on\n01/02/2024,01/03/2024\n12/12/2024,",
            [eb.LifeTest([days, 19], [1, 0], time_unit="days") for days in (29, 1)],
        ),
        (
            "installed,failed on,hours,status\n2024-01-01,2024-01-21,300,F\n2024-12-01,,90,S",
            [eb.LifeTest([300, 90], [1, 0]), eb.LifeTest([20, 30], [1, 0], time_unit="days")],
        ),
        ("hours\n40\n95\n310", [eb.LifeTest([40, 95, 310], 1), exposure([310], 1, [3])]),
        (
            "truck,hours,status\nA,10,F\nA,50,F\nB,20,F\nB,70,F",
            [eb.LifeTest([10, 50, 20, 70], 1), exposure([50, 70], 1, [2, 2])],
        ),
        (
            "hours,units,failures\n7700,77,0\n23100,231,1",
            [eb.GroupedTest([7700, 23100], [77, 231], [0, 1]), exposure([100, 100], [77, 231], [0, 1])],
        ),
        ("hours,status,batch qty\n5,F,1\n7,F,1\n9,S,30", [eb.LifeTest([5, 7, 9], [1, 1, 0], [1, 1, 30])]),
        (MODES, [eb.LifeTest([900, 1400, 2000, 2100], f, time_unit="km") for f in ([1, 0, 0, 1], [1, 1, 0, 1])]),
        (
            "stress,hours,status\n80,50,F\n80,90,S\n99,20,F",
            [eb.AcceleratedTest(eb.LifeTest([50, 90, 20], [1, 0, 1]), [80, 80, 99], use_stress=40)],
        ),
        ("SMU at purchase,SMU last,status\n80,170,F\n0,210,S", [eb.LifeTest([170, 210], [1, 0], entered=[80, 0])]),
        (
            "COD,kW,failure date\n2024-01-01,60,2024-01-31\n2024-12-01,50,",
            [eb.LifeTest([30, 30], [1, 0], time_unit="days")],
        ),
        ("carton kg,result\n8.4,pass\n8.5,fail\n8.3,pass", [eb.PassFailTest([1, 1, 1], [0, 1, 0])]),
        ("shot,result\n,pass\n2,fail", [eb.PassFailTest([1, 1], [0, 1])]),
        ("cycles,burst\n10,0\n20,1\n30,1", [eb.LifeTest([10, 20, 30], [0, 1, 1], time_unit="cycles")]),
        (
            "system,hours,call type\nA,10,fix\nA,20,PM\nA,50,audit\nB,15,PM\nB,30,fix\nB,40,audit",
            [exposure([50, 40], 1, [1, 1])],
        ),
        (
            "km fitted,km removed,status\n100,500,F\n0,300,S",
            [eb.LifeTest([400, 300], [1, 0], time_unit="km")],
        ),
        (
            "hours,lamps burning\n0,10\n100,9\n200,6",
            [eb.LifeTest([100, 200, 200], [1, 1, 0], [1, 3, 6], last_good=[0, 100, None])],
        ),
        (
            "months in service,claims,still in field\n3,4,95\n6,7,102",
            [eb.GroupedTest([3, 6], [99, 109], [4, 7], time_unit="months")],
        ),
        (
            "age in years,rounds fired,duds\n5,50,0\n10,40,3",
            [eb.GroupedTest([5, 10], [50, 40], [0, 3], time_unit="years")],
        ),
        ("lift no,hours\nA,10\nA,50\nB,20\nB,70", [exposure([50, 70], 1, [2, 2])]),
        (
            "patient age,implant date,last follow-up,status\n67,2024-01-01,2024-01-21,F\n74,2024-02-01,2024-02-11,S",
            [eb.LifeTest([20, 10], [1, 0], time_unit="days")],
        ),
        (
            "asset,age at entry (y),age at exit (y),exit reason\nT1,2,7,sold\nT2,3,9,Failed\nT3,1,4,In service",
            [eb.LifeTest([7, 9, 4], [0, 1, 0], entered=[2, 3, 1], time_unit="years")],
        ),
        ("hours,status\n5,\n7,pitted\n9,run-out", [eb.LifeTest([5, 7, 9], [1, 1, 0])]),
        (
            "cell,cycles to 80% SOH,cycles completed\nC1,1420,1500\nC2,,1500\nC3,580,900",
            [eb.LifeTest([1420, 1500, 580], [1, 0, 1], time_unit="cycles")],
        ),
        ("R,Nf,status\n0.1,52000,F\n0.1,900000,S", [eb.LifeTest([52000, 900000], [1, 0])]),
        ("hours,lamps out,withdrawn working\n40,3,0\n80,5,10", [eb.GroupedTest([40, 80], [3, 15], [3, 5])]),
        (
            "installed,failed on,reason\n2024-01-01,2024-01-21,frost\n2024-01-01,2024-01-11,sold",
            [eb.LifeTest([20, 10], [1, 0], time_unit="days")],
        ),
        ("clear at,hours\n120,150\n300,", [eb.LifeTest([150, 300], [1, 0], last_good=[120, None])]),
        ("hours at failure,hours without failure\n90,\n,200", [eb.LifeTest([90, 200], [1, 0])]),
        ("N,status\n52000,F\n71000,F\n900000,S", [eb.LifeTest([52000, 71000, 900000], [1, 1, 0])]),
        ("units,aggregate service hours,failures\n20,4000,1\n10,3000,0", [exposure([200, 300], [20, 10], [1, 0])]),
        (
            "readpoint (h),cum. rejects\n100,1\n200,3",
            [eb.LifeTest([100, 200, 200], [1, 1, 0], [1, 2, 17], last_good=[0, 100, None])],
        ),
        (
            "installed,failed on,last checked\n2024-01-01,2024-01-21,2024-01-21\n2024-01-01,,2024-01-31",
            [eb.LifeTest([20, 30], [1, 0], time_unit="days")],
        ),
        ("km at fit,odometer km,status\n100,500,F\n0,300,S", [eb.LifeTest([400, 300], [1, 0], time_unit="km")]),
        ("opening time,result\n3.1,pass\n4.5,fail", [eb.PassFailTest([1, 1], [0, 1])]),
        ("rounds fired,duds\n50,0\n40,3", [eb.PassFailTest([50, 40], [0, 3])]),
        ("hours,status\n5,F\n9,", [eb.LifeTest([5, 9], [1, 0])]),
        ("hours,status\n5,F\n7,pulled\n9,S", [eb.LifeTest([5, 7, 9], f) for f in ([1, 0, 0], [1, 1, 0])]),
    ],
)
def test_following_the_hints_reaches_each_meaning_of_a_table(text, meanings):
    with pytest.raises(Unsettled):
        read(text)
    reached = readings(text, {})
    assert [meaning for meaning in meanings if meaning not in reached] == []


@pytest.mark.parametrize("sample", SAMPLES.values(), ids=SAMPLES)
def test_naming_one_role_keeps_the_others(sample):
    said = re.findall(
        r"(time|failures|count|last good|entered|start date) from “(.*?)”", read(sample.text, **sample.options).reading
    )
    for role, header in said:
        if not re.search("Cumulative|Drive days", header):
            assert read(sample.text, columns={role.replace(" ", "_"): header}, **sample.options) == sample.data
    assert said or "Shot" in sample.text


def test_groups_are_chosen_or_pooled_with_a_note():
    def kinds(data):
        return {note.kind for note in eb.estimate(data, method="mle").notes}

    one = read(TWO_DESIGNS, where={"Design": "a"})
    assert (one, "pooled" in kinds(one)) == (eb.LifeTest([100, 900], [1, 0], [1, 8]), False)
    assert read(TWO_DESIGNS, where={"design": ["A", "B"]}).total_units == 18
    assert "pooled" in kinds(read(TWO_DESIGNS)) & kinds(read(TWO_DESIGNS, ignore=["design"]))


def test_a_note_of_the_reading_is_saved_with_the_study(tmp_path):
    eb.Study(read(TWO_DESIGNS)).save(tmp_path / "study.json")
    assert "pooled" in {note.kind for note in eb.Study.load(tmp_path / "study.json").result.notes}


def test_modes_that_are_not_listed_are_suspensions():
    assert read(MODES, failed_code=["spring"]).failed.tolist() == [False, True, False, False]


def test_other_events_in_a_repair_log_are_skipped():
    log = "bus,km,event\nA,10,brakes\nA,40,service\nA,70,end\nB,30,brakes\nB,35,brakes\nB,90,end"
    assert read(log, failed_code="brakes") == exposure([70, 90], 1, [1, 2], time_unit="km")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"as_of": "2024-01-01"}, "as_of is for a table of dates"),
        ({"day_first": True}, "day_first is for"),
        ({"units": 5}, "units is for"),
        ({"use_stress": 5}, "use_stress is for"),
        ({"steps": False}, "steps is for"),
        ({"sheet": 1}, "sheet is for"),
        ({"where": {"design": "D"}}, "No row has 'D'.*'A', 'B', 'C'"),
        ({"where": {"lot": 1}}, "no column 'lot'"),
        ({"ignore": ["lot"]}, "no column 'lot'"),
        ({"ignore": ["hours"], "columns": {"time": "hours"}}, "named twice"),
        ({"columns": {"age": "hours"}}, "no role 'age'"),
        ({"failed_code": "X"}, "and not 'X'"),
    ],
)
def test_an_argument_is_never_ignored(options, words):
    with pytest.raises(eb.DataError, match=words):
        read(TWO_DESIGNS, **options)


def notes_of(text, **options):
    return " ".join(eb.estimate(read(text, **options), method="mle").notes)


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("hours,strain rate,status\n5,1,F\n9,1,S\n3,2,F\n4,2,F", {}, "differ in “strain rate”"),
        ("hours,strain rate,status\n5,1,F\n9,1,S\n3,2,F\n4,2,F", {"ignore": "strain rate"}, "differ in “strain rate”"),
        ("hours,on rig,failures\n60,20,0\n90,35,2", {}, "“on rig” may count units"),
        ("hours,units,failures\n100,30,2\n100,28,5", {}, "they were counted again"),
        ("hours,units at start,failures in step\n100,30,2\n100,28,5", {}, "they were counted again"),
        ("hours\n90\n40\n70", {"columns": {"cumulative_time": "hours"}}, "fall from one row"),
        ("wear,status\n5,F\n9,S", {"columns": {"time": "wear"}}, "names no known unit"),
        ("tbf\n90\n40", {}, "as good as new"),
        ("installed qty,hours,failures\n120,12000,3\n45,4500,0", {}, "“installed qty” may count units"),
        ("days,status,reason for pull\n4,F,burnt\n7,S,\n2,F,upsize", {}, "differ in “reason for pull”"),
        ("hours,status,remark\n4,F,\n7,F,rig fault - not a valve failure", {}, "“rig fault"),
        ("step,stress,duration,time,status\n2,20,9,4,F\n3,30,9,5,F", {"use_stress": 5}, "skips a step"),
        ("ignition time,status\n5,F\n9,S", {}, "was read as a life"),
        ("lift no,ttf\nA,10\nA,50\nB,20\nB,70", {}, "“lift no” may name systems"),
        (
            "install date,visit date,age,status\n2020-01-01,2021-01-01,67,F\n2020-03-01,2022-01-01,74,S",
            {},
            "not from the dates",
        ),
    ],
)
def test_a_reading_that_may_be_right_names_the_other(text, options, words):
    assert words in notes_of(text, **options)


def test_a_share_that_the_failures_imply_is_no_group():
    assert "differ in" not in notes_of("hours,units,failures,failed %\n5,10,0,0\n9,20,0,0\n7,10,1,10\n8,20,2,10")


STEPS = [
    "step,kV,hours,units,failures\n1,20,6,9,0\n2,24,6,8,2",
    "kV,hours,units,failures\n20,6,9,1\n24,6,8,2\n28,6,6,4",
]


@pytest.mark.parametrize("text", STEPS)
def test_counts_by_step_are_not_taken_for_constant_stresses_unasked(text):
    with pytest.raises(Unsettled, match="step-stress"):
        read(text, use_stress=10)
    with pytest.raises(eb.DataError, match="each failure's time"):
        read(text, use_stress=10, steps=True)
    assert isinstance(read(text, use_stress=10, steps=False), eb.AcceleratedTest)


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("lot,SS,168h,500h\nA,77,0,1\nB,77,1,2", {}, "a column for each read-out"),
        ("shipped,back M1,back M2,back M3\n900,2,3,5\n800,1,4,", {}, "a column for each read-out"),
        (
            "hose,put on,taken off,why\nA,2021-02-03,2022-01-05,Burst\nB,2021-04-01,2023-04-01,Machine sold",
            {},
            "put on",
        ),
        ("when,parts\n2023-01-14,3", {"columns": {"time": "when"}}, "holds dates"),
        ("shipped,month 1,month 2,month 3\n900,2,3,5\n800,1,4,", {}, "a column for each read-out"),
        ("main,year laid,year of burst\nA,1952,2003\nB,1961,1998", {}, "calendar years"),
        (
            "stop start,restart,status\n2024-03-01,2024-03-02,F\n2024-03-05,2024-03-07,F",
            {},
            "do not span a unit's service",
        ),
        ("hours,lamps\n0,100\n500,99", {"columns": {"units": "lamps"}}, "starts at time 0"),
        (
            "unit,temp (°C),hours,status\nA,160,200,F\nA,180,400,S\nB,160,300,S",
            {"use_stress": 40, "steps": False},
            "more than one stress",
        ),
        (
            "reading at fitting,km,status\n90,50,F",
            {"columns": {"start_meter": "reading at fitting"}},
            "above the row's last reading",
        ),
    ],
)
def test_what_cannot_be_read_is_refused_for_its_own_reason(text, options, words):
    with pytest.raises(eb.DataError, match=words):
        read(text, **options)


def test_a_duration_is_read_in_hours_and_a_mileage_in_miles():
    frame = pd.DataFrame({"time": pd.to_timedelta(["12:30:00", "2 days"]), "status": ["F", "S"]})
    assert eb.read_data(frame) == eb.LifeTest([12.5, 48], [1, 0])
    assert [read("mileage,status\n5,F", time_unit=unit).time_unit for unit in (None, "km")] == ["miles", "km"]


def test_the_times_between_failures_add_up_for_each_system():
    log = "compressor,hours since previous failure\nA,190\nB,240\nA,125\nB,60"
    roles = {"unit_id": "compressor", "cumulative_time": "hours since previous failure"}
    assert read(log, columns=roles) == exposure([315, 300], 1, [2, 2])


def test_survivors_beside_the_size_of_a_batch_were_withdrawn():
    found = read("hours,failures,survivors\n40,3,2\n80,5,10", units=20)
    assert found == eb.LifeTest([40, 40, 80, 80], [1, 0, 1, 0], [3, 2, 5, 10], last_good=[0, None, 40, None])


def test_a_running_total_stays_one_when_it_is_named():
    found = read("cycles,cumulative opens\n100,1\n200,4", columns={"failures": "cumulative opens"}, units=9)
    assert (found.total_units, found.total_failures) == (9, 4)


def test_a_unit_after_the_name_makes_it_a_stress():
    found = read("oven °C,hours,status\n125,900,F\n150,300,F", use_stress=55)
    assert (found.law, found.stress_unit) == ("arrhenius", "°C")


def test_a_date_of_entering_service_leads_to_the_other_date():
    text = "set date,pull date,status\n2024-01-01,2024-01-21,F\n2024-01-01,2024-01-31,S"
    assert eb.LifeTest([20, 30], [1, 0], time_unit="days") in readings(text, {"columns": {"start_date": "set date"}})


@pytest.mark.parametrize(
    ("text", "options", "totals"),
    [
        ("pump,hours,failures to date\nA,900,3\nB,400,1", {"columns": {"failures": "failures to date"}}, (2, 4, 1300)),
        ("hours,failures,good parts\n900,3,5000\n400,1,2100", {}, (2, 4, 1300)),
        ("ignition time,status\n5,F\n9,S", {}, (2, 1, 14)),
        ("hours,status,returns to date\n5,F,3\n9,S,1", {}, (2, 1, 14)),
        ("site,hours,status\nX,5,S\nX,7,F\nX,9,censored\nY,3,F\nY,8,S", {}, (5, 2, 32)),
        ("hours,survivors,bay\n5,9,2\n9,12,1", {}, (21, 0, 153)),
    ],
)
def test_a_released_reading_that_may_well_be_right_is_still_given(text, options, totals):
    found = read(text, **options)
    assert (found.total_units, found.total_failures, found.total_time) == totals


@pytest.mark.parametrize(
    ("text", "options", "meaning"),
    [
        ("Deployments,Satisfactory,Unsat\n8,8,0\n14,13,1", {}, eb.PassFailTest([8, 14], [0, 1])),
        (
            "Cycles,Samples,Sound\n900,10,10\n500,20,19",
            {},
            eb.GroupedTest([900, 500], [10, 20], [0, 1], time_unit="cycles"),
        ),
        ("Trials,Rejected OK\n252,252\n246,245", {}, eb.PassFailTest([252, 246], [0, 1])),
        (
            "Date fitted,Date defective,Last checked serviceable\n2024-01-01,,2024-01-11\n2024-01-01,2024-01-21,",
            {},
            eb.LifeTest([10, 20], [0, 1], time_unit="days"),
        ),
        (
            "Qty,Failed,Fail times,Hours when stopped\n10,2,130 845,2000",
            {},
            eb.LifeTest([130, 845, 2000], [1, 1, 0], [1, 1, 8]),
        ),
        ("Pump,Hours\nA,900\nB,700", {}, exposure([900, 700], 1, [0, 0])),
        (
            "Hours,Trouble\n900,0\n700,2\n800,1",
            {"columns": {"status": "Trouble"}},
            exposure([900, 700, 800], 1, [0, 2, 1]),
        ),
        ("Years,Died,Revised\n9,0,0\n6,1,0\n3,0,1", {}, eb.LifeTest([9, 6, 3], [0, 0, 1], time_unit="years")),
    ],
)
def test_the_hints_include_the_right_reading(text, options, meaning):
    assert meaning in readings(text, options)


def test_a_use_stress_leads_to_the_column_that_varies():
    with pytest.raises(eb.DataError, match="'stress': 'Fmax \\(N\\)'"):
        read("Temp (C),Fmax (N),Cycles,Status\n37,2300,5000,S\n37,3800,900,F", use_stress=1000)


def test_three_readings_of_a_meter_are_offered_as_one_answer():
    text = "Installed hrs,Removed hrs,Current hrs\n100,700,900\n100,,900"
    with pytest.raises(Unsettled) as asked:
        read(text)
    assert read(text, **next(hinted(asked.value))) == eb.LifeTest([600, 800], [1, 0])


FAILURES_ONLY = "lamp,failure time (h)\nA,180\nB,260"
CLOCK = "cumulative hours\n400\n900\n1500"


@pytest.mark.parametrize(
    ("text", "options", "meaning"),
    [
        (FAILURES_ONLY, {"units": 20, "end_time": 300}, eb.LifeTest([180, 260, 300], [1, 1, 0], [1, 1, 18])),
        (CLOCK, {"end_time": 2000}, exposure([2000], 1, [3])),
        (
            "pump,hours,event\nA,10,repair\nA,50,end\nB,20,repair\nC,5,repair\nC,30,repair",
            {"end_time": 70},
            exposure([50, 70, 70], 1, [1, 1, 2]),
        ),
    ],
)
def test_what_a_list_leaves_out_can_be_given(text, options, meaning):
    assert read(text, **options) == meaning


def test_the_end_that_the_file_names_is_offered():
    found = readings(f"# Stopped at 1,200 h\n{FAILURES_ONLY}", {"units": 20})
    assert [data.time[-1] for data in found] == [1200, 260, FROM_THE_ENGINEER["end_time"]]


def test_a_watch_that_goes_on_after_early_repairs_shows_a_trend():
    early = "cumulative hours\n" + "\n".join(map(str, range(10, 90, 10)))
    assert "less often" in " ".join(eb.estimate(read(early, end_time=1000)).notes)
    assert "less often" not in " ".join(eb.estimate(read(early)).notes)


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (FAILURES_ONLY, {"units": 2, "end_time": 300}, "units is 2, and the table has 2 failures"),
        (FAILURES_ONLY, {"end_time": 300}, "How many units"),
        (FAILURES_ONLY, {"units": 20, "end_time": "300"}, "end_time must be a time"),
        (CLOCK, {"end_time": 1000}, "there is a repair at 1,500"),
        ("hours,status\n5,F\n9,S", {"end_time": 10}, "end_time is for a list of failures only"),
        ("volts,failure time\n5,90\n9,20", {"units": 9, "end_time": 99, "use_stress": 3, "steps": False}, "no stress"),
    ],
)
def test_what_a_list_leaves_out_must_fit_it(text, options, words):
    with pytest.raises(eb.DataError, match=words):
        read(text, **options)


def test_a_failure_code_can_belong_to_rows_that_were_not_chosen():
    text = "design,hours,status\nA,100,worn\nB,300,bent\nA,900,idle"
    assert read(text, failed_code=["worn", "bent"], where={"design": "A"}) == eb.LifeTest([100, 900], [1, 0])
    with pytest.raises(Unsettled):
        read(text, failed_code=["worn", "bnet"], where={"design": "A"})


@pytest.mark.parametrize(
    ("text", "options", "meanings"),
    [
        (
            "blade,months,status\nA,12,ok\nA,24,ok\nB,12,ok\nB,25,failed",
            {"columns": {"unit_id": "blade"}},
            [
                eb.LifeTest([24, 25], [0, 1], last_good=[None, 12], time_unit="months"),
                exposure([24, 25], 1, [0, 1], time_unit="months"),
            ],
        ),
        (
            "installed,last seen,failed on\n2024-01-01,2024-01-11,2024-01-21\n2024-01-01,2024-01-31,",
            {},
            [eb.LifeTest([20, 30], [1, 0], last_good=good, time_unit="days") for good in ([10, None], None)],
        ),
        (
            "readpoint (h),units,failures\n96,20,0\n192,19,1\n96,60,0\n192,60,0",
            {},
            [
                eb.LifeTest([96, 192, 192, 192], [0, 1, 0, 0], [1, 1, 18, 60], last_good=[None, 96, None, None]),
                eb.GroupedTest([96, 192, 96, 192], [20, 19, 60, 60], [0, 1, 0, 0]),
            ],
        ),
    ],
)
def test_a_failure_that_may_only_have_been_found_at_a_look_is_asked_about(text, options, meanings):
    assert readings(text, options)[: len(meanings)] == meanings


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("Age (yrs),Hour meter,Breakdowns\n6,31240,1\n4,19870,0", {}, "and not from “Hour meter”"),
        ("cycles,status\n80,pore\n130,\n999,runout", {"failed_code": "pore"}, "others are marked “runout”"),
        ("Month,Units,Device-hours,Failures\nJan,30,900,1\nFeb,29,800,0\nMar,31,950,0", {}, "“Units” was added up"),
    ],
)
def test_a_reading_that_passes_something_over_says_so(text, options, words):
    assert words in " ".join(eb.estimate(read(text, **options)).notes)


def test_a_time_that_only_the_failures_have_is_offered_as_theirs():
    text = "km,failed,km when it broke\n900,no,\n800,yes,350"
    assert eb.LifeTest([900, 350], [0, 1], time_unit="km") in readings(text, {"columns": {"time": "km"}})


def test_steps_with_only_counts_are_not_taken_for_groups():
    with pytest.raises(eb.DataError, match="went through steps of 'Load \\(kN\\)'"):
        read("Load (kN),Cycles,Units,Failures\n4,500,6,0\n5,500,6,1\n6,500,5,2")


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("Installed,Qty,Failures\n2024-12-01,48,1\n2024-12-21,30,0", [30, 10]),
        ("Einbau,Anzahl,Letzte Prüfung,Ausfälle\n01.03.2024,48,21.03.2024,1\n02.03.2024,30,09.03.2024,0", [20, 7]),
    ],
)
def test_groups_with_a_date_of_service_are_not_taken_for_trials(text, days):
    with pytest.raises(Unsettled):
        read(text)
    assert eb.GroupedTest(days, [48, 30], [1, 0], failed_at="unknown", time_unit="days") in readings(text, {})


def test_more_units_than_survivors_are_asked_about():
    text = "Pairs tested,Cycles,Passed\n6,800,6\n10,500,9"
    assert readings(text, {})[0] == eb.GroupedTest([800, 500], [6, 10], [0, 1], time_unit="cycles")


def test_a_measured_leak_does_not_count_failures():
    data = read("lower,upper,Max leak\n25,,32\n15,20,410", ignore=["Max leak"])
    assert readings("lower,upper,Max leak\n25,,32\n15,20,410", {}) == [data]


def test_n_in_cycles_is_a_time():
    assert read("N [cycles],status\n2120,F\n9000,S") == eb.LifeTest([2120, 9000], [1, 0], time_unit="cycles")


@pytest.mark.parametrize(
    ("text", "options", "meaning"),
    [
        ("TTF,IR fail\n500,N\n468,Y\n500,N", {}, eb.LifeTest([500, 468, 500], [0, 1, 0])),
        (
            "unit,hours,call type\nA,20,breakdown\nB,30,PM\nA,50,PM\nB,70,PM",
            {"failed_code": "breakdown"},
            exposure([50, 70], 1, [1, 0]),
        ),
        ("Strikes,Failed to lower,Delay mins\n900,0,0\n400,1,42", {}, eb.PassFailTest([900, 400], [0, 1])),
    ],
)
def test_a_table_that_would_be_read_far_amiss_is_asked_about(text, options, meaning):
    with pytest.raises(Unsettled):
        read(text, **options)
    assert meaning in readings(text, options)


def test_units_that_still_work_count_down():
    data = read("hours,still working\n0,15\n50,15\n100,12")
    assert data == eb.LifeTest([100, 100], [1, 0], [3, 12], last_good=[50, None])


def test_a_unit_with_two_unknown_marks_is_not_cut_short():
    with pytest.raises(eb.DataError, match="goes from 'wr' to 'rr'"):
        read("Unit,96 h,240 h,480 h\nA,OK,OK,OK\nB,OK,WR,RR", failed_code="RR")


def test_steps_with_only_counts_are_known_by_their_figures():
    with pytest.raises(eb.DataError, match="went through steps of 'Drive \\(A\\)'"):
        read("Step,Drive (A),Hours,Diodes in,Shorts\n1,10,500,16,0\n2,12,500,16,1\n3,14,500,15,2")


def test_no_whole_reading_takes_an_unknown_reason_for_a_failure():
    text = "On,Off,Reason\n2021-01-01,2021-03-01,winding failure\n2021-01-01,2021-02-01,road widening\n2021-01-01,,"
    with pytest.raises(eb.DataError, match="“Reason” says which failed") as asked:
        read(text)
    assert not any("road widening" in choice.arguments.get("failed_code", ()) for choice in asked.value.cure.choices)


def test_unknown_codes_are_not_all_suggested_as_failures():
    with pytest.raises(eb.DataError) as asked:
        read("hours,status\n5,bd\n9,holding")
    assert not asked.value.cure.likely


def test_a_column_that_only_says_no_can_mean_no_failures():
    with pytest.raises(eb.DataError, match=r"failed_code=\[\] \(none is a failure"):
        read("hours,status\n5,FALSE\n9,FALSE")


def test_years_of_service_are_not_dropped_from_trials():
    with pytest.raises(eb.DataError, match="calendar years"):
        read("Year commissioned,Year removed,Status\n1978,2019,F\n1984,,S")


def test_a_date_that_few_units_have_is_no_start():
    with pytest.raises(eb.DataError, match="'start_date': 'Purchased'"):
        read("Purchased,Failed,Sold\n2021-03-15,,2023-09-01\n2021-03-15,2022-11-08,\n2021-10-02,,")
