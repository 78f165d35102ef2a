import itertools

import numpy as np
import pytest
import studies
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import ebwidgets as eb
from ebwidgets.present import answer, priors, views
from ebwidgets.present.chart import Scale
from ebwidgets.present.densities import prior_chart
from ebwidgets.present.forest import forest_chart
from ebwidgets.present.readout import readout
from ebwidgets.study import state_of


def check(chart):
    for scale in (chart.x, chart.y):
        assert np.isfinite(scale.ends).all()
        assert scale.ends[0] < scale.ends[1]
        assert (1 if scale.names else 2) <= len(set(scale.ticks.values())) == len(scale.ticks) <= 16
    assert all(len(one.x) == len(one.y) for one in chart.series)


@pytest.mark.parametrize(
    ("name", "prior"),
    [("engine", eb.BetaPrior()), ("pumps", None), ("voltage", None), ("nist-weibull", eb.WeibullPrior(shape=2))],
)
def test_every_view_and_option_draws(name, prior):
    snapshot = state_of(eb.Study(eb.datasets.load(name), prior)).snapshot
    for view in views.offered(snapshot).keys() - {"gibbs"}:
        options = views.VIEWS[view].options(snapshot)
        for values in itertools.product(*options.values()):
            check(views.chart(snapshot, view, dict(zip(options, values, strict=True))))


@settings(max_examples=250)
@given(studies.studies, st.data())
def test_any_study_draws_or_says_why(study, draw):
    view = draw.draw(st.sampled_from([*views.offered(state_of(study).snapshot), "prior"]))
    try:
        chart = (
            prior_chart(state_of(study).snapshot)
            if view == "prior"
            else views.chart(state_of(study).snapshot, view, {})
        )
    except eb.EstimationError:
        return
    check(chart)
    read = readout(chart, draw.draw(st.floats(0, 1)), draw.draw(st.floats(0, 1)))
    assert "nan" not in f"{read.across} {read.heading} {read.lines}"


def test_the_drawn_limit_is_the_stated_one():
    study = eb.Study(eb.datasets.load("engine"), eb.BetaPrior())
    limit = views.chart(state_of(study).snapshot, "reliability", {}).series[2]
    assert 1 - limit.y[1::2] == approx(
        1 - study.result.limits("reliability", 0.9, "lower", study.data.time).lower, rel=1e-4
    )
    assert answer.answer(state_of(study).snapshot) == (
        "Reliability at 1,050 h is at least 0.946 (90% M-Bayesian lower limit).",
        "The data alone, 20 survivors and no failures, support 0.891. Pass/fail, with no assumption about ageing.",
    )


def test_a_gamma_prior_is_shown_with_its_units():
    assert "a mean rate of 1.43e-3 per h, or one failure in 700 h" in priors.worth(
        state_of(eb.Study(None, eb.GammaPrior(2, 1400))).snapshot
    )


def test_zero_on_a_log_axis():
    prior = eb.GammaPrior.from_history([0, 2, 500], 1e9, method="moments")
    chart = forest_chart(state_of(eb.Study(None, prior)).snapshot)
    assert [len(series.x) for series in chart.series if series.label] == [2, 4]
    assert "a rate of 0 is off this scale" in chart.caption
    check(chart)


def test_ticks_keep_the_digits_that_differ():
    assert list(Scale.around("", [0.9999987, 1], count=3).ticks.values()) == ["0.9999985", "0.999999", "0.9999995", "1"]


@pytest.mark.parametrize(("a", "units", "failures"), [(1, 5, 1), (49, 5, 1), (49, 50, 10), (5000, 50, 10), (9, 20, 0)])
def test_the_prior_does_not_change_the_height_of_the_likelihood(a, units, failures):
    study = eb.Study(eb.GroupedTest([1000], [units], [failures]), eb.BetaPrior(a, 1), "bayes")
    (drawn,) = (
        one for one in views.chart(state_of(study).snapshot, "posterior", {}).series if one.label == "Likelihood"
    )
    assert drawn.y == approx(stats.beta.pdf(drawn.x, units - failures + 1, failures + 1), rel=0.02)
