"""A user's own study: nothing leaks into it, and nothing is assumed unasked."""

import io

import bearing_cage
import pytest
from driving import answer, field, paste, press, text, use
from pytest import approx

import ebwidgets as eb
from ebwidgets.editing.starts import JOBS
from ebwidgets.io import study_file
from ebwidgets.study import state_of

QUESTION = "How do these units fail?"


def begin(board, name):
    press(board, "New")
    use(board, "new", name)


def saved(study):
    return study_file.dumps(state_of(study).given, state_of(study).drafts)


def meddle(board, study):
    study.update(prior=eb.BetaPrior(90, 1), title="Engines", requirement=0.9, mission_time=450, level=0.6)
    use(board, "cell:0,1", "30")
    press(board, "Keep")


@pytest.mark.parametrize("name", [*JOBS, "electronics"])
def test_nothing_leaks_into_a_new_study_and_undo_brings_the_old_back(board, study, name):
    fresh = eb.Dashboard(eb.Study())
    begin(fresh, name)
    meddle(board, study)
    before = saved(study)
    use(board, "tab", "Prior")
    begin(board, name)
    assert (saved(study), text(board)) == (saved(fresh.study), text(fresh))
    use(board, "tab", "Data")
    use(board, "undo")
    assert saved(study) == before
    fresh.close()


def test_nothing_of_an_edited_example_leaks_into_an_upload(board, study):
    meddle(board, study)
    use(board, "upload", bearing_cage.FILE)
    assert (study.method, study.title, study.requirement, study.level, study.mission_time) == (
        "mle",
        "",
        None,
        0.9,
        950,
    )
    assert (study.result.shape, "Kept" in text(board)) == (approx(2.035, abs=1e-3), False)


def test_what_was_set_for_a_new_study_outlasts_its_upload_unless_the_unit_changes(board, study):
    begin(board, "records")
    for key, typed in {"title": "Cages", "mission_time": "1500", "requirement": "0.99"}.items():
        use(board, key, typed)
    use(board, "upload", bearing_cage.FILE)
    assert (study.title, study.mission_time, study.requirement) == ("Cages", 1500, 0.99)
    use(board, "upload", b"days,status\n30,F\n70,S")
    assert (study.title, study.mission_time, study.requirement) == ("Cages", 30, None)


def test_a_prior_given_in_code_is_kept_and_a_default_is_not():
    for prior, method in ((eb.GammaPrior(2, 900), "e-bayes"), (None, "mle")):
        editor = eb.DataEditor(eb.Study(None, prior))
        paste(editor, 0, 0, "1000\t22\t0")
        assert (editor.study.method, editor.study.prior) == (method, prior or eb.BetaPrior.jeffreys())
        editor.close()


def test_the_model_follows_the_data_until_one_is_chosen(board, study):
    begin(board, "records")
    paste(board, 0, 0, "900\tS\t20\n100\tF\t1\n300\tF\t1\n450\tF\t1\n600\tF\t1")
    use(board, "requirement", "0.5")
    assert all(words in text(board) for words in ("a constant rate is assumed", QUESTION, "but see the notes"))
    again = eb.Dashboard(eb.Study.load(io.BytesIO(saved(study))))
    paste(again, 5, 0, "800\tF\t1")
    assert ("a fitted shape" in text(again), QUESTION in text(again)) == (True, False)
    again.close()
    press(board, "At random")
    paste(board, 5, 0, "800\tF\t1")
    assert ("with a constant rate" in text(board), QUESTION in text(board)) == (True, False)


def test_failures_and_hours_with_no_ages_get_a_constant_rate_and_no_question(board, study):
    use(board, "upload", b"failures,total time (h)\n7,52000\n3,31000")
    assert (study.result.mtbf, QUESTION in text(board)) == (approx(8300), False)


def test_a_life_is_asked_for_and_wear_out_gives_it(board, study):
    begin(board, "blank")
    paste(board, 0, 0, "1000\t22\t0")
    use(board, "quantity", "reliable_life")
    use(board, "requirement", "1000 h")
    assert (answer(board), "B10 life needs a life model" in text(board)) == ("No result.", True)
    press(board, "By wear-out")
    use(board, "typical_shape", "2")
    # 1000 · (22 · ln 0.9 / ln 0.1)^½ = 1003.3
    assert answer(board) == "B10 life is at least 1,003 h (90% classical lower limit)."
    assert study.verdict == "shown"


