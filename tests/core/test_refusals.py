import io
import pickle

import pytest

import ebwidgets as eb
from ebwidgets.core.basics.errors import in_words


def refusal(call):
    with pytest.raises((eb.DataError, eb.EstimationError)) as raised:
        call()
    return raised.value


def test_a_bad_cell_has_a_cause_a_place_and_a_cure():
    error = refusal(lambda: eb.GroupedTest([5, 6, -7], [1, 0.5, 1]))
    assert (error.place.row, error.place.name) == (1, "units")
    assert error.cause == "Row 2, units: 0.5 is not a count."
    assert error.cure.words == "Enter a whole number, 1 or more."
    assert "Row 3, time" in str(error)


def test_code_and_screen_word_one_cure_their_own_way():
    error = refusal(lambda: eb.plan(eb.WeibullPrior(), mtbf=500))
    assert error.place.name == "prior"
    assert str(error) == "Plans and coverage need a known shape. Fix it, as in WeibullPrior(shape=2)."
    assert in_words(error) == "Plans and coverage need a known shape. Fix the shape."


@pytest.mark.parametrize(
    "call",
    [
        lambda: eb.GroupedTest([5, -6, -7, -8, -9], 1),
        lambda: eb.read_data(io.StringIO("hours,status\n1,1\n2,2")),
        lambda: eb.GammaPrior.from_history([3, 3], 100),
        lambda: eb.Study(level=90),
    ],
)
def test_a_refusal_crosses_to_another_process_whole(call):
    error = refusal(call)
    again = pickle.loads(pickle.dumps(error))
    assert (type(again), str(again), vars(again)) == (type(error), str(error), vars(error))
