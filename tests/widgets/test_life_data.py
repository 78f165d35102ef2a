"""Inspections, late entry, trials and the families, through the widgets."""

import io
from pathlib import Path

import pytest
from driving import answer, chart, field, paste, text, use, views_of
from pytest import approx
from scipy import stats

import ebwidgets as eb
from ebwidgets.cli import main
from ebwidgets.core.basics.formats import number
from ebwidgets.core.decisions.families import candidates
from ebwidgets.io import study_file
from ebwidgets.study import state_of

CRACKS = eb.datasets.load("turbine-cracks")


def test_an_inspection_table_is_typed_and_a_bad_cell_is_marked(board, study):
    use(board, "example", "blank")
    use(board, "layout", "inspections")
    paste(board, 0, 0, "0\t168\tF\t2\n168\t500\tF\t3\n\t1000\tS\t40")
    typed = eb.LifeTest([168, 500, 1000], [1, 1, 0], [2, 3, 40], last_good=[0, 168, None])
    assert (study.result.data, study.method) == (typed, "mle")
    assert "5 failures came between inspections" in text(board)
    use(board, "cell:1,0", "600")
    cell = field(board, "cell:1,0")
    assert (cell["value"], cell["aria-invalid"], study.result) == ("600", "true", None)
    assert "Row 2, last good: 600 is after" in study.error
    use(board, "undo")
    use(board, "layout", "late-inspections")
    use(board, "cell:2,0", "100")
    use(board, "cell:3,2", "700+")
    assert (study.data.total_time, study.data.total_units) == (typed.total_time - 40 * 100 + 700, 46)


def test_groups_become_inspections_and_say_how_they_are_read(board, study):
    use(board, "example", "electronics")
    assert "Failed units count for no time" in text(board)
    use(board, "setting:failed_at", "unknown")
    exact = study.result.mtbf
    assert "Each failure came at some time in its test" in text(board)
    use(board, "layout", "inspections")
    assert study.result.mtbf == approx(exact)
    use(board, "layout", "records")
    assert "cannot hold all" in text(board)


def test_trials_show_no_time_anywhere(board, study, tmp_path):
    use(board, "example", "nist-weibull")
    use(board, "example", "blank")
    use(board, "layout", "trials")
    paste(board, 0, 0, "22\t0")
    use(board, "tab", "Plan")
    assert (study.data, study.prior) == (eb.PassFailTest(22), eb.BetaPrior.jeffreys())
    assert answer(board).startswith("Reliability is at least 0.900")
    study.report(tmp_path / "report.html")
    for shown in (text(board), (tmp_path / "report.html").read_text()):
        assert not any(words in shown for words in (" h ", " h.", "ission time", "trials"))


@pytest.mark.parametrize("model", ["weibull", "lognormal"])
def test_every_family_takes_a_belief_past_tests_and_jeffreys(board, study, model):
    use(board, "example", "turbine-cracks")
    use(board, "tab", "Model")
    use(board, "model", model)
    use(board, "shape.shape", "Between")
    for box, typed in (("low", "0.8"), ("high", "2"), ("level", "90")):
        use(board, f"shape.{box}", typed)
    use(board, "tab", "Prior")
    use(board, "source", "belief")
    rate = study.prior.rate
    assert study.prior.shape == eb.Between(0.8, 2, 0.9)
    assert rate.b == approx(eb.GammaPrior.from_mtbf(1932 / 0.10536051566, 1932 / 0.35667494394).b)
    assert "median reliability at 1,932 days 0.9, and above 0.7" in text(board)
    use(board, "low", "0.95")
    assert (field(board, "low")["aria-invalid"], "0.95, must lie below the median, 0.9" in study.error) == (
        "true",
        True,
    )
    use(board, "source", "history")
    use(board, "example")
    assert "from_history" in study.to_code()
    use(board, "source", "jeffreys")
    assert (study.result.prior.rate, study.prior.shape) == (eb.GammaPrior(0.5, 0), eb.Between(0.8, 2, 0.9))


def test_a_belief_set_in_code_is_shown_as_a_reliability_and_survives_an_edit():
    rate = eb.GammaPrior.from_mtbf(6000, 2500)
    picker = eb.PriorPicker(eb.Study(CRACKS, eb.LognormalPrior(rate)))
    use(picker, "shape.high", "3")
    assert (picker.value.rate.a, picker.value.rate.b) == approx((rate.a, rate.b))
    picker.close()


@pytest.mark.parametrize("prior", [eb.GammaPrior(), eb.WeibullPrior(shape=1.5), eb.LognormalPrior(shape=1)])
def test_with_a_fixed_shape_every_view_and_the_plan_work(board, study, prior):
    study.update(data=CRACKS, prior=prior, mission_time=100)
    for view in views_of(board):
        use(board, "view", view)
        assert chart(board) is not None, view
    use(board, "tab", "Plan")
    use(board, "reliability", "0.9999")
    use(board, "chart", "trade")
    assert "To show 0.9999 at 100 days" in text(board)


@pytest.mark.parametrize(
    ("data", "verdict"),
    [
        (CRACKS, "cannot tell Weibull and Lognormal life apart"),
        (
            eb.datasets.load("alloy-fatigue"),
            "The data favour Lognormal life. They speak against Exponential and Weibull.",
        ),
        (eb.LifeTest([1000], False, 10), "cannot tell Exponential, Weibull and Lognormal life apart"),
    ],
)
def test_the_families_stand_side_by_side(board, study, data, verdict):
    study.update(data=data, prior=eb.WeibullPrior(), quantity="reliable_life")
    use(board, "view", "families")
    limit = eb.estimate(data, eb.LognormalPrior()).limits("reliable_life", 0.9, "lower", at=0.9).lower
    assert verdict in text(board)
    assert number(limit, 3, "down") in text(board)


def test_aic_is_that_of_scipys_fits():
    data = eb.LifeTest([45, 60, 75, 90, 115], True)
    aic = [
        2 * n - 2 * x.logpdf(data.time, *x.fit(data.time, floc=0)).sum()
        for x, n in ((stats.expon, 1), (stats.weibull_min, 2), (stats.lognorm, 2))
    ]
    assert [x.excess_aic for x in candidates(data, eb.GammaPrior())] == approx([x - min(aic) for x in aic], abs=1e-5)


def test_the_command_takes_an_exported_table(tmp_path, capsys):
    eb.Study(CRACKS).export(path := tmp_path / "cracks.csv", "data")
    assert main(["report", str(path), "--model", "lognormal", "--shape-between", "0.5", "2", "--method", "mle"]) == 0
    printed = capsys.readouterr().out
    assert all(
        words in printed for words in ("94 failures came between", "Between(low=0.5", "speak against Exponential")
    )


def test_version_two_opens_whole():
    raw = (Path(__file__).parents[1] / "data/study-version-2.json").read_bytes()
    board = eb.Dashboard(study := eb.Study.load(io.BytesIO(raw)))
    assert (
        study_file.dumps(state_of(study).given, state_of(study).drafts).split(b'"data"')[1:] == raw.split(b'"data"')[1:]
    )
    assert (field(board, "cell:1,1")["value"], field(board, "cell:8,0")["value"], study.result) == ("l86", "50", None)
    use(board, "cell:1,1", "186")
    assert (study.result.prior.shape, study.data.total_failures) == (eb.Between(0.5, 2, 0.9), 94)
    use(board, "tab", "Prior")
    assert field(board, "median")["value"] == "0.5"
    board.close()
