import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import log_uniform
from pytest import approx
from scipy import optimize, stats

import ebwidgets as eb
from ebwidgets.core.decisions.plans import truth_to_pass
from ebwidgets.core.priors.conjugate import means_of

methods = st.sampled_from(["mle", "bayes", "e-bayes", "hierarchical"])
levels = st.floats(0.6, 0.99)


@settings(max_examples=40)
@given(st.floats(0.6, 0.995), levels, st.integers(0, 4), methods, st.integers(0, 12))
def test_a_unit_plan_meets_its_goal_and_one_unit_less_does_not(goal, level, failures, method, done):
    def limit(units):
        fit = eb.estimate(eb.GroupedTest([1], units + done, failures), eb.BetaPrior(), method)
        return fit.limits("reliability", level, "lower", 1).lower

    data = eb.GroupedTest([1], done) if done else None
    plan = eb.plan(eb.BetaPrior(), reliability=goal, level=level, failures=failures, method=method, data=data)
    assert not plan.units + done or limit(plan.units) >= goal
    assert plan.already_met or plan.units + done == 1 or limit(plan.units - 1) < goal


@given(log_uniform(1e3, 1e7), levels, st.integers(0, 20), methods, st.booleans())
def test_a_time_plan_meets_its_goal_and_less_does_not(goal, level, failures, method, with_data):
    prior, data = eb.GammaPrior(1, eb.Uniform(0, 300)), eb.GroupedTest([200], 1, 2, replacement=True)

    def limit(time):
        run = eb.GroupedTest([time + 200 * with_data], 1, failures + 2 * with_data, replacement=True)
        return eb.estimate(run, prior, method).limits("mtbf", level, "lower").lower

    time = eb.plan(
        prior, mtbf=goal, level=level, failures=failures, method=method, data=data if with_data else None
    ).total_time
    assert limit(time * (1 - 1e-6)) < goal <= limit(time)


@pytest.mark.parametrize("failures", [0, 2])
def test_a_weibull_plan_trades_units_for_time(failures):
    prior = eb.WeibullPrior(shape=2, reference_time=1000)
    plan = eb.plan(prior, reliability=0.95, at=500, failures=failures)
    fit = eb.estimate(eb.GroupedTest([plan.duration(10)], 10, failures), prior)
    assert fit.limits("reliability", 0.9, "lower", 500).lower == approx(0.95)
    assert plan.duration(4 + failures) == approx(2 * plan.duration(16 + failures))


def test_risks():
    plan = eb.plan(eb.BetaPrior(), reliability=0.9, failures=1)
    assert plan.pass_probability([0.9, 0.97]) == approx(stats.binom.cdf(1, plan.units, [0.1, 0.03]))
    assert eb.plan(eb.GammaPrior(), mtbf=500, failures=3, method="mle").consumer_risk == approx(0.1)
    for one in (plan, eb.plan(eb.WeibullPrior(shape=3, reference_time=9), mtbf=50, failures=2)):
        assert one.pass_probability(truth_to_pass(one, 0.9)) == approx(0.9)
    assert "39%" in repr(eb.plan(eb.BetaPrior(), reliability=0.9))


@pytest.mark.parametrize(
    ("prior", "goal"), [(eb.BetaPrior(200, 1), {"reliability": 0.9}), (eb.GammaPrior(1, 1e5), {"mtbf": 100})]
)
def test_a_goal_that_the_prior_meets_is_called_that(prior, goal):
    assert repr(eb.plan(prior, **goal)).startswith("The prior alone already meets the goal. That is no demonstration")


