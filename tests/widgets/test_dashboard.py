import json

import ipywidgets
import numpy as np
import pytest
from driving import chart, field, find, nodes, paste, press, text, use
from ipywidgets.widgets.widget import _instances

import ebwidgets as eb
from ebwidgets.study import state_of
from ebwidgets.teaching import Simulator

WIDGETS = [
    eb.Dashboard,
    eb.DataEditor,
    eb.PriorPicker,
    eb.EstimatorPanel,
    eb.CredibleLimitPlot,
    eb.DemonstrationPlanner,
    eb.SensitivityPlot,
    eb.CoveragePlot,
    Simulator,
]


@pytest.mark.parametrize("kind", WIDGETS)
def test_each_widget_works_alone_and_frees_everything(kind):
    before = set(_instances)
    widget = kind()
    assert len(text(widget)) > 50
    widget.close()
    widget.study.level = 0.8
    assert set(_instances) == before


def test_nothing_leaks(study):
    before = len(_instances)
    boards = [eb.Dashboard(study) for _ in range(20)]
    for board in boards[1:]:
        board.close()
    use(boards[0], "tab", "Prior")
    steady = len(_instances)
    for c in np.linspace(2, 50, 200):
        use(boards[0], "a.high", str(c))
    assert len(_instances) == steady
    boards[0].close()
    assert (len(_instances), state_of(study)._watchers) == (before, [])


def test_values_can_be_linked_and_given_to_interactive():
    first, second, seen = eb.PriorPicker(), eb.PriorPicker(value=eb.GammaPrior(2, 3)), []
    ipywidgets.link((second, "value"), (first, "value"))
    editor = eb.DataEditor()
    ipywidgets.interactive(lambda data, prior: seen.append((data.total_units, prior)), data=editor, prior=first)
    use(second, "a.value", "5")
    use(editor, "cell:0,1", "4")
    assert seen[-1] == (33, eb.GammaPrior(5, 3))
    first.value = eb.BetaPrior()
    assert field(second, "model")["value"] == "pass-fail"


def test_a_hidden_tab_computes_nothing(board, study, monkeypatch):
    use(board, "tab", "Plan")
    use(board, "tab", "Data")
    monkeypatch.setattr("ebwidgets.present.plans.plan_for", None)
    study.level = 0.8
    monkeypatch.undo()
    use(board, "tab", "Plan")
    assert "0.95 at 1,050 h (80%" in text(board)


def test_long_work_comes_in_slices_and_yields_to_a_change(study, monkeypatch):
    monkeypatch.setattr("ebwidgets.widgets.base._SLICE_SECONDS", 0)
    plot = eb.CredibleLimitPlot(study)
    control, _ = find(plot, "view")
    control.is_shown = True
    use(plot, "view", "sensitivity")
    study.prior = eb.BetaPrior(eb.Uniform(1, 41))
    slices = 0
    while any(node["tag"] == "progress" for _, node in nodes(plot)):
        plot._receive("continue")
        slices += 1
    assert slices > 10
    assert "for c from 11 to 161" in text(plot)


def test_a_missing_estimate_leaves_the_other_rows(board, study):
    study.prior = eb.GammaPrior()
    use(board, "settings", True)
    use(board, "loss", "entropy")
    assert "Use squared or absolute loss" in text(board)
    assert "MLE 1 0.934" in text(board)


def test_unbounded_limits_put_no_infinity_in_any_state(board, study):
    study.update(data=eb.GroupedTest([800], 1), prior=eb.GammaPrior(), method="mle", two_sided=True, quantity="mtbf")
    for view in ("reliability", "level", "posterior"):
        use(board, "view", view)
        assert "unbounded" in text(board)
        for widget in _instances.values():
            json.dumps(widget.get_state(), allow_nan=False, default=lambda buffer: None)
            assert not np.isinf(getattr(widget, "y", 0)).any()


