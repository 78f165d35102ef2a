"""Accelerated tests in the widgets, and in everything that a study gives out."""

import io

import numpy as np
import pytest
from driving import answer, chart, field, paste, press, text, use, views_of
from pytest import approx

import ebwidgets as eb
from ebwidgets.cli import main
from ebwidgets.editing.layouts import WITH_STRESS

HEAT = {"use_stress": 55, "law": "arrhenius", "stress_unit": "°C"}
OVEN = eb.AcceleratedTest(eb.GroupedTest([1000], 231), 125, **HEAT)
DEVICE = eb.datasets.load("device-a")
VOLTS = {"use_stress": 5, "stress_unit": "V"}
LOOKS = eb.LifeTest([200, 400, 900, 90, 300], [1, 1, 0, 1, 0], [1, 2, 9, 4, 3], last_good=[0, 200, None, 40, None])
STUDIES = {
    "oven": (OVEN, eb.GammaPrior(), eb.Between(0.5, 0.9)),
    "device": (DEVICE, eb.WeibullPrior(), None),
    "inspected": (eb.AcceleratedTest(LOOKS, [8, 8, 8, 12, 12], **VOLTS), eb.LognormalPrior(shape=1), None),
    "replaced": (
        eb.AcceleratedTest(eb.GroupedTest([9, 7], 3, [1, 5], replacement=True), [8, 9], **VOLTS),
        eb.GammaPrior(),
        3,
    ),
    "type-ii": (
        eb.AcceleratedTest(eb.LifeTest.type_ii([30, 80], 9), 70, use_stress=-10, law="exponential"),
        eb.WeibullPrior(shape=2),
        0.05,
    ),
    "steps": (eb.datasets.load("voltage"), eb.WeibullPrior(shape=1.5), eb.Uniform(0, 30)),
}


@pytest.fixture(params=STUDIES)
def any_study(request):
    data, life, coefficient = STUDIES[request.param]
    return eb.Study(data, eb.AcceleratedPrior(life, coefficient), quantity="failure_rate", rate_unit="FIT")


def type_the_oven(board):
    use(board, "example", "blank-accelerated")
    paste(board, 0, 0, "125\t1000\t231\t0")
    use(board, "setting:use_stress", "55")


def test_51_fit_with_no_code(board):
    type_the_oven(board)
    assert (answer(board), "cannot tell the activation energy" in text(board)) == ("No result.", True)
    press(board, "State it")
    use(board, "coefficient.shape", "Fixed")
    use(board, "coefficient.value", "0.7")
    use(board, "usual_level", "60")
    assert answer(board).startswith("Failure rate at 55 °C is at most 51.1 FIT (60% classical")
    assert "The activation energy is taken as 0.7 eV." in text(board)
    assert "an acceleration factor of 77.6, from 55 °C to 125 °C" in text(board)
    use(board, "tab", "Plan")
    for key, value in {"goal": "failure_rate", "failure_rate": "25.5433", "stress": "125"}.items():
        use(board, key, value)
    assert "more at 125 °C (such as 231 units for 1,000 h)" in text(board)


def test_51_fit_from_the_data_tab_alone(board):
    use(board, "accelerated", True)
    use(board, "known_coefficient", "0.7")
    paste(board, 0, 0, "125\t1000\t231\t0")
    use(board, "setting:use_stress", "55")
    use(board, "usual_level", "60")
    assert answer(board).startswith("Failure rate at 55 °C is at most 51.1 FIT (60% classical")
    use(board, "known_coefficient", "")
    assert "cannot tell the activation energy" in text(board)


@pytest.mark.parametrize(
    ("unit", "time_unit", "shown"),
    [
        ("per million h", "h", "0.0511 per million h"),
        ("% a year", "h", "0.0448% a year"),
        ("FIT", "days", "2.13 FIT"),
        ("FIT", "cycles", "5.11e-8 per cycle"),
    ],
)
def test_rate_units(unit, time_unit, shown):
    data = eb.AcceleratedTest(eb.GroupedTest([1000], 231, time_unit=time_unit), 125, **HEAT)
    study = eb.Study(
        data, eb.AcceleratedPrior(coefficient=0.7), "mle", level=0.6, quantity="failure_rate", rate_unit=unit
    )
    assert f"at most {shown} (" in repr(study)