@pytest.mark.parametrize(
    ("button", "method", "words"),
    [("Add a belief", "bayes", "only a starting point"), ("Add a paper's", "e-bayes", "more units without a failure")],
)
def test_one_click_adds_a_prior_and_one_sets_it_aside(board, study, button, method, words):
    begin(board, "blank")
    paste(board, 0, 0, "1000\t22\t0")
    use(board, "tab", "Prior")
    press(board, button)
    with_prior = answer(board)
    assert (study.method, words in text(board), "Data alone 0.900" in text(board)) == (method, True, True)
    press(board, "Use the data alone")
    assert ("at least 0.900" in answer(board), "Bayesian" in text(board)) == (True, False)
    press(board, "Use the prior again")
    assert answer(board) == with_prior


def test_a_stated_belief_reads_as_a_gain(board, study):
    study.update(prior=eb.BetaPrior.from_reliability(0.99, 0.95), method="bayes", requirement=0.95)
    assert "Your belief is worth" in text(board)
    assert "✓ Shown only with the prior" in text(board)
    study.prior = eb.BetaPrior(50, 1)
    assert "✓ Shown, but see the notes" in text(board)


def test_the_widgets_own_range_takes_in_early_failures(board, study):
    use(board, "upload", b"hours,status,count\n0.01,F,1\n0.2,F,1\n3,F,1\n40,F,1\n900,F,1\n5000,S,10")
    use(board, "mission_time", "1")
    use(board, "method", "hierarchical")
    assert study.result.shape == approx(0.15, abs=0.02)
    assert study.result.limits("reliability", 0.9, "lower", 1).lower == approx(0.78, abs=0.02)


def test_a_range_for_the_shape_starts_near_the_fit_and_takes_a_bayesian_method(board, study):
    use(board, "upload", bearing_cage.FILE)
    use(board, "tab", "Model")
    assert field(board, "shape.shape")["value"] == "Fitted"
    use(board, "shape.shape", "Between")
    assert (study.method, study.prior.shape, study.prior.rate) == ("bayes", eb.Between(1, 3), eb.GammaPrior(1, 0))


def test_an_oven_is_planned_and_reported_before_there_are_data(board, study, tmp_path):
    begin(board, "blank-accelerated")
    use(board, "tab", "Plan")
    typed = {"usual_level": "60", "requirement": "51.0866", "coefficient": "0.7", "stress": "125", "use_stress": "55"}
    for key, value in typed.items():
        use(board, key, value)
    study.report(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all("231 units for 1,000 h" in shown for shown in (text(board), page))
    assert "The activation energy is 0.7 eV." in page
    use(board, "stress", "-400")
    assert (field(board, "stress")["aria-invalid"], "absolute zero" in text(board)) == ("true", True)


def test_a_plan_with_no_data_is_in_the_tables_unit(board):
    begin(board, "blank")
    use(board, "setting:time_unit", "cycles")
    use(board, "tab", "Plan")
    assert "45 units for 1,000 cycles each" in text(board)


@pytest.mark.parametrize(("at_hand", "test"), [("", (22, 4984)), ("12", (12, 6748))])
def test_a_plan_for_wear_out_shows_its_goal_when_run_to_the_letter(board, at_hand, test):
    begin(board, "plan")
    press(board, "By wear-out")
    use(board, "typical_shape", "2")
    use(board, "tab", "Plan")
    for key, value in {"reliability": "0.9", "plan_time": "5000", "units": at_hand}.items():
        use(board, key, value)
    units, time = test
    assert f"test {units} units for {time:,} h each" in text(board)
    runs = (eb.LifeTest([t], False, units) for t in (time - 1, time))
    verdicts = [eb.Study(x, eb.WeibullPrior(shape=2), "mle", mission_time=5000, requirement=0.9).verdict for x in runs]
    assert verdicts == ["not shown", "shown"]


def test_a_doubt_about_the_energy_does_not_lower_the_limit(board, study):
    use(board, "example", "blank-accelerated")
    oven = eb.AcceleratedTest(eb.GroupedTest([1000], 231), 125, use_stress=55, law="arrhenius", stress_unit="°C")
    study.data = oven
    use(board, "known_coefficient", "0.7")
    assert "129 FIT" in text(board)
    use(board, "tab", "Model")
    for box, typed in (("shape", "Between"), ("low", "0.5"), ("high", "0.9")):
        use(board, f"coefficient.{box}", typed)
    assert "187 FIT" in text(board)
    assert "Prior: flat on the rate" in text(board)


def test_a_model_that_an_upload_cannot_keep_follows_the_data(board, study):
    use(board, "example", "blank")
    study.update(data=eb.GroupedTest([1000], 12), prior=eb.BetaPrior(30, 1), method="bayes")
    use(board, "upload", b"Hours,Status\n820,F\n1150,F\n1390,F\n1610,F\n1880,F\n2000,S\n")
    assert (type(study.prior), study.method) == (eb.WeibullPrior, "mle")
