"""Each answer to a question says what it comes to."""

import pytest
from tables import read

from ebwidgets.editing.importing import attempt
from ebwidgets.reading import outcomes
from ebwidgets.reading.options import Options
from ebwidgets.reading.questions import Unsettled
from ebwidgets.reading.reader import load_table


def question(text, **options):
    with pytest.raises(Unsettled) as asked:
        read(text, **options)
    return asked.value.cure


def test_each_answer_has_its_totals():
    text = "hours,units,failures\n7700,77,0\n23100,231,1"
    totals = [choice.outcome for choice in question(text).choices]
    assert totals == ["308 units, 1 failure, 30,800 h on test", "308 units, 1 failure, 5,905,900 h on test"]
    assert f"(it is the total of the row: {totals[0]})" in str(question(text))


def test_totals_allow_for_the_earlier_answers():
    text = "design,hours,units,failures\nA,7700,77,0\nA,23100,231,1\nB,700,7,1"
    assert question(text, where={"design": "A"}).choices[0].outcome == "308 units, 1 failure, 30,800 h on test"


def test_a_long_table_is_not_read_again_for_each_answer():
    choices = question("hours,units,failures" + "\n7700,77,0\n23100,231,1" * outcomes.MOST_ROWS).choices
    assert [choice.outcome for choice in choices] == ["", ""]


@pytest.mark.parametrize(
    ("header", "codes", "likely"),
    [
        ("Result", ["pass", "hinge torque low", "pulled, unrelated", "FPC open"], ["fpc open", "hinge torque low"]),
        ("Status", ["SCHED", "on wing", "UNSCHED"], ["unsched"]),
        ("Event type", ["PM", "CM", "reading"], ["cm"]),
        ("Replaced, status", ["yes", "yes", "no"], ["yes"]),
        ("Status", ["Y", "Y", "N"], ["n"]),
        ("Status", ["1", "0", "0"], ["1"]),
        ("Status", ["A", "B", "B", "D"], None),
    ],
)
def test_the_likely_codes_are_offered_first(header, codes, likely):
    asked = question(f"hours;{header}" + "".join(f"\n{90 - i};{code}" for i, code in enumerate(codes)))
    assert (asked.choices[0].arguments["failed_code"] if asked.likely else None) == likely


def test_a_question_about_other_columns_does_not_hide_the_totals():
    text = "design,hours,status\nA,100,worn\nB,300,worn\nA,900,S\nB,800,S"
    asked = attempt(load_table(text.encode()), Options(asks_always=True)).refusal.cure
    assert asked.choices[0].outcome == "4 units, 2 failures, 2,100 h on test"
