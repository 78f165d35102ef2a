"""The promised accuracy, and the invariances, over the whole stated range."""

import numpy as np
import oracles
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import brackets, counts, log_uniform, shapes
from pytest import approx
from scipy import special

import ebwidgets as eb

times, cs, levels = log_uniform(1e-3, 1e12), log_uniform(1e-3, 1e9), st.floats(0.5, 0.999)
methods = st.sampled_from(["mle", "bayes", "e-bayes", "hierarchical"])


def running(time, failures):
    return eb.GroupedTest([time], 1, failures, replacement=True)


def check_rate(data, prior, weights, a, b, level):
    r, time = data.total_failures, data.total_time
    averaged, mixed = eb.estimate(data, prior), eb.estimate(data, prior, "hierarchical")
    posterior = oracles.gamma_weights(weights, a, b, r, time)
    assert averaged.failure_rate == approx(weights @ ((a + r) / (b + time)), rel=1e-8, abs=0)
    assert mixed.failure_rate == approx(posterior @ ((a + r) / (b + time)), rel=1e-8, abs=0)
    limit = weights @ (special.gammaincinv(a + r, level) / (b + time))
    assert averaged.limits("failure_rate", level, "upper").upper == approx(limit, rel=1e-7, abs=0)
    if (limit := mixed.limits("failure_rate", level, "upper").upper) > 1e-290:
        assert brackets(oracles.gamma_cdf(posterior, a + r, b + time), limit, level, 1e-7)
    assert max(averaged.error, mixed.error) <= 1e-8


@settings(max_examples=100)
@given(counts(1e5), times, cs, shapes, log_uniform(0.2, 20), levels)
def test_rate_with_a_hyperprior_on_b(failures, time, c, shape, a, level):
    b, weights = oracles.nodes(shape, 0, c, 1e-11 * min(c, time / (failures + 1)))
    check_rate(running(time, failures), eb.GammaPrior(a, getattr(eb, shape)(0, c)), weights, a, b, level)


@given(counts(1e5), times, cs, shapes, log_uniform(0.5, 20), levels)
def test_rate_with_a_hyperprior_on_a(failures, time, b, shape, high, level):
    a, weights = oracles.nodes(shape, 0, high, 1e-9, ratio=1.3)
    check_rate(running(time, failures), eb.GammaPrior(getattr(eb, shape)(0, high), b), weights, a, b, level)


@settings(max_examples=8)
@given(counts(1e5), times, cs, shapes)
def test_rate_with_two_hyperpriors(failures, time, c, shape):
    a, a_weights = oracles.nodes("Uniform", 0, 1, 1e-4, ratio=2.5, size=8)
    b, b_weights = oracles.nodes(shape, 0, c, 1e-9 * min(c, time / (failures + 1)), ratio=3, size=10)
    a, b = (x.ravel() for x in np.meshgrid(a, b, indexing="ij"))
    prior = eb.GammaPrior(eb.Uniform(0, 1), getattr(eb, shape)(0, c))
    check_rate(running(time, failures), prior, np.outer(a_weights, b_weights).ravel(), a, b, 0.9)


@settings(max_examples=100)
@given(counts(1e5), counts(1e6), log_uniform(1.1, 1e9), shapes, levels, st.booleans())
def test_unreliability(failures, survivors, c, shape, level, on_a):
    survivors += not failures
    if on_a:
        (a, weights), b = oracles.nodes(shape, 1, c, 0, ratio=1.3), 0.7
        prior = eb.BetaPrior(getattr(eb, shape)(1, c), b)
    else:
        a, (b, weights) = c, oracles.nodes(shape, 0, 1, 1e-9, ratio=1.4)
        prior = eb.BetaPrior(a, getattr(eb, shape)(0, 1))
    data, A, B = eb.GroupedTest([1], survivors + failures, failures), a + survivors, b + failures
    averaged, mixed = eb.estimate(data, prior), eb.estimate(data, prior, "hierarchical")
    posterior = oracles.beta_weights(weights, a, b, survivors, failures)
    # R itself is a float, so 1 − R has no digits below about 1e-16.
    assert 1 - averaged.reliability(1) == approx(weights @ (B / (A + B)), rel=1e-8, abs=5e-16)
    assert 1 - mixed.reliability(1) == approx(posterior @ (B / (A + B)), rel=1e-8, abs=5e-16)
    limit = weights @ special.betaincinv(B, A, level)
    assert 1 - averaged.limits("reliability", level, "lower", 1).lower == approx(limit, rel=1e-7, abs=5e-16)
    if (limit := 1 - mixed.limits("reliability", level, "lower", 1).lower) > 1e-13:
        assert brackets(lambda x: posterior @ special.betainc(B, A, min(x, 1)), limit, level, 1e-7 + 1e-15 / limit)


@given(counts(1e5), times, cs, methods, st.sampled_from([1, eb.Uniform(0, 1)]))
def test_limits_are_ordered_and_monotone(failures, time, c, method, a):
    def limits(failures, time):
        fit = eb.estimate(running(time, failures), eb.GammaPrior(a, eb.Uniform(0, c)), method)
        return fit.limits("failure_rate", [0.5, 0.8, 0.99])

    lower, upper = limits(failures, time)
    assert 0 <= lower[2] <= lower[1] <= lower[0] < upper[0] < upper[1] < upper[2] < np.inf
    assert (limits(failures + 1, time).upper > upper).all()
    assert (limits(failures, 2 * time).upper <= upper * (1 + 1e-7)).all()


@given(counts(1e3), times, cs, methods, log_uniform(1e-4, 1e4))
def test_rescaling_time_and_prior_together(failures, time, c, method, factor):
    def figures(unit):
        fit = eb.estimate(running(time * unit, failures), eb.GammaPrior(1, eb.Decreasing(0, c * unit)), method)
        return fit.failure_rate * unit, fit.limits("mtbf", 0.9, "lower").lower / unit

    assert figures(factor) == approx(figures(1), rel=1e-7, abs=0)


@pytest.mark.parametrize(
    "prior", [eb.GammaPrior(), eb.BetaPrior(), eb.WeibullPrior(), eb.WeibullPrior(shape=2)], ids=str
)
@settings(max_examples=15)
@given(
    st.lists(st.tuples(st.integers(1, 9), st.booleans(), st.integers(2, 30)), min_size=1, max_size=6),
    methods,
    st.randoms(),
)
def test_row_order_and_splitting_change_nothing(prior, rows, method, random):
    def figures(rows):
        fit = eb.estimate(eb.LifeTest(*zip(*rows, strict=True)), prior, method)
        return fit.reliability(5), *fit.limits("reliability", at=5)

    rows = [*rows, (3, True, 2), (10, False, 2)]
    split = [part for time, failed, count in rows for part in ((time, failed, 1), (time, failed, count - 1))]
    random.shuffle(split)
    assert figures(split) == approx(figures(rows), rel=1e-9)


def test_a_result_says_when_it_is_not_exact(monkeypatch):
    monkeypatch.setattr("ebwidgets.core.numerics.quadrature.MOST_TERMS", 10)
    fit = eb.estimate(running(1e-3, 2), eb.GammaPrior(1, eb.Uniform(0, 1e9)))
    assert any("accurate only to about" in note for note in fit.notes)
    assert "accurate only" in repr(fit.limits("mtbf"))
