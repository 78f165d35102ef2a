"""Each layout reads as what it means, however it is saved."""

import csv
import io
from datetime import date, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest
from tables import SAMPLES, exposure, read

import ebwidgets as eb

each_sample = pytest.mark.parametrize("sample", SAMPLES.values(), ids=SAMPLES)


@each_sample
@pytest.mark.parametrize(
    ("separator", "decimal", "encoding", "restyle", "title"),
    [
        (",", ".", "utf-8", str, ""),
        (";", ",", "cp1252", str, "Bench 4, second campaign\n--------\n"),
        ("\t", ".", "utf-16", str.upper, "# exported\n"),
        ("|", ",", "utf-8-sig", " {} ".format, "\n\n"),
    ],
)
def test_a_sample_in_any_spelling(sample, separator, decimal, encoding, restyle, title):
    rows = csv.reader(sample.text.splitlines())
    text = title + "\r\n".join(separator.join(restyle(x).replace(".", decimal) for x in row) for row in rows)
    assert eb.read_data(io.BytesIO(text.encode(encoding)), **sample.options) == sample.data


@each_sample
def test_a_sample_as_a_frame_and_a_workbook(sample):
    frame = pd.read_csv(io.StringIO(sample.text))
    frame.to_excel(book := io.BytesIO(), index=False)
    assert eb.read_data(frame, **sample.options) == sample.data
    assert eb.read_data(book.getvalue(), **sample.options) == sample.data


@each_sample
def test_remarks_constants_and_empty_columns_are_harmless(sample):
    frame = pd.read_csv(io.StringIO(sample.text)).iloc[:, ::-1]
    frame = frame.assign(Remarks=[f"see page {row}" for row in frame.index], Rig="B", Spare=None)
    data = read(frame.to_csv(index=False), **sample.options)
    assert data == sample.data
    assert not {note.kind for note in eb.estimate(data, method="mle").notes} & {"pooled", "reading"}


@each_sample
def test_a_column_that_splits_the_rows_is_never_dropped_in_silence(sample):
    frame = pd.read_csv(io.StringIO(sample.text))
    frame = frame.assign(Supplier=["North", *["South"] * (len(frame) - 1)])
    data = eb.read_data(frame, **sample.options)
    (note,) = (note for note in eb.estimate(data, method="mle").notes if note.kind == "pooled")
    assert "Supplier" in note
    assert "Supplier" in data.reading


def random_units(seed):
    """Ages in whole days, with at least one failure and one survivor."""
    random = np.random.default_rng(seed)
    size = random.integers(2, 25)
    failed = np.append([True, False], random.random(size - 2) < 0.5)
    time = random.integers(20, 3000, size)
    return random, time, failed, random.integers(1, time)


def as_inspections(random, time, failed, earlier):
    frame = {"lower": np.where(failed, earlier, time), "upper": np.where(failed, time, np.inf)}
    return frame, {}, eb.LifeTest(time, failed, last_good=np.where(failed, earlier, np.nan))


def as_late_entry(random, time, failed, earlier):
    return {"entry": earlier, "time": time, "failed": failed}, {}, eb.LifeTest(time, failed, entered=earlier)


def as_dates(random, time, failed, earlier):
    today, day_first = date(2025, 6, 30), bool(random.integers(2))
    ends = [today - timedelta(int(days)) for days in earlier * failed]
    style = "%d/%m/%Y" if day_first else "%m/%d/%Y"
    frame = {
        "installed": [(end - timedelta(int(days))).strftime(style) for end, days in zip(ends, time, strict=True)],
        "failed on": np.where(failed, [end.strftime(style) for end in ends], ""),
    }
    return frame, {"as_of": today, "day_first": day_first}, eb.LifeTest(time, failed, time_unit="days")


def as_stressed_records(random, time, failed, earlier):
    volts = np.append([10, 20], random.choice([10, 20, 30], len(time) - 2))
    data = eb.AcceleratedTest(eb.LifeTest(time, failed), volts, use_stress=5, stress_unit="V")
    frame = {"voltage (V)": volts, "time": time, "status": np.where(failed, "F", "S")}
    return frame, {"use_stress": 5, "steps": False}, data