@pytest.mark.parametrize("method", ["mle", "e-bayes", "hierarchical"])
@pytest.mark.parametrize("counts_units", [True, False])
def test_coverage_agrees_with_a_simulation(method, counts_units):
    random, size = np.random.default_rng(7), 40_000
    if counts_units:
        prior, truth, test, outcomes = eb.BetaPrior(), 0.85, {"units": 12}, random.binomial(12, 0.15, size)
    else:
        prior, truth, test, outcomes = eb.GammaPrior(2, 900), 3e-3, {"total_time": 1000}, random.poisson(3, size)

    def run(failures):
        if counts_units:
            fit = eb.estimate(eb.GroupedTest([1], 12, failures), prior, method)
            return fit.limits("reliability", 0.9, "lower", 1).lower <= truth, fit.reliability(1) - truth
        fit = eb.estimate(eb.GroupedTest([1000], 1, failures, replacement=True), prior, method)
        return fit.limits("failure_rate", 0.9, "upper").upper >= truth, fit.failure_rate - truth

    safe, miss = np.array([run(failures) for failures in range(outcomes.max() + 1)])[outcomes].T
    exact = eb.operating_characteristics(prior, truth, **test, method=method).iloc[0]
    assert exact.coverage == approx(safe.mean(), abs=4 * 0.5 / size**0.5)
    assert exact.bias == approx(miss.mean(), abs=4 * miss.std() / size**0.5)
    assert exact.rmse == approx(np.mean(miss**2) ** 0.5, rel=0.02)


def test_classical_coverage_never_falls_short():
    found = eb.operating_characteristics(eb.BetaPrior(), np.linspace(0, 1, 101), units=300, method="mle")
    assert found.coverage.min() >= 0.9
    assert found.bias.to_numpy() == approx(0, abs=1e-12)


def test_sensitivity_is_a_table_of_estimates():
    engine = eb.datasets.load("engine")
    table = eb.sensitivity(engine, eb.BetaPrior(), values=[4, 8], at=1850)
    fit = eb.estimate(engine, eb.BetaPrior(eb.Increasing(1, 8)), "hierarchical")
    row = table.loc["limit", "hierarchical", "Increasing"]
    assert row.loc[8] == approx(fit.limits("reliability", 0.9, "lower", 1850).lower)
    assert row["range"] == approx(row.loc[8] - row.loc[4])
    assert table.attrs["verdict"].startswith("The limit depends")
    assert "hardly" in eb.sensitivity(eb.datasets.load("electronics")).attrs["verdict"]
    shapes = eb.sensitivity(engine, eb.WeibullPrior(shape=2), over="shape", values=[1, 3], at=500, methods="mle")
    assert shapes[1].iloc[1] == approx(eb.estimate(engine, method="mle").limits("reliability", 0.9, "lower", 500).lower)


@given(log_uniform(1e-3, 1e9), st.floats(0.02, 0.95), st.floats(0.7, 0.999))
def test_stated_beliefs_are_met(median, ratio, level):
    gamma = eb.GammaPrior.from_mtbf(median, median * ratio, level)
    assert stats.invgamma(gamma.a, scale=gamma.b).cdf([median, median * ratio]) == approx([0.5, 1 - level])
    middle = 1 - ratio / 10
    beta = eb.BetaPrior.from_reliability(middle, 1 - ratio / 2, level)
    assert stats.beta(beta.a, beta.b).cdf([middle, 1 - ratio / 2]) == approx([0.5, 1 - level])


def test_beta_history_maximises_the_likelihood():
    failures, units = np.array([0, 5, 1, 0, 7]), np.array([30, 40, 25, 50, 45])
    best = optimize.minimize(
        lambda x: -stats.betabinom.logpmf(units - failures, units, *np.exp(x)).sum(), [1, 0], tol=1e-10
    )
    assert means_of(eb.BetaPrior.from_history(failures, units)) == approx(np.exp(best.x), rel=1e-4)
    moments = eb.BetaPrior.from_history(failures, 50, method="moments")
    assert stats.betabinom(50, moments.b, moments.a).stats() == approx((failures.mean(), failures.var(ddof=1)))


@pytest.mark.parametrize("method", ["moments", "likelihood"])
@pytest.mark.parametrize("kind", [eb.GammaPrior, eb.BetaPrior])
@pytest.mark.parametrize("failures", [[3, 3, 4, 3], [0, 0, 0]])
def test_tests_too_alike_are_offered_pooling(kind, method, failures):
    with pytest.raises(eb.EstimationError, match=r"chance.*pool"):
        kind.from_history(failures, 100, method=method)
