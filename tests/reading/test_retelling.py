"""Each of a file's first rows is told back in a sentence."""

import pytest

from ebwidgets.editing.importing import attempt
from ebwidgets.reading.options import Options
from ebwidgets.reading.reader import load_table
from ebwidgets.reading.retelling import retold


@pytest.mark.parametrize(
    ("text", "sentences"),
    [
        ("km,status,count\n1200,F,1\n9000,S,7", ["1 unit failed at 1,200 km", "7 units still worked at 9,000 km"]),
        ("lower,upper\n5,8\n9,", ["1 unit failed between 5 and 8 h", "1 unit still worked at 9 h"]),
        ("entry time,time,status\n2,5,F", ["1 unit failed at 5 h, watched from 2"]),
        ("hours,units,failures\n500,20,1", ["20 units ran 500 h each, and 1 failed and was not replaced"]),
        ("device-hours,units,failures\n500,20,1", ["20 units ran 500 h in all, with 1 failure"]),
        ("demands,failures\n52,2", ["2 of 52 trials failed"]),
        (
            "read-out (h),at risk,failures\n100,9,0\n300,9,2",
            ["", "2 units failed between 100 and 300 h; 7 units still worked at 300 h"],
        ),
        (
            "pump,hours,event\nA,10,repair\nA,50,end\nB,70,end",
            ["1 unit ran 50 h in all, with 1 failure", "", "1 unit ran 70 h in all, with 0 failures"],
        ),
    ],
)
def test_a_row_is_told_back_as_it_was_read(text, sentences):
    tried = attempt(load_table(text.encode()), Options())
    assert retold(tried.reading, tried.data.time_unit, len(sentences)) == sentences
