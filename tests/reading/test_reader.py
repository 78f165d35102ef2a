import io
import json
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ebwidgets as eb
from ebwidgets.core.basics.values import arguments_of

FILES = Path(__file__).parents[1] / "data/files"
EXPECTED = json.loads((FILES / "expected.json").read_text())
GROUPED = eb.GroupedTest([500, 1000.5, 1500], [3, 4, 5], [0, 0, 1])
RECORDS = eb.LifeTest([120, 410], [True, False])


def read(text, **options):
    return eb.read_data(io.StringIO(text), **options)


@pytest.mark.parametrize("name", EXPECTED)
def test_sample_file(name):
    expected = EXPECTED[name]
    if words := expected.get("refusal_mentions"):
        with pytest.raises(eb.DataError, match="(?is)" + "".join(f"(?=.*{word})" for word in words)):
            eb.read_data(FILES / name)
    else:
        data = eb.read_data(FILES / name, **expected.get("options", {}))
        assert (data.total_units, data.total_failures, data.total_time) == (
            expected["units"],
            expected["failures"],
            expected["total_time"],
        )


@settings(max_examples=200)
@given(
    st.sampled_from(
        [
            ("time", "units", "failures"),
            ("Prüfzeit [h]", "Stückzahl", "Ausfälle"),
            ("试验时间（小时）", "样本数", "失效数"),
            ("Test Hours", "N", "No. Failed"),
        ]
    ),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "legacy"]),
    st.sampled_from([",", ";", "\t", "|"]),
    st.sampled_from(
        [("1000.5", "1500"), ("1,000.5", "1,500"), ("1.000,5", "1.500"), ("1 000,5", "1 500"), ("1.0005E3", "1'500")]
    ),
    st.sampled_from([str, str.upper, str.lower, " {} ".format]),
    st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    st.sampled_from([[], [["Life test 7"], []], [["# exported 2024-03-01"]]]),
    st.sampled_from([[], [["Total", "12", "1"]], [[], ["Checked by the night shift"]], [["# end"]]]),
)
def test_any_way_of_saving_reads_the_same(names, encoding, separator, numbers, restyle, newline, above, below):
    rows = [
        *above,
        list(map(restyle, names)),
        ["500", "3", "0"],
        [numbers[0], "4", "0"],
        [numbers[1], "5", "1"],
        *below,
    ]
    text = newline.join(separator.join(f'"{x}"' if separator in x else x for x in row) for row in rows)
    legacy = "gbk" if names[0].startswith("试") else "cp1252"
    assert eb.read_data(io.BytesIO(text.encode(legacy if encoding == "legacy" else encoding))) == GROUPED


@pytest.mark.parametrize(
    "text",
    [
        "120,F\n410,S",
        "120\n410+",
        "time,failed\n120,yes\n410,no",
        "time,censored\n120,FALSE\n410,TRUE",
        "time,censored\n120,F\n410,T",
        "Zeit;Zustand\n120;Ausfall\n410;zensiert",
        "id,age,status\n#1,120 h,Failed\n#2,410 h,Running",
        "time,status\nh,\n120,F\n410,S",
        "time,120,410\nstatus,failed,censored",
        "| time | status |\n|---|---|\n| 120 | F |\n| 410 | S |",
        "time   status\n120    F\n410    S",
        "failure times,suspension times\n120,410",
        "Unit,Hours to failure,Runout\n1,120,0\n2,410,1",
        "Unit,Weight (kg),Repair time,Hours,Status\nA,12,3,120,F\nB,14,0,410,S",
    ],
)
def test_spellings_of_records(text):
    assert read(text) == RECORDS