def as_exposure(random, time, failed, earlier):
    frame = {"devices": earlier, "device hours": time * earlier, "failures": 3 * failed}
    return frame, {}, exposure(time, earlier, 3 * failed)


def as_demands(random, time, failed, earlier):
    return {"demands": time, "failures": earlier * failed}, {}, eb.PassFailTest(time, earlier * failed)


def as_repair_log(random, time, failed, earlier):
    repairs = failed * random.integers(1, 4, len(time))
    rows = [
        (f"M{system:02}", age, event)
        for system, (end, count) in enumerate(zip(time, repairs, strict=True))
        for age, event in [*((age, "repair") for age in np.sort(random.integers(1, end, count))), (end, "end")]
    ]
    return pd.DataFrame(rows, columns=["machine", "hours", "event"]), {}, exposure(time, 1, repairs)


def as_read_outs(random, time, failed, earlier):
    looks = np.unique(time)
    found = random.integers(1, 4, len(looks))
    data = eb.LifeTest(
        np.append(looks, looks[-1]),
        np.arange(len(looks) + 1) < len(looks),
        np.append(found, 7),
        last_good=np.append(0, looks),
    )
    return {"hours": looks, "failures": found}, {"units": int(found.sum()) + 7}, data


@pytest.mark.parametrize(
    "written",
    [
        as_inspections,
        as_late_entry,
        as_dates,
        as_stressed_records,
        as_exposure,
        as_demands,
        as_repair_log,
        as_read_outs,
    ],
)
def test_random_data_read_back(written):
    for seed in range(40):
        random, *units = random_units(seed)
        columns, options, data = written(random, *units)
        frame = pd.DataFrame(columns).sample(frac=1, axis=1, random_state=seed)
        assert read(frame.to_csv(index=False, sep=random.choice([",", ";", "\t"])), **options) == data, seed


def test_a_status_overrules_a_lower_time():
    assert read("lower,upper,status\n,50,left\n80,80,left\n90,90,exact") == eb.LifeTest(
        [50, 80, 90], 1, last_good=[0, 0, None]
    )


@pytest.mark.parametrize(
    ("text", "data"),
    [
        ("hours,discharge check\n5,PASS\n9,FAIL", eb.LifeTest([5, 9], [0, 1])),
        ("test hours,lamps on test,no. failed\n500,40,0\n900,36,2", eb.GroupedTest([500, 900], [40, 36], [0, 2])),
        ("part code,hours,status,parts £\nX,5,S,0.5\nX,9,F,12", eb.LifeTest([5, 9], [0, 1])),
        ("Times in hours,,\nrig,TSN,disposition\nA,5,running\nA,9,failed", eb.LifeTest([5, 9], [0, 1])),
        ("installed,failure date\n44941,2023-02-14", eb.LifeTest([30], 1, time_unit="days")),
        ("hours,status,count\n-,,-\n5,F,2", eb.LifeTest([5], 1, 2)),
        ("pump;hours;event\nA;400,5;repair\nA;1.200;end\nB;800;end", exposure([1200, 800], 1, [1, 0])),
        ("implant date,failure date\n2024-01-01,2024-01-31", eb.LifeTest([30], 1, time_unit="days")),
    ],
)
def test_headers_that_mislead_or_say_nothing(text, data):
    assert read(text) == data


def test_a_repair_log_with_start_and_stop_ages_leaves_out_the_gaps():
    log = "id,start,stop,event\nA,0,100,1\nA,150,400,0\nB,0,30,1\nB,30,90,1\nB,90,200,0"
    assert read(log, columns={"unit_id": "id", "entered": "start"}) == exposure([350, 200], 1, [1, 2])


@pytest.mark.parametrize(
    ("ages", "words"), [([700, 820, 900, 950, 980, 995], "more often"), ([5, 20, 50, 100, 180, 300], "less often")]
)
def test_a_repair_rate_that_trends_gets_a_note(ages, words):
    def notes(ages):
        log = "".join(f"P1,{age},repair\n" for age in ages)
        return " ".join(eb.estimate(read(f"pump,hours,event\n{log}P1,1000,end"), method="mle").notes)

    assert words in notes(ages)
    assert "often" not in notes([100, 250, 420, 600, 770, 900])


