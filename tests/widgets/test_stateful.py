"""Thousands of random actions on whatever controls are on the screen."""

import gc
import io
import random
import re

import numpy as np
import pytest
from driving import act_at_random, answer, chart, nodes, text
from ipywidgets.widgets.widget import _instances

import ebwidgets as eb
from ebwidgets.core.basics.errors import in_words
from ebwidgets.core.models.registry import MODELS
from ebwidgets.core.priors.conjugate import with_settings
from ebwidgets.editing.layouts import DATA_LAYOUTS, TYPE_II, Content, Settings
from ebwidgets.editing.sheet import Sheet
from ebwidgets.io import study_file
from ebwidgets.review.support import as_asked
from ebwidgets.snapshot import Snapshot
from ebwidgets.study import state_of

COLUMNS = {
    "time": [300, 420, 510, 640, 800, 900],
    "units": [4, 5, 3, 6, 4, 8],
    "failures": [0, 1, 0, 2, 1, 3],
    "failed": [1, 1, 0, 1, 1, 0],
    "count": [1, 2, 3, 1, 2, 6],
    "last_good": [200, 300, np.nan, 500, 600, np.nan],
    "entered": [0, 100, 50, 0, 200, 100],
    "stress": [30, 34, 38, 42, 46, 50],
    "duration": [400] * 6,
}
STARTS = [
    (layout, model) for layout in DATA_LAYOUTS for model in MODELS.values() if layout.data_type in model.data_types
]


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


@pytest.mark.parametrize("seed", (0, 3))  # Two that are quick. Some others reach a plan that takes minutes.
def test_what_is_shown_is_always_current(seed, board, study):
    rng, saves, results = random.Random(seed), [], 0
    for tab in ("Model", "Prior", "Plan", "Data"):
        board._receive("tab", tab)
    widgets, start = set(_instances), study_file.dumps(state_of(study).given, state_of(study).drafts)
    for _ in range(400):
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
    assert results > 160
    assert set(_instances) == widgets
    assert sum(isinstance(x, Snapshot) and x.prior is not None for x in gc.get_objects()) < 60


@pytest.mark.parametrize(("layout", "model"), STARTS, ids=lambda each: each.name)
def test_from_every_layout_under_every_model(layout, model, board, study):
    columns = {name: np.array(COLUMNS[name], float) for name in layout.names if name in COLUMNS}
    content = Content(
        columns, Settings(units="30", use_stress="20"), [[90], [200], [50, 300], [20], [70, 80], [10, 40]]
    )
    prior = model.default_prior()
    if layout.unstressed is TYPE_II:  # It has one stress.
        columns["stress"][:], prior = 30, with_settings(prior, coefficient=2)
    study.update(data=Sheet.of(layout, content).data(), prior=prior, mission_time=300)
    assert check_against_a_fresh_estimate(board, study) != (model.counts_units and "entered" in columns)
    rng = random.Random(f"{model.name} {layout.name}")
    other = rng.choice([eb.PriorPicker, eb.EstimatorPanel, eb.SensitivityPlot, eb.CoveragePlot, eb.FleetForecast])(
        study
    )
    for _ in range(5):
        act_at_random(rng.choice([board, other]), rng)
        check_against_a_fresh_estimate(board, study)
    other.close()