@pytest.mark.parametrize(
    ("key", "typed", "words"),
    [
        ("level", "0.9", "such as 90"),
        ("mission_time", "-5", "above 0"),
        ("mission_time", "9000", "cannot extrapolate"),
        ("a.high", "0.5", "is empty"),
        ("b.low", "abc", "not a number"),
    ],
)
def test_bad_input_is_marked_where_it_was_typed(board, study, key, typed, words):
    use(board, "tab", "Prior")
    good = field(board, key)["value"]
    use(board, key, typed)
    assert (field(board, key)["value"], field(board, key)["aria-invalid"], study.result) == (typed, "true", None)
    assert words in text(board)
    use(board, key, good)
    assert "at least 0.946" in text(board)


def test_tiny_rates_can_be_typed_dragged_and_read_back(board, study):
    study.prior = eb.GammaPrior(1, 1)
    use(board, "tab", "Prior")
    use(board, "b.value", "5e8")
    slider = next(
        x["attributes"]
        for _, x in nodes(board)
        if x["attributes"].get("aria-label") == "Prior test time, b (h), slider"
    )
    assert float(slider["min"]) < np.log10(5e8) == float(slider["value"]) < float(slider["max"])
    assert "2.00e-9 per h" in text(board)


def test_presets_and_beliefs(board, study):
    use(board, "tab", "Model")
    use(board, "model", "exponential")
    use(board, "tab", "Prior")
    use(board, "source", "Entropy paper, b − 1")
    assert study.prior == eb.GammaPrior(eb.Uniform(0, 1), eb.Linear(0, 1000, 1))
    use(board, "source", "belief")
    assert "from_mtbf(median=600, low=250" in study.to_code()
    use(board, "source", "own")
    assert (study.prior, "from_mtbf" in study.to_code()) == (eb.GammaPrior.from_mtbf(600, 250), False)


def test_past_tests_that_are_too_alike_can_be_pooled(board, study):
    study.prior = eb.GammaPrior()
    use(board, "tab", "Prior")
    use(board, "source", "history")
    paste(board, 0, 0, "Hours\tFailures\n1000\t3\n1000\t3")
    assert (study.method, study.error) == ("hierarchical", "")
    use(board, "fit", "likelihood")
    assert "no more than chance" in study.error
    use(board, "fit", "pooled")
    assert study.result.prior == eb.GammaPrior(6.5, 2000)


@pytest.mark.parametrize("kind", [None, eb.Dashboard, eb.PriorPicker, eb.EstimatorPanel])
def test_the_study_settles_the_reference_time_whichever_widget_is_open(kind):
    study = eb.Study(eb.LifeTest([100], False), eb.WeibullPrior())
    widgets = [kind(study)] if kind else []
    assert study.prior.reference_time == 100
    study.data = eb.LifeTest([900], False)
    assert study.prior.reference_time == 900
    widgets.append(editor := eb.DataEditor(study))
    for typed in ("oops", "5000"):
        use(editor, "cell:0,0", typed)
    assert (study.result.prior.reference_time, study.data.time[0]) == (900, 5000)
    assert "reference_time=900" in study.to_code()
    for widget in widgets:
        widget.close()


def test_the_sampler_runs_on_its_button(board, study):
    use(board, "example", "voltage")
    use(board, "view", "gibbs")
    assert chart(board) is None
    use(board, "sampling:draws", "200")
    use(board, "run")
    assert "effective draws of 800" in text(board)
    assert "Gibbs-sampled" in text(board)
    study.prior = eb.StepStressPrior(acceleration=eb.Uniform(100, 150))
    assert "Gibbs-sampled" not in text(board)


def test_a_viewer_without_a_kernel_gets_a_summary(board):
    bundle = board._repr_mimebundle_()
    assert all("at least 0.946" in bundle[kind] for kind in ("text/html", "text/plain"))


def test_looking_at_a_study_leaves_nothing_to_save():
    board = eb.Dashboard()
    for tab in ("Model", "Prior", "Plan", "Data"):
        press(board, tab)
        assert "Not saved" not in text(board)
    use(board, "title", "Mine")
    assert "Not saved" in text(board)
