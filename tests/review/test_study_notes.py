"""A study's notes, its verdict, and what its answer turns on."""

import math
import re

import bearing_cage
import pytest
import studies
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import ebwidgets as eb
from ebwidgets.core.basics.jobs import finished
from ebwidgets.present import priors, views
from ebwidgets.present.densities import prior_chart
from ebwidgets.present.verdicts import what_would_show_it
from ebwidgets.review.assumptions import assumptions
from ebwidgets.review.notes import advice_on
from ebwidgets.review.presets import presets_for
from ebwidgets.review.worth import bought
from ebwidgets.study import state_of

CAGE, SURVIVORS = bearing_cage.DATA, eb.GroupedTest([1000], 22)
EARLY = eb.LifeTest([0.01, 0.2, 3, 40, 900, 5000], [1, 1, 1, 1, 1, 0], [1, 1, 1, 1, 1, 10])
STEADY = eb.LifeTest([20, 70, 130, 190, 260, 340, 430, 540, 670, 830, 1040, 1330, 1500], [1] * 12 + [0], [1] * 12 + [2])
NOTED = [
    ("prior-decides", "support 0.900", lambda: eb.Study(SURVIVORS, eb.BetaPrior())),
    ("extrapolation", "3.9 times the age", lambda: eb.Study(CAGE, mission_time=8000)),
    ("model-misfit", "shape of 2", lambda: eb.Study(CAGE, method="mle", quantity="reliable_life")),
    ("range-decides", "suggest 0.15", lambda: eb.Study(EARLY, eb.WeibullPrior(), "hierarchical", mission_time=1)),
    ("few-failures", "6 failures", lambda: eb.Study(CAGE, eb.WeibullPrior(), "mle")),
    ("convention", "1,443 h", lambda: eb.Study(eb.GroupedTest([1000], 1000, 500), method="mle")),
    ("vague-prior", "a rate of 0", lambda: eb.Study(SURVIVORS, eb.GammaPrior(0.001, 0.001), "bayes")),
]


def snapshot_of(*arguments, **settings):
    return state_of(eb.Study(*arguments, **settings)).snapshot


@pytest.mark.parametrize(("kind", "words", "make"), NOTED, ids=[kind for kind, *_ in NOTED])
def test_a_note_is_raised_and_a_remedy_that_changes_the_study_removes_it(kind, words, make):
    study = make()
    (advice,) = (each for each in advice_on(state_of(study).snapshot) if each.note.kind == kind)
    assert (advice.note in study.notes, words in advice.note) == (True, True)
    remedy = advice.remedies[0]
    assert remedy.changes or remedy.page
    study.update(**remedy.changes)
    assert (kind in [note.kind for note in study.notes]) == (not remedy.changes)


@pytest.mark.parametrize("method", ["mle", "e-bayes", "hierarchical"])
def test_an_ordinary_study_has_no_note(method):
    assert eb.Study(STEADY, method=method, mission_time=500).notes == ()


def test_a_falsely_vague_prior_is_drawn_and_worded_truly():
    snapshot = snapshot_of(SURVIVORS, eb.GammaPrior(0.001, 0.001), "bayes")
    assert "all but sure that the rate is 0" in priors.worth(snapshot)
    with pytest.raises(eb.EstimationError, match="rate of 0"):
        prior_chart(snapshot)


@pytest.mark.parametrize("two_sided", [False, True])
@pytest.mark.parametrize("quantity", ["mtbf", "failure_rate"])
def test_the_verdict_turns_at_the_chi_squared_limits(quantity, two_sided):
    study = eb.Study(STEADY, method="mle", quantity=quantity, two_sided=two_sided)
    level = 0.95 if two_sided else 0.9
    worst, best = (2 * STEADY.total_time / stats.chi2.ppf(p, dof) for p, dof in ((level, 26), (1 - level, 24)))
    seen = []
    study.observe(lambda change: seen.append(change.new), "verdict")
    for mtbf in (worst * 0.999, worst * 1.001, best * 0.999, best * 1.001):
        study.requirement = mtbf if quantity == "mtbf" else 1 / mtbf
    study.requirement = None
    assert seen == ["shown", "not shown", "refuted", None]