def test_a_rate_that_changes_with_age_is_its_mean_up_to_the_mission_time():
    prior = eb.AcceleratedPrior(eb.WeibullPrior(shape=2), 0.7)
    study = eb.Study(OVEN, prior, "mle", mission_time=87_600, quantity="failure_rate", rate_unit="FIT")
    assert repr(study).startswith("<Study: Mean rate up to 87,600 h at 55 °C is at most")
    rows = study.to_frame().query("method == 'mle'").set_index("quantity")
    assert rows.upper["mean_rate"] == approx(-np.log(rows.lower["reliability"]) / 87_600 * 1e9)


def test_the_coefficient_follows_the_family_but_not_other_data(board, study):
    study.update(data=OVEN, prior=eb.AcceleratedPrior(coefficient=0.7))
    use(board, "tab", "Model")
    use(board, "typical_shape", "2")
    assert (study.prior.coefficient, study.prior.life.shape) == (0.7, 2)
    use(board, "tab", "Data")
    use(board, "example", "device-a")
    assert study.prior.coefficient is None


def test_the_coefficient_belongs_to_its_law(board, study):
    study.update(data=OVEN, prior=eb.AcceleratedPrior(coefficient=0.7))
    use(board, "setting:law", "power")
    assert "cannot tell the exponent" in study.error
    use(board, "undo")
    assert (study.data, study.prior.coefficient) == (OVEN, 0.7)


def test_a_belief_gets_an_answer_and_keeps_its_stress(board, study):
    type_the_oven(board)
    use(board, "tab", "Model")
    for key, value in {"coefficient.shape": "Between", "coefficient.low": "0.5", "coefficient.high": "0.9"}.items():
        use(board, key, value)
    use(board, "tab", "Prior")
    use(board, "source", "belief")
    assert (study.result.method, study.prior.reference_stress) == ("bayes", 125)


def test_a_layout_that_cannot_hold_the_table_says_so_and_gives_it_back(board, study):
    study.update(data=OVEN, prior=eb.AcceleratedPrior(coefficient=0.7))
    use(board, "layout", "steps")
    assert "Undo brings it back" in text(board)
    use(board, "layout", "grouped")
    assert (study.data, study.prior.coefficient, "Undo brings it back" in text(board)) == (OVEN, 0.7, False)


def test_the_order_of_typing_does_not_fix_the_reference_stress(board, study):
    type_the_oven(board)
    paste(board, 1, 0, "150\t500\t77\t1")
    assert study.prior.reference_stress is None


def test_a_bad_stress_is_marked_and_nothing_typed_is_lost(board, study):
    type_the_oven(board)
    use(board, "cell:0,0", "-400")
    assert (field(board, "cell:0,0")["aria-invalid"], field(board, "cell:0,2")["value"]) == ("true", "231")
    use(board, "accelerated", False)
    assert study.data.total_units == 231
    use(board, "accelerated", True)
    assert (field(board, "cell:0,0")["value"], field(board, "setting:use_stress")["value"]) == ("-400", "55")
    use(board, "setting:stress_unit", "")
    assert field(board, "setting:stress_unit")["aria-invalid"] == "true"


@pytest.mark.parametrize("layout", [layout.name for layout in WITH_STRESS if layout.name != "type-ii"])
def test_a_change_of_layout_keeps_each_units_stress(board, study, layout):
    use(board, "example", "device-a")
    use(board, "layout", layout)
    frame = study.data.to_frame()
    units = frame.groupby("stress")["units" if "units" in frame else "count"].sum()
    assert units.to_dict() == {10: 30, 40: 100, 60: 20, 80: 15}


def test_an_upload_with_stresses_asks_for_that_of_use(board, study):
    use(board, "upload", b"Stress (V),Hours,Status\n8,300,F\n8,700,F\n12,20,F\n12,65,F\n")
    use(board, "answer:use_stress", "5")
    assert "Each unit stayed at one stress" in text(board)
    use(board, "choice", "0")
    use(board, "read")
    assert study.data == eb.AcceleratedTest(eb.LifeTest([300, 700, 20, 65], 1), [8, 8, 12, 12], **VOLTS)
    assert study.result.coefficient > 0