def test_dates_from_a_workbook():
    book = openpyxl.Workbook()
    for row in (["In service", "Failed on"], [date(2024, 2, 1), date(2024, 3, 1)], [date(2024, 12, 1), None]):
        book.active.append(row)
    book.save(raw := io.BytesIO())
    assert eb.read_data(raw.getvalue(), as_of="2024-12-31") == eb.LifeTest([29, 30], [1, 0], time_unit="days")


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("unit,hours,crack (mm)\n" + "".join(f"{i % 3},{i // 3 * 50},{i}.2\n" for i in range(12)), {}, "crack.*degrad"),
        ("temp (°C),volts,hours,status\n85,5,9,F\n125,7,4,F", {"use_stress": 40}, "temp.*volts.*one stress"),
        ("installed,failed on\n2024-05-01,2024-04-01", {}, "Row 1.*after the unit's last date"),
        ("installed,failed on\n2024-05-01,2024-06-01\n2024-05-01,2024-06-31", {}, "Row 2.*not a date"),
        ("cycles,cumulative failures\n,0\n250,2", {"units": 9}, "Row 1.*time: missing"),
        ("pump,hours,event\nA,400,repair\nA,120,end\nB,800,end", {}, "'A' has no row for the end"),
        ("hours,event\n400,repair\n900,end\n800,end", {}, "ends of several systems"),
        ("readout (h),at risk,failures\n10,5,2\n20,4,0", {}, "Row 1.*more units fail or go on"),
    ],
)
def test_what_cannot_be_read_is_named(text, options, words):
    with pytest.raises(eb.DataError, match=f"(?s){words}"):
        read(text, **options)


@pytest.mark.parametrize(
    ("text", "data"),
    [
        ("Hours,Health\n5,FAILED!\n9,PASSED", eb.LifeTest([5, 9], [1, 0])),
        ("Hours,State\n5,failed - seal\n9,in use (light scuffing)", eb.LifeTest([5, 9], [1, 0])),
        ("hours,fuser_failed\n5,Y\n9,N", eb.LifeTest([5, 9], [1, 0])),
        ("hours,burnt_out\n5,1\n9,0", eb.LifeTest([5, 9], [1, 0])),
        ("Scansekunden;Status\n5;F\n9;S", eb.LifeTest([5, 9], [1, 0], time_unit="s")),
        ("运行次数,试验结果\n5,失效\n9,正常", eb.LifeTest([5, 9], [1, 0])),
        ("Lastwechsel [Mio.];Status\n5;F\n9;S", eb.LifeTest([5, 9], [1, 0], time_unit="Mcycles")),
        ("Lot,Fails/lot,Units,Hours\nA,1,20,500\nB,0,30,400", eb.GroupedTest([500, 400], [20, 30], [1, 0])),
        ("IDG S/N,FH,Status\n412,8412:30,On wing\n458,3306:45,FAIL pinion", eb.LifeTest([8412.5, 3306.75], [0, 1])),
        ("Comp hours,Target life,Status\n5,90,F\n9,90,S", eb.LifeTest([5, 9], [1, 0])),
        ("Air time (hh:mm),Status\n171:30,S\n41:45,F", eb.LifeTest([171.5, 41.75], [0, 1])),
        ("Hours,Leak\n500,N\n900+,N", eb.LifeTest([500, 900], [1, 0])),
        ("Tested,Passed\n20,20\n32,31", eb.PassFailTest([20, 32], [0, 1])),
        ("Units,Age,Failed to date\n120,45,4\n185,39,3", eb.GroupedTest([45, 39], [120, 185], [4, 3])),
    ],
)
def test_one_word_of_a_header_or_a_cell_is_enough_when_the_cells_agree(text, data):
    assert read(text) == data


@pytest.mark.parametrize("code", ["failed - fixture", "failed (no fault found)", "failure free", "running, leaks"])
def test_a_status_that_takes_itself_back_is_asked_about(code):
    with pytest.raises(eb.DataError, match="Which code is a failure"):
        read(f'hours,status\n5,failed\n9,"{code}"')


