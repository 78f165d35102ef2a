"""The papers' closed forms, and their ordering and limit theorems."""

import mpmath as mp
from hypothesis import given
from hypothesis import strategies as st
from oracles import counts, log_uniform
from pytest import approx

import ebwidgets as eb

SHAPES = (eb.Decreasing, eb.Uniform, eb.Increasing)


def han(failures, time, method="e-bayes"):
    data = eb.GroupedTest([time], 1, failures, replacement=True)
    return [eb.estimate(data, eb.GammaPrior(1, shape(0, 1)), method).failure_rate for shape in SHAPES]


def entropy(failures, time, c):
    data, shapes = (
        eb.GroupedTest([time], 1, failures, replacement=True),
        (eb.Linear(0, c, 1), eb.Increasing(0, c), eb.Uniform(0, c)),
    )
    return [eb.estimate(data, eb.GammaPrior(eb.Uniform(0, 1), shape), loss="entropy").failure_rate for shape in shapes]


def jiang(survivors, c, level):
    fits = [eb.estimate(eb.GroupedTest([1], survivors), eb.BetaPrior(shape(1, c))) for shape in SHAPES]
    return [fit.reliability(1) for fit in fits], [fit.limits("reliability", level, "lower", 1).lower for fit in fits]


@given(counts(1e5), log_uniform(1e-3, 1e12))
def test_han_closed_forms(failures, time):
    with mp.workdps(60):
        m = mp.mpf(time)
        log = mp.log(1 + 1 / m)
        exact = [float((failures + 1) * x) for x in (2 * ((m + 1) * log - 1), log, 2 * (1 - m * log))]
    assert han(failures, time) == approx(exact, rel=1e-8, abs=0)


@given(counts(1e3), log_uniform(2, 1e6))
def test_han_order_and_limit(failures, time):
    decreasing, uniform, increasing = han(failures, time)
    assert increasing < uniform < decreasing < increasing * (1 + 1 / time)
    assert han(failures, time, "hierarchical") == approx([decreasing, uniform, increasing], rel=1 / time, abs=0)


@given(counts(1e3), log_uniform(10, 1e6), log_uniform(3, 1e4))
def test_entropy_closed_forms_order_and_limit(failures, time, c):
    with mp.workdps(60):
        n, high = mp.mpf(time), mp.mpf(c)
        log = mp.log(1 + high / n)
        forms = 2 * (high - (n + 1) * log) / (high * (high - 2)), 2 * (high - n * log) / high**2, log / high
        exact = [float((failures + 0.5) * x) for x in forms]
    linear, increasing, uniform = entropy(failures + 1, time, c)
    assert [linear, increasing, uniform] == approx(exact, rel=1e-8, abs=0)
    assert linear < increasing < uniform
    far = entropy(failures + 1, 1e5 * c, c)
    assert far[0] == approx(far[2], rel=1e-5, abs=0)


@given(st.integers(1, 1000), st.floats(1.5, 20), st.floats(0.6, 0.99))
def test_jiang_order_and_limit(survivors, c, level):
    for near, far in zip(jiang(survivors, c, level), jiang(1000 * survivors, c, level), strict=True):
        assert near[0] < near[1] < near[2]
        assert far[2] - far[0] < (near[2] - near[0]) / 1000