@pytest.mark.parametrize(
    ("text", "words", "cure"),
    [
        ("time,status\n120,1\n410,2", "failed_code=1 or 2", {"failed_code": 1}),
        ("time,Censor\n120,0\n410,1", "failed_code=0 or 1", {"failed_code": 0}),
        ("time;status\n120,000;F\n410,000;S", "120,000 can be 120 or 120000.*decimal=", {"decimal": ","}),
        ("x,y\n120,F\n410,S", "columns=", {"columns": {"time": "x", "status": 1}}),
        (
            "time,age,status\n120,5,F\n410,6,S",
            "More than one column",
            {"columns": {"time": "TIME", "status": "status"}},
        ),
    ],
)
def test_what_is_open_is_asked(text, words, cure):
    with pytest.raises(eb.DataError, match=words):
        read(text)
    assert read(text, **cure) == RECORDS


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "empty"),
        ("Time to failure,Notes\n120,\n410,runout", "'Notes' may hold them"),
        ("Hours,Units,% Failed\n100,50,2", "'% Failed' may hold them"),
        ("N,Hours,Status\n1,5,F\n2,6,S\n3,7,S", "only number the rows"),
        ("Lot,Hours,Units,Failures\nA,5,10,1\nB,6,10,1\n,11,20,2", "Row 3.*sum of the rows above"),
        ("Unit,Hours\n1,1000", "'Unit', 'Hours'"),
        ("120,F\n,S\n,S", "Row 2, time: missing.*Row 3"),
        ("time,status\n120 h,F\n3 days,S", "mixed time units"),
        ("time,unit,status\n120,h,F\n3,min,S", "mixed time units"),
        ("time,status\n120,F\n300,interval", "interval-censored"),
        ("time,units,failures\n1,500,3,0", "Line 2 has more cells"),
        ("time,units,failures\n500,3,0\n#N/A,3,1", "#N/A"),
        ("time,units,weeps\n500,3,1", "'weeps' may hold them"),
        ("time\n120\n410", "which units failed"),
        ("time,status\n120+,F", "marks a suspension"),
        ("time,status\n120,F\n130,Q\n140,S", "'q' in row 2"),
        ("time;units\n1,5;2\n2.5;2", "mix decimal marks"),
    ],
)
def test_refusals(text, words):
    with pytest.raises(eb.DataError, match=words):
        read(text)


@pytest.mark.parametrize("total", ["Total (2 lots)", "Fleet total", "All", "Average"])
def test_passed_and_failed_with_a_totals_row(total):
    assert read(f"Lot,Hours,Passed,Failed\nA,9,50,1\nB,9,48,0\n{total},9,98,1") == eb.GroupedTest(
        [9, 9], [51, 48], [1, 0]
    )


@pytest.mark.parametrize(
    ("name", "unit"), [("Million cycles", "Mcycles"), ("Cycles (x1000)", "kcycles"), ("Hours (thousands)", "kh")]
)
def test_multiples_stay_in_the_unit(name, unit):
    assert read(f"{name},status\n1.5,F").time_unit == unit


def test_the_reading_is_shown():
    data = read("time,censored\n5,0\n6,1\n7,1")
    assert data.total_failures == 1
    assert "0 is a failure, 1 is a suspension" in repr(data)


@pytest.mark.parametrize("name", eb.datasets.names())
def test_a_frame_reads_back(name):
    data = eb.datasets.load(name)
    frame, options = (
        data.to_frame(),
        {"time_unit": data.time_unit, "replacement": arguments_of(data).get("replacement")},
    )
    if name == "voltage":
        frame, options = frame.assign(units=40), {"use_stress": 28, "stress_unit": "V"}
    if name == "device-a":
        options = {"use_stress": 10, "stress_unit": "°C"}
    assert eb.read_data(frame, **options) == data


def test_counts_are_never_expanded():
    assert read("time,status,count\n5,S,1000000000000\n3,F,1").total_units == 10**12 + 1


@pytest.mark.parametrize(
    ("separator", "decimal", "last"), [(",", ".", "1500"), (";", ",", "1.500"), ("\t", ".", "1,500")]
)
def test_long_files(separator, decimal, last):
    time = np.arange(300_000) + 0.5
    frame = pd.DataFrame({"hours": time, "status": np.where(time % 1000 > 1, "S", "F")})
    data = read(frame.to_csv(index=False, sep=separator, decimal=decimal) + f"{last}{separator}S\nTotal{separator}")
    assert (data.total_failures, data.total_time) == (300, time.sum() + 1500)