def test_a_dated_log_of_repairs():
    log = "Machine,Installed,Failed on\nA,2024-01-01,2024-03-01\nA,2024-01-01,2024-06-01\nB,2024-12-01,"
    data = read(log, columns={"unit_id": "Machine"}, as_of="2024-12-31")
    assert data == exposure([365, 30], 1, [2, 0], time_unit="days")
    with pytest.raises(eb.DataError, match="run past its end"):
        read(log, columns={"unit_id": "Machine"}, as_of="2024-05-01")


def test_a_column_for_each_look():
    data = read("Durability; rev 2\nValve,100 h,250 h,500 h\nV1,ok,ok,ok\nV2,ok,failed,\nV3,failed,-,-\nV4,ok,,")
    assert data == eb.LifeTest([500, 250, 100, 100], [0, 1, 1, 0], last_good=[None, 100, 0, None])
    with pytest.raises(eb.DataError, match="a column for each read-out"):
        read("Unit,0 h,1000 h,2000 h\n1,100,99.6,99.1\n2,100,99.8,99.3")
    assert read("time,5 h,7 h,9 h\nstatus,failed,ok,ok") == eb.LifeTest([5, 7, 9], [1, 0, 0])


def test_an_exposure_between_two_readings_of_a_meter():
    text = "Robot,Start (km),End (km),Faults\nA,4000,7000,0\nB,0,2000,2"
    assert read(text, columns={"start_meter": "Start (km)"}) == exposure([3000, 2000], 1, [0, 2], time_unit="km")


def test_a_failure_time_beside_the_present_age_is_one_unit():
    roles = {"failure_time": "At turbo failure", "suspension_time": "Odometer"}
    assert read("Odometer,At turbo failure\n500,\n490,370", columns=roles) == eb.LifeTest([500, 370], [0, 1])


def test_failures_out_of_units_in_a_column_for_each_read_out():
    data = read("Lot,SS,200 cyc,500 cyc,1000 cyc\nA,77,0/77,1/77,0/76")
    assert data == eb.LifeTest([500, 1000], [1, 0], [1, 76], last_good=[200, None], time_unit="cycles")
    with pytest.raises(eb.DataError, match="a column for each read-out"):
        read("Lot,200 cyc,500 cyc,1000 cyc\nA,77/77,76/77,76/76")


def test_units_that_remain_after_each_read_out():
    data = read("Hours,Failures,Remaining\n100,0,24\n200,1,23\n300,2,21")
    assert data == eb.LifeTest([200, 300, 300], [1, 1, 0], [1, 2, 21], last_good=[100, 200, None])


@pytest.mark.parametrize(
    ("name", "unit"),
    [
        ("Operating hours (cumulative)", "h"),
        ("km-years", "km-years"),
        ("Life (bends)", "bends"),
        ("使用天数", "days"),
        ("kPages", "kpages"),
        ("Miles (k)", "kmiles"),
        ("M cycles", "Mcycles"),
        ("Cycles (x10^6)", "Mcycles"),
        ("cycles ×10³", "kcycles"),
        ("Cycles (1E+06)", "Mcycles"),
        ("Hours x 10^4", "×1e4 h"),
        ("Cycles (x100)", "x100 cycles"),
        ("Life E3 (h)", "h"),
    ],
)
def test_the_unit_in_a_header(name, unit):
    assert read(f"{name},Status\n5,F\n9,S").time_unit == unit


def test_units_at_risk_are_those_before_the_failures_even_if_each_row_has_as_many():
    assert read("Readout (h),At risk,Failures\n100,10,1\n200,9,1\n300,8,1").total_units == 10


def test_a_dash_is_no_failure_time():
    roles = {"failure_time": "First open", "suspension_time": "Cycles run"}
    text = "Board,Cycles run,First open\nA,1500,-\nB,1500,1187\nC,1500,-"
    assert read(text, columns=roles) == eb.LifeTest([1500, 1187, 1500], [0, 1, 0], time_unit="cycles")
    as_codes = read(text, columns={"status": "First open"}, failed_code=[1187])
    assert "may say when each came" in " ".join(eb.estimate(as_codes).notes)