def test_a_table_that_can_be_steps_is_read_so_until_told():
    table = "stress,time,status\n8,300,F\n8,700,F\n12,20,F\n12,65,F\n"
    assert "no steps" in eb.read_data(io.StringIO(table), use_stress=5).reading
    assert isinstance(eb.read_data(io.StringIO(table), use_stress=5, steps=False), eb.AcceleratedTest)


@pytest.mark.parametrize("quantity", ["failure_rate", "reliable_life", "coefficient"])
def test_every_view_draws(any_study, quantity):
    any_study.quantity = quantity
    board = eb.Dashboard(any_study)
    for view in views_of(board):
        use(board, "view", view)
        assert chart(board) is not None, view
    board.close()


def test_life_is_straight_on_the_laws_axes():
    plot = eb.CredibleLimitPlot(eb.Study(DEVICE, eb.AcceleratedPrior(eb.LognormalPrior()), "mle"))
    plot.view = "life-stress"
    drawn = chart(plot)
    line = next(series for series in drawn.series if series.label == "B10 life")
    slopes = np.diff(np.log(line.y)) / np.diff(drawn.x.position(line.x))
    assert slopes == approx(np.full(len(slopes), -plot.study.result.coefficient))
    assert np.interp(10, line.x, line.y) == approx(60_535.7, rel=1e-4)
    plot.close()


@pytest.mark.parametrize(("power", "words"), [(1, "may well share one"), (4, "the failure mode may change")])
def test_the_probability_plot_says_whether_the_stresses_share_a_shape(power, words):
    lives = -np.log(np.linspace(0.04, 0.96, 15))
    data = eb.AcceleratedTest(
        eb.LifeTest([*(900 * lives), *(80 * lives ** (1 / power))], 1), [8] * 15 + [12] * 15, **VOLTS
    )
    plot = eb.CredibleLimitPlot(eb.Study(data, eb.AcceleratedPrior(eb.WeibullPrior()), "mle"))
    plot.view = "probability"
    assert words in chart(plot).caption
    assert {"8 V", "12 V", "In use, 5 V"} <= {series.label for series in chart(plot).series}
    plot.close()


def test_it_is_saved_written_as_code_exported_and_reported(any_study, tmp_path, capsys):
    any_study.save(tmp_path / "study.json")
    exec(any_study.to_code(), names := {})
    for again in (eb.Study.load(tmp_path / "study.json"), names["study"]):
        assert (again.data, again.prior, repr(again)) == (any_study.data, any_study.prior, repr(any_study))
    for name in ("data.csv", "data.xlsx"):
        any_study.export(tmp_path / name, "data")
        assert eb.read_data(tmp_path / name) == any_study.data
    any_study.report(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(words in page for words in ("FIT", "What matters", "reference stress"))


def test_a_half_typed_coefficient_and_stress_are_saved(board, study, tmp_path):
    type_the_oven(board)
    use(board, "cell:1,0", "hot")
    use(board, "tab", "Model")
    use(board, "coefficient.shape", "Between")
    use(board, "coefficient.low", "0.5")
    study.save(tmp_path / "study.json")
    again = eb.Dashboard(eb.Study.load(tmp_path / "study.json"))
    assert field(again, "cell:1,0")["value"] == "hot"
    use(again, "tab", "Model")
    assert (field(again, "coefficient.low")["value"], field(again, "coefficient.high")["value"]) == ("0.5", "")
    again.close()


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--coefficient", "0.7"], "Failure rate at 55 °C is at most 51.1 FIT"),
        (["--coefficient-between", "0.5", "0.9"], "Failure rate at 55 °C is at most 59.1 FIT"),
        (["--coefficient", "0.7", "--shape", "2"], "Mean rate up to 10,000 h at 55 °C is at most 6.58 FIT"),
    ],
)
def test_the_command(options, said, tmp_path, capsys):
    (path := tmp_path / "oven.csv").write_text(
        "temperature (°C),hours,units,failures\n125,1000,231,0\n", encoding="utf-8"
    )
    asked = ["--use-stress", "55", "--level", "0.6", "--quantity", "failure_rate", "--rate-unit", "FIT"]
    assert main(["report", str(path), *asked, *options]) == 0
    assert capsys.readouterr().out.startswith(said)