def test_size_limits(tmp_path):
    with (large := tmp_path / "large.csv").open("wb") as file:
        file.truncate(50_000_001)
    with (
        zipfile.ZipFile(swollen := tmp_path / "swollen.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
        book.open("x", "w") as part,
    ):
        for _ in range(201):
            part.write(bytes(1_000_000))
    for path, words in (
        (large, "larger than 50 MB"),
        (swollen, "unpacks to more"),
        (tmp_path / "none", "cannot be opened"),
    ):
        with pytest.raises(eb.DataError, match=words):
            eb.read_data(path)


WORDS = [
    "time",
    "units",
    "failures",
    "status",
    "stress",
    "duration",
    "count",
    "censored",
    "failure time",
    "F",
    "S",
    "1",
    "0",
    "2",
    "1,5",
    "1.500",
    "410+",
    "-",
    "1e999",
    "nan",
    "True",
    '"',
    "#",
    "",
    " ",
    "Total",
    "h",
]
tables = st.lists(st.lists(st.sampled_from(WORDS), max_size=5), max_size=6)


@st.composite
def damaged_files(draw):
    raw = (FILES / draw(st.sampled_from(sorted(EXPECTED)))).read_bytes()
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(raw)))
        patch = draw(st.binary(max_size=3) | st.sampled_from([*WORDS, ",", "\n", ";"]).map(str.encode))
        raw = raw[:start] + patch + raw[start + draw(st.integers(0, 6)) :]
    return raw


@settings(max_examples=1200)
@given(
    st.binary()
    | damaged_files()
    | st.builds(lambda rows, mark: "\n".join(map(mark.join, rows)).encode(), tables, st.sampled_from(",;\t ")),
    st.sampled_from([{}, {"use_stress": 0.5}, {"failed_code": 1}]),
)
def test_any_bytes_give_data_or_a_data_error(raw, options):
    try:
        outcome = eb.read_data(io.BytesIO(raw), **options).total_units
    except eb.DataError as error:
        outcome = len(str(error))
    assert outcome > 0


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "lower,upper\n40,40\n,60\n60,120\n120,inf\n130,",
            ([40, 60, 120, 120, 130], [1, 1, 1, 0, 0], [None, 0, 60, 0, 0], 0),
        ),
        ("Hours Lower;Hours Upper;Status\n5;5;left\n5;9;interval\n9;;right", ([5, 9, 9], [1, 1, 0], [0, 5, 0], 0)),
        ("hours,status\n4,S\n6,left censored", ([4, 6], [0, 1], 0, 0)),
        ("entry age,exit age,failed\n0,12,yes\n20,31,no", ([12, 31], [1, 0], None, [0, 20])),
    ],
)
def test_inspections_and_late_entry(text, expected):
    time, failed, last_good, entered = expected
    assert read(text) == eb.LifeTest(time, failed, last_good=last_good, entered=entered)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("lower,upper,oven\n1,2,85\n2,3,125", "'oven' varies"),
        ("lower,upper,status\n1,2,F\n2,3,S", "Row 2 .*age at entry"),
        ("lower,upper,status\n1,2,F\n2,,F", "Row 2 .*time: missing"),
        ("units,failures,runtime of rig B\n48,0,5\n52,1,6", "is the time"),
    ],
)
def test_the_newer_layouts_ask_before_they_drop_anything(text, words):
    with pytest.raises(eb.DataError, match=words):
        read(text)


def test_trials_and_the_exact_reading_of_groups():
    assert read("demands,failures\n48,0\n52,1") == eb.PassFailTest([48, 52], [0, 1])
    assert read("hours,units,failures\n9,5,1", failed_at="unknown").failed_at == "unknown"
    with pytest.raises(eb.DataError, match="failed_at is for groups"):
        read("hours,status\n9,F", failed_at="unknown")


def test_a_long_column_of_names_hides_no_totals_row():
    rows = "".join(f"SN{i},10,S\n" for i in range(12_000))
    assert read(f"Serial,Hours,Status\n{rows}Total,120000,").total_units == 12_000


@pytest.mark.parametrize("first", ["inf", ""])
def test_a_first_size_that_is_no_count_is_a_fault(first):
    with pytest.raises(eb.DataError, match="Row 1"):
        read(f"Read-out,Units,Failures\n500,{first},1\n100,{first or 9},0\n200,{first or 9},0\n300,{first or 9},1")