def test_dated_failures_beside_units_that_are_not_listed():
    text = "Claim,Sold,Failed\nA,2023-01-01,2023-01-11\nB,2023-02-01,2023-02-21"
    assert "failures only" in " ".join(eb.estimate(read(text)).notes)
    assert read(text, units=50, end_time=365) == eb.LifeTest([10, 20, 365], [1, 1, 0], [1, 1, 48], time_unit="days")


@pytest.mark.parametrize(
    ("names", "times", "unit"),
    [("6 mo,12 mo,18 mo", [6, 12, 18], "months"), ("1M cyc,2M cyc,3M cyc", [1e6, 2e6, 3e6], "cycles")],
)
def test_looks_in_shorthand(names, times, unit):
    found = eb.LifeTest([times[2], times[1]], [0, 1], last_good=[None, times[0]], time_unit=unit)
    assert read(f"Unit,{names}\nA,ok,ok,ok\nB,ok,fail,") == found


def test_a_count_with_no_numbers_can_be_left_out():
    with pytest.raises(eb.DataError, match=r"ignore=\['Count'\]"):
        read("Count,Hours,Status\n30s Ne,500,F\n40s Ne,900,S")


def test_a_constant_that_names_things_may_count_the_units():
    data = read("Vessel,Z-drives,Total hours,Failures\nSvea,2,18400,1\nBison,2,26950,2")
    assert "“Z-drives” is 2 throughout" in " ".join(eb.estimate(data).notes)


def test_a_unit_in_brackets_comes_before_what_a_header_counts():
    assert read("Tonnes carried (kt),Status\n412,F\n390,S", columns={"time": 0}).time_unit == "kt"


def test_new_failures_are_those_of_one_batch():
    text = "Cycles,New failures\n100,0\n200,1"
    with pytest.raises(eb.DataError, match="read-outs of one batch"):
        read(text)
    assert read(text, units=9) == eb.LifeTest([200, 200], [1, 0], [1, 8], last_good=[100, None], time_unit="cycles")


def test_whatever_is_counted_to_failure_is_a_life():
    assert read("Presses to failure\n>2000\n1634") == eb.LifeTest([2000, 1634], [0, 1], time_unit="presses")


def test_a_time_at_which_a_unit_was_found_failed_is_no_count():
    data = read("Last good (h),Found failed (h)\n6000,\n3500,4000")
    assert data == eb.LifeTest([6000, 4000], [0, 1], last_good=[None, 3500])


@pytest.mark.parametrize("unit", [" C", "°C"])
def test_a_stress_is_known_by_the_unit_in_its_cells(unit):
    text = f"Surroundings,Units,Hours,Failures\n60{unit},9,900,0\n85{unit},9,900,1"
    assert "Surroundings" in " ".join(note for note in eb.estimate(read(text)).notes if note.kind == "pooled")
    assert read(text, use_stress=40).law == "arrhenius"


def test_millions_of_actuations():
    assert read("Actuations (M),Status\n5,F\n9,S").time_unit == "Moperations"


def test_hours_and_minutes_that_can_be_no_time_of_day():
    assert read("Time (hh:mm),Status\n47:00,S\n41:30,F").total_time == 88.5


def test_survivors_beside_a_slightly_larger_count_are_not_all_the_units():
    with pytest.raises(eb.DataError, match="'Loops cut' has more units than survived"):
        read("Loops cut,Years,Still working\n48,10,43\n36,8,36\n60,6,59")


def test_cumulative_failures_under_an_unknown_header():
    text = "Hours,Panels cracked (cumulative)\n500,0\n1500,1\n3000,3"
    with pytest.raises(eb.DataError, match="read-outs of one batch"):
        read(text)
    assert read(text, units=12).total_failures == 3


@pytest.mark.parametrize("cell", ["*", "infinity"])
def test_only_a_dash_is_a_blank_in_a_list(cell):
    with pytest.raises(eb.DataError, match="Row 2"):
        read(f"Failures,Suspensions\n120,900\n{cell},800\n300,")