def test_an_impossible_requirement_withdraws_the_result():
    study = eb.Study(SURVIVORS, eb.BetaPrior(), requirement=95)
    assert (study.verdict, "not a possible reliability" in study.error) == (None, True)


def test_the_further_test_that_is_named_does_show_it():
    snapshot = snapshot_of(SURVIVORS, eb.BetaPrior(), "mle", requirement=0.95)
    assert "23 more units for 1,000 h" in what_would_show_it(snapshot)
    verdicts = [eb.Study(eb.GroupedTest([1000], n), eb.BetaPrior(), "mle", requirement=0.95).verdict for n in (44, 45)]
    assert verdicts == ["not shown", "shown"]


def test_what_a_prior_bought_is_the_testing_that_would_replace_it():
    assert bought(snapshot_of(SURVIVORS, eb.GammaPrior(1, 50_000), "bayes", quantity="mtbf")) == "50,000 h more"
    assert bought(snapshot_of(SURVIVORS, eb.BetaPrior(29.5, 1), "bayes")) == "30 more units"


def test_the_widgets_priors_do_not_depend_on_the_time_unit():
    def limits(hours):
        data = eb.GroupedTest([1000 / hours], 22)
        presets = presets_for(snapshot_of(data).model, data).values()
        return [hours * eb.estimate(data, prior).limits("mtbf", 0.9, "lower").lower for prior in presets]

    assert limits(8760) == approx(limits(1), rel=1e-3)


def test_the_shape_matters_most_to_the_bearing_cage():
    snapshot = snapshot_of(CAGE, eb.WeibullPrior(shape=2), quantity="reliable_life")
    largest, *others = finished(assumptions(snapshot))
    assert (largest.name, math.floor(largest.worst.limit), math.floor(largest.best.limit)) == ("shape", 2117, 4442)
    assert {each.name for each in others} == {"prior", "method", "family"}
    assert views.chart(snapshot, "assumptions", {}).caption.startswith("The shape matters most")
    assert "shape" in views.chart(snapshot, "sensitivity", {}).caption


def test_a_rate_from_an_oven_turns_on_its_shape_and_its_activation_energy():
    oven = eb.AcceleratedTest(eb.GroupedTest([1000], 231), 125, use_stress=55, law="arrhenius", stress_unit="°C")
    found = finished(
        assumptions(snapshot_of(oven, eb.AcceleratedPrior(coefficient=0.7), "mle", quantity="failure_rate"))
    )
    assert {"constant rate", "activation energy"} <= {each.name for each in found}


def test_too_many_draws_are_refused():
    with pytest.raises(eb.EstimationError, match="Ask for fewer"):
        eb.estimate(eb.datasets.load("voltage"), method="gibbs", draws=10**9)


@pytest.mark.parametrize("method", ["mle", "hierarchical"])
def test_with_a_fitted_shape_the_survivors_that_are_named_are_just_enough(method):
    def study_with(units):
        data = eb.LifeTest([*CAGE.time, 4000], [*CAGE.failed, False], [*CAGE.count, units]) if units else CAGE
        prior = eb.WeibullPrior(reference_time=2050)
        return eb.Study(data, prior, method, quantity="reliable_life", requirement=4000)

    units = int(
        re.match(r"It takes (\d+) more units for 4,000 h", what_would_show_it(state_of(study_with(0)).snapshot))[1]
    )
    assert [study_with(n).verdict for n in (units - 1, units)] == ["not shown", "shown"]


@settings(max_examples=120)
@given(studies.studies, st.sampled_from([0.5, 0.99, 1.01, 2]))
def test_any_study_is_judged_and_advised_in_plain_words(study, factor):
    state = state_of(study)
    if study.result is None or not 0 < factor * state.snapshot.limit() < state.snapshot.figure.high:
        return
    study.update(quantity=state.snapshot.shown, requirement=factor * state.snapshot.limit())
    is_met = factor > 1 if "rate" in study.quantity else factor < 1
    assert (study.verdict == "shown") == is_met
    said = " ".join([*study.notes, what_would_show_it(state.snapshot), bought(state.snapshot)])
    assert not re.search(r"\b(nan|inf)\b|Prior\(|\w='", said)
