import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import brackets, log_uniform
from pytest import approx
from scipy import special, stats

import ebwidgets as eb

NIST = eb.datasets.load("nist-weibull")
records = st.lists(st.tuples(log_uniform(1, 1e5), st.booleans(), st.integers(1, 40)), min_size=1, max_size=8)


@given(records, st.sampled_from(["mle", "bayes", "e-bayes", "hierarchical"]), log_uniform(1, 1e5))
def test_shape_one_is_the_exponential_model(rows, method, reference):
    data, rate = eb.LifeTest(*zip(*rows, strict=True)), eb.GammaPrior(1, eb.Uniform(0, 500))
    weibull = (
        eb.estimate(data, eb.WeibullPrior(rate, 1, reference_time=reference), method).to_frame().set_index("quantity")
    )
    exponential = eb.estimate(data, rate, method).to_frame().set_index("quantity")
    columns = ["estimate", "lower", "upper"]
    assert weibull.loc[exponential.index, columns].to_numpy() == approx(exponential[columns].to_numpy(), rel=1e-10)


@given(records, log_uniform(0.2, 3), st.floats(0.6, 0.99))
def test_uncertain_shape_against_a_fine_grid(rows, relative_time, level):
    time, failed, count = map(np.array, zip(*rows, strict=True))
    t0, r, edges, (u, w) = time.max(), count @ failed, np.linspace(0.5, 5, 201), special.roots_legendre(8)
    k, w = (edges[:-1, None] + (u + 1) / 2 * (edges[1] - edges[0])).ravel(), np.tile(w, 200)
    rate = 100 + t0 * (time / t0) ** k[:, None] @ count
    logs = r * np.log(k) + (k - 1) * ((count * failed) @ np.log(time / t0)) - (0.5 + r) * np.log(rate)
    weights = w * np.exp(logs - logs.max())
    weights /= weights.sum()
    fit = eb.estimate(eb.LifeTest(time, failed, count), eb.WeibullPrior(eb.GammaPrior(0.5, 100)), "hierarchical")

    def cdf(rate_at):
        return lambda x: weights @ special.gammainc(0.5 + r, rate * rate_at(x))

    assert fit.shape == approx(weights @ k, rel=1e-6)
    if 1e-9 < (reliability := fit.limits("reliability", level, "lower", t0 * relative_time).lower) < 1 - 1e-8:
        assert brackets(cdf(lambda h: h / (t0 * relative_time**k)), -np.log(reliability), level, 1e-6)
    life = fit.limits("mtbf", level, "lower").lower
    assert brackets(cdf(lambda x: (t0 * x * special.gamma(1 + 1 / k)) ** k / t0), 1 / life, level, 1e-6)


@pytest.mark.parametrize("method", ["mle", "bayes", "e-bayes", "hierarchical"])
def test_lives_invert_reliabilities(method):
    fit = eb.estimate(NIST, eb.WeibullPrior(eb.GammaPrior(eb.Uniform(0, 3), eb.Uniform(0, 5000))), method)
    assert fit.reliability([fit.reliable_life(0.9), fit.scale]) == approx([0.9, np.exp(-1)], rel=1e-6)
    b10 = fit.limits("reliable_life", 0.9, "lower", 0.9).lower
    assert fit.limits("reliability", 0.9, "lower", b10).lower == approx(0.9, rel=1e-6)


def test_a_long_curve_is_as_exact_as_single_points():
    fit, times = eb.estimate(NIST, eb.WeibullPrior()), np.linspace(1, 1000, 200)
    curve = fit.limits("reliability", 0.9, "lower", times).lower
    singles = [fit.limits("reliability", 0.9, "lower", t).lower for t in times[::23]]
    assert np.log(curve[::23]) == approx(np.log(singles), rel=1e-6, abs=0)


def test_many_records_match_scipy():
    time = 50 * np.random.default_rng(1).weibull(1.7, 20_000)
    fit = eb.estimate(eb.LifeTest(time, True), eb.WeibullPrior(), "mle")
    shape, _, scale = stats.weibull_min.fit(time, floc=0)
    assert (fit.shape, fit.scale) == approx((shape, scale), rel=1e-5)


def test_one_failure():
    fit = eb.estimate(eb.LifeTest([100, 200, 300, 900, 400], [0, 0, 0, 0, 1]), eb.WeibullPrior(), "mle")
    assert (fit.shape, fit.scale) == approx((1.93841, 1068.57), rel=5e-6)


def test_weibayes():
    fit = eb.estimate(eb.LifeTest([300, 500, 600], [1, 1, 0], [1, 1, 8]), eb.WeibullPrior(shape=2), "mle")
    assert (fit.scale, fit.limits("scale", 0.9, "lower").lower) == approx((1268.86, 777.82), abs=0.005)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (eb.LifeTest([1000], False, 10), "no failures.*Fix the shape"),
        (eb.LifeTest([100, 200, 300, 400, 900], [0, 0, 0, 0, 1]), "no finite shape.*Fix the shape"),
        (eb.LifeTest([50, 0], [0, 1]), "Row 2 is a failure at time 0"),
        (eb.datasets.load("pumps"), "Failed units were replaced"),
    ],
)
def test_refusals(data, words):
    with pytest.raises(eb.EstimationError, match=words):
        eb.estimate(data, eb.WeibullPrior(), "mle")


def test_a_note_when_the_data_cannot_tell_the_shape():
    assert "cannot tell the shape" in eb.estimate(eb.LifeTest([1000], False, 10), eb.WeibullPrior()).notes[0]
