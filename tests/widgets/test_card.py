"""The answer's card, and the plot beside it."""

import io
from xml.etree import ElementTree

import bearing_cage
import pytest
from driving import answer, chart, field, find, parts, press, send, text, use

import ebwidgets as eb
from ebwidgets.widgets.chart_view import ChartView

OVEN = eb.AcceleratedTest(eb.GroupedTest([1000], 231), 125, use_stress=55, law="arrhenius", stress_unit="°C")


def test_a_requirement_is_typed_in_the_unit_shown_and_belongs_to_its_figure(board, study):
    study.update(data=OVEN, prior=eb.AcceleratedPrior(coefficient=0.7), quantity="failure_rate", rate_unit="FIT")
    use(board, "requirement", "200")
    assert (study.requirement, study.verdict) == (pytest.approx(2e-7), "shown")
    use(board, "rate_unit", "per million h")
    assert field(board, "requirement")["value"] == "0.2"
    use(board, "quantity", "mtbf")
    assert (study.requirement, field(board, "requirement")["value"]) == (None, "")


def test_a_requirement_holds_the_mission_time_still(board, study):
    use(board, "requirement", "95%")
    for _ in range(4):
        use(board, "delete:0")
    assert (study.requirement, study.mission_time) == (0.95, 1050)


def test_a_bad_requirement_is_marked_and_saved(board, study, tmp_path):
    use(board, "requirement", "95")
    study.save(tmp_path / "study.json")
    again = eb.Dashboard(eb.Study.load(io.BytesIO((tmp_path / "study.json").read_bytes())))
    for each in (board, again):
        assert (field(each, "requirement")["value"], field(each, "requirement")["aria-invalid"]) == ("95", "true")
        assert (answer(each), "such as 0.95, or 95%" in text(each)) == ("No result.", True)
    again.close()


def test_a_misfit_is_cured_by_its_button(board, study):
    study.update(data=bearing_cage.DATA, prior=None, method="mle", quantity="reliable_life", requirement=8000)
    assert ("10,145 h" in answer(board), "Shown, but see the notes" in text(board)) == (True, True)
    press(board, "Fit Weibull life")
    assert ("2,445 h" in answer(board), study.verdict) == (True, "not shown")


def test_a_second_fit_waits_for_a_pause(board, study):
    card, _ = find(board, "requirement")
    card.is_shown = True
    study.update(data=bearing_cage.DATA, prior=None, method="mle", quantity="reliable_life")
    assert "speak against" not in text(board)
    assert card.is_behind
    send(card, "catch-up", None)
    assert not card.is_behind
    assert "speak against a constant rate" in text(board)


@pytest.mark.parametrize(
    ("changes", "cure", "then_on_screen"),
    [
        ({"mission_time": 9000}, "Ask at 1,850 h", "Reliability at 1,850 h is at least"),
        ({"prior": eb.WeibullPrior(), "method": "mle"}, "State a shape", "Steady wear"),
        ({"prior": eb.GammaPrior(), "loss": "entropy"}, "Use squared loss", "at least 0.934"),
    ],
)
def test_a_refusal_offers_its_cure(board, study, changes, cure, then_on_screen):
    study.update(**changes)
    assert (answer(board), "=" in text(board)) == ("No result.", False)
    press(board, cure)
    assert then_on_screen in text(board)


def test_a_plan_asks_for_the_shape_that_the_data_cannot_give(board, study):
    study.prior = eb.WeibullPrior()
    study.method = "mle"
    use(board, "tab", "Plan")
    assert field(board, "shape")["aria-invalid"] == "true"
    use(board, "shape", "2")
    use(board, "reliability", "0.99")
    assert "To show 0.99 at 1,050 h" in text(board)


def test_a_kept_curve_and_answer_stay_while_the_study_changes(board, study):
    before = next(one.y for one in chart(board).series if one.style == "dashed")
    press(board, "Keep for comparison")
    study.prior = eb.BetaPrior(50, 1)
    (kept,) = (one.y for one in chart(board).series if (one.colour, one.style) == ("grey", "dashed"))
    assert (kept.tolist(), "Kept 0.946" in text(board)) == (before.tolist(), True)
    press(board, "Drop the comparison")
    assert "Kept" not in text(board)


def test_hovering_reads_the_exact_limit_and_any_other_curve_roughly(board, study):
    study.update(data=eb.GroupedTest([1000], 22), prior=None, method="mle")
    overlay, _ = find(board, "picture")
    send(overlay, "hover", f"{0.5 / 1.03},0.5")
    # 0.1^(1/22) = 0.90063
    assert "Time (h): 1,000 Reliability: 1 90% classical lower limit: 0.900" in text(board)
    use(board, "view", "level")
    send(overlay, "hover", f"{0.8 / 1.03},0.5")
    assert "Level: 90% MLE estimate: about 1 Classical lower limit: about 0.9006" in text(board)
    send(overlay, "hover", "")
    assert "about" not in text(list(parts(board, ChartView))[-1])


def test_a_plot_downloads_as_png_and_svg(board):
    (overlay, _), files = find(board, "picture"), {}
    overlay.download = files.__setitem__
    for ending in ("png", "svg"):
        use(board, "picture", ending)
    assert files["plot.png"].startswith(b"\x89PNG")
    assert "90% M-Bayesian lower limit" in ElementTree.fromstring(files["plot.svg"]).itertext()


def test_the_panel_alone_names_the_model_and_cures_a_note():
    study = eb.Study(bearing_cage.DATA, method="mle", quantity="reliable_life", requirement=8000)
    panel = eb.EstimatorPanel(study)
    assert all(words in text(panel) for words in ("Exponential life, with a constant rate", *study.notes))
    press(panel, "Fit Weibull life")
    assert "8,000 h is not shown" in text(panel)
    panel.close()


def test_a_classical_plan_takes_a_fitted_shape_and_coefficient_as_known(board, study):
    use(board, "example", "device-a")
    use(board, "requirement", "0.85")
    assert "If the shape were known to be 0.98 and the activation energy to be 0.63 eV" in text(board)
    press(board, "Plan more tests")
    assert (field(board, "shape")["value"], field(board, "coefficient")["value"]) == ("0.98", "0.63")
