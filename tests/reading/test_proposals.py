"""A table whose headers fit no layout is offered whole readings, each of which is one answer."""

import pytest
from tables import exposure, read

import ebwidgets as eb
from ebwidgets.reading.questions import Unsettled


def offered(text, **options):
    with pytest.raises(Unsettled) as asked:
        read(text, **options)
    return asked.value.cure.choices


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        (
            "Hose,Impulses,Shift,Teardown\nA,4100,early,burst\nB,9000,late,stopped\nC,9000,late,stopped",
            eb.LifeTest([4100, 9000, 9000], [1, 0, 0], time_unit="impulses"),
        ),
        ("Lamp,Burn hrs,Blown\nA,900,\nB,410,x\nC,900,", eb.LifeTest([900, 410, 900], [0, 1, 0])),
        (
            "Seal,Counter on,Counter off,Leaked?\nA,100,700,no\nB,250,400,yes\nC,0,500,no",
            eb.LifeTest([600, 150, 500], [0, 1, 0]),
        ),
        (
            "Hours fitted,Hours removed,Hours now,Why off\n0,600,900,Seized\n600,,900,\n50,750,800,Planned",
            eb.LifeTest([600, 300, 700], [1, 0, 0]),
        ),
        ("Bank,Lamps,Burn hours,Out\nA,48,900,2\nB,32,700,0", eb.GroupedTest([900, 700], [48, 32], [2, 0])),
        (
            "Make,Freezers,Freezer-years,Callouts\nA,14,49,1\nB,9,54,0",
            exposure([49 / 14, 6], [14, 9], [1, 0], time_unit="years"),
        ),
        ("Period,Slides,Satisfactory\nQ1,38,38\nQ2,41,40", eb.PassFailTest([38, 41], [0, 1])),
        (
            "Gate,Lift (m),Opened on demand?\nA,0.3,Yes\nB,0.5,No\nC,0.4,Yes\nD,0.3,Yes",
            eb.PassFailTest([1, 1, 1, 1], [0, 1, 0, 0]),
        ),
        (
            "# 24 pumps fitted. All others have reached 1,500 h\nPump,Hours\nP7,900\nP2,210",
            eb.LifeTest([900, 210, 1500], [1, 1, 0], [1, 1, 22]),
        ),
        (
            "Hour meter,Cause\n120,belt\n390,seal\n640,fuse\n\nHour meter at the year's end: 1030",
            exposure([1030], 1, [3]),
        ),
        (
            "Go-live,Swapped\n2024-01-01,2024-01-31\n2024-03-01,\n\nStatus as of 2024-03-11",
            eb.LifeTest([30, 10], [1, 0], time_unit="days"),
        ),
    ],
)
def test_the_first_proposal_is_the_reading_and_states_its_totals(text, meaning):
    first = offered(text)[0]
    assert read(text, **first.arguments) == meaning
    assert first.outcome == str(meaning)


def test_a_proposal_keeps_the_roles_that_were_given():
    text = "Hose,Impulses,Pulses,Teardown\nA,4100,300,burst\nB,9000,720,stopped\nC,9000,650,stopped"
    times = [choice.arguments.get("columns", {}).get("time") for choice in offered(text, columns={"time": "Impulses"})]
    assert set(times) - {None} == {"Impulses"}


def test_no_two_answers_come_to_the_same_data():
    text = "hours\n10\n20"
    found = [read(text, **choice.arguments) for choice in offered(text)]
    assert len(found) == len(set(map(repr, found))) == 3


def test_how_long_a_repair_took_is_never_offered_as_a_life():
    text = "Date,Fault,Time on site (h)\n2024-02-14,door,1.5\n2024-04-02,lock,2\n2024-06-19,belt,2.5\n2024-08-07,fan,1"
    with pytest.raises(Unsettled, match="do not tell how long each system was watched") as asked:
        read(text)
    assert not asked.value.cure.choices


def test_a_long_table_gets_proposals_with_no_totals():
    first = offered("Lamp,Burn hrs,Blown" + "\nA,900,\nB,410,x\nC,900," * 2000)[0]
    assert (first.arguments, first.outcome) == (
        {"columns": {"time": "Burn hrs", "status": "Blown"}, "failed_code": ["x"]},
        "",
    )


def test_two_readings_of_a_meter_are_offered_as_a_difference():
    with pytest.raises(eb.DataError, match="3 failures, 2,000 h on test"):
        read("Pump,Hour meter 1 Apr,Hour meter 31 Oct,Breakdowns\nA,12400,13900,1\nB,9000,9500,2")


def test_one_answer_also_leaves_out_the_columns_that_can_have_no_role():
    text = "Fitted,Gave up,kg\n2021-01-01,2021-01-11,3.5\n2021-01-01,2021-01-31,4.5"
    with pytest.raises(eb.DataError, match="Leave “kg” out: 2 units, 2 failures") as asked:
        read(text)
    assert read(text, **asked.value.cure.choices[0].arguments).total_time == 40
