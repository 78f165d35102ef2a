"""Thousands of random actions on whatever controls are on the screen."""

import gc
import io
import random
import re

import pytest
from driving import act_at_random, answer, chart, nodes, text
from ipywidgets.widgets.widget import _instances

import ebwidgets as eb
from ebwidgets.core.basics.errors import in_words
from ebwidgets.io import study_file
from ebwidgets.review.support import as_asked
from ebwidgets.snapshot import Snapshot
from ebwidgets.study import state_of


def check_against_a_fresh_estimate(board, study):
    shown, snapshot = text(board), state_of(study).snapshot
    assert (study.result is None) == bool(study.error)
    if study.result is None:
        assert answer(board) in ("No result.", "No data yet.")
        assert " ".join(in_words(snapshot.failure).split()) in shown
        assert chart(board) is None or "Failures in each step" in shown
        return False
    if as_asked(snapshot) is not snapshot:
        assert (answer(board), "needs a life model" in shown) == ("No result.", True)
        return False
    fresh = eb.estimate(study.data, study.prior, study.method, study.loss)
    lower, upper = fresh.limits(snapshot.shown, study.level, snapshot.side(), snapshot.at)
    limit = (
        snapshot.figure.format(upper, 3, "up")
        if snapshot.side() == "upper"
        else snapshot.figure.format(min(lower, 1 - 1e-15) if snapshot.shown == "reliability" else lower, 3, "down")
    )
    assert limit in answer(board)
    assert not re.search(r"\w\(\w+=|\w=['\"]|Prior\(|Test\(", shown) or "import ebwidgets" in shown
    (methods,) = (node for _, node in nodes(board) if node["attributes"].get("class") == "eb-methods")
    (row,) = (row for row in methods["children"][1]["children"] if row["attributes"])
    value = fresh.value(snapshot.shown, snapshot.at)
    assert row["children"][1]["children"][0] in (snapshot.figure.format(value, digits) for digits in (3, 8))
    return True


@pytest.mark.parametrize("seed", range(4))
def test_what_is_shown_is_always_current(seed, board, study):
    rng, saves, results = random.Random(seed), [], 0
    for tab in ("Model", "Prior", "Plan", "Data"):
        board._receive("tab", tab)
    widgets, start = set(_instances), study_file.dumps(state_of(study).given, state_of(study).drafts)
    for _ in range(600):
        if (chance := rng.random()) < 0.03:
            saves.append(study_file.dumps(state_of(study).given, state_of(study).drafts))
            assert repr(eb.Study.load(io.BytesIO(saves[-1]))) == repr(study)
        elif chance < 0.05 and saves:
            state_of(study).reopen(*study_file.loads(rng.choice(saves)))
        elif study.error and chance < 0.3:
            state_of(study).reopen(*study_file.loads(start))
            board._pages["Data"]._receive("example", rng.choice(eb.datasets.names()))
        else:
            act_at_random(board, rng)
        results += check_against_a_fresh_estimate(board, study)
    gc.collect()
    assert results > 250
    assert set(_instances) == widgets
    assert sum(isinstance(x, Snapshot) and x.prior is not None for x in gc.get_objects()) < 60
