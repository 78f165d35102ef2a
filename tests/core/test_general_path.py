"""The path that needs only a log likelihood: against the fast path, and against scipy's own distribution."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from loglogistic import LogLogisticPrior
from oracles import log_uniform
from pytest import approx
from scipy import optimize, stats

import ebwidgets as eb
from ebwidgets.core.data.base import Records
from ebwidgets.core.inference.parameters import Parameters
from ebwidgets.core.models.families.exponential import Exponential
from ebwidgets.core.models.families.weibull import Weibull
from ebwidgets.core.models.figures import EXACT_METHODS
from ebwidgets.core.models.life.clock import ConstantStresses
from ebwidgets.core.models.life.likelihood import LifeLikelihood, ProportionalHazards

NIST = eb.datasets.load("nist-weibull")
rows = st.tuples(log_uniform(1, 1e4), st.booleans(), st.integers(1, 30), st.sampled_from([0, 0, 0.3, 0.9]))
columns = st.lists(rows, min_size=1, max_size=6).map(np.transpose)
data = columns.map(lambda columns: eb.LifeTest(*columns[:3], entered=columns[0] * columns[3]))
rates = st.sampled_from(
    [
        eb.GammaPrior(),
        eb.GammaPrior.jeffreys(),
        eb.GammaPrior(30, 1e5),
        eb.GammaPrior(2, eb.Uniform(0, 2e4)),
        eb.GammaPrior(eb.Uniform(0.5, 3), 500),
    ]
)
losses = st.sampled_from(["squared", "absolute", "entropy", "precautionary", eb.WeightedLoss(1), eb.LinexLoss(200)])


def figures(data, prior, method, loss):
    try:
        fit = eb.estimate(data, prior, method, loss)
        hazard_limits = -np.log(list(fit.limits("reliability", at=data.time.max() / 2)))
        return [fit.failure_rate, fit.shape, fit.mtbf, *hazard_limits, *fit.limits("reliable_life", 0.98, at=0.9)]
    except eb.EstimationError as error:
        return error.place.name


@settings(max_examples=80)
@given(data, rates, st.sampled_from([0.6, 3, eb.Uniform(0.5, 5)]), st.sampled_from(EXACT_METHODS), losses)
def test_the_fast_path_agrees_with_the_general_one(data, rate, shape, method, loss):
    arguments = data, eb.WeibullPrior(rate, shape), method, loss if isinstance(shape, float | int) else "squared"
    fast = figures(*arguments)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Weibull, "proportional_hazards", False)
        general = figures(*arguments)
    assert general == (fast if isinstance(fast, str) else approx(fast, rel=1e-5))


@settings(max_examples=30)
@given(data, rates, st.sampled_from(EXACT_METHODS), losses)
def test_so_does_that_of_the_exponential_model(data, rate, method, loss):
    def figures():
        fit = eb.estimate(data, rate, method, loss if data.total_failures else "squared")
        return [fit.failure_rate, *fit.limits("failure_rate")]

    fast = figures()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Weibull, "proportional_hazards", False)
        assert figures() == approx(fast, rel=1e-6)


def test_the_two_paths_agree_on_a_clock():
    records = Records.exact(np.array([900.0, 200, 40, 70]), np.array([1, 1, 1, 0], bool), np.array([1, 3, 2, 5]))
    model = Exponential(), ConstantStresses(np.array([1, 1.4, 1.9, 1.9])), records, 100.0
    log_rate, parameters = np.array([[-12.0], [-8]]), Parameters.at(coefficient=[1.1, 3.7])
    by_definition = LifeLikelihood(*model).log(log_rate, parameters)
    assert ProportionalHazards(*model).log(log_rate, parameters) == approx(by_definition, rel=1e-12)


def fisk_log_likelihood(shape, scale):
    life = stats.fisk(shape[..., None], scale=scale[..., None])
    return np.where(NIST.failed, life.logpdf(NIST.time), life.logsf(NIST.time)) @ NIST.count


@pytest.mark.usefixtures("outside_models")
def test_log_logistic_maximum_and_profile_limit():
    fit = eb.estimate(NIST, LogLogisticPrior(), "mle")
    best = optimize.minimize(
        lambda x: -fisk_log_likelihood(*np.exp(x)[:, None]).item(), [0.5, 6], method="Nelder-Mead", tol=1e-12
    )
    assert (fit.shape, fit.scale) == approx(np.exp(best.x), rel=1e-6)
    assert fit.mtbf == approx(stats.fisk.mean(fit.shape, scale=fit.scale))
    b10, shapes = fit.limits("reliable_life", 0.9, "lower", at=0.9).lower, np.linspace(1, 3, 4001)
    drop = -best.fun - fisk_log_likelihood(shapes, b10 * 9 ** (1 / shapes)).max()
    assert drop == approx(stats.norm.ppf(0.9) ** 2 / 2, rel=1e-5)


@pytest.mark.usefixtures("outside_models")
def test_log_logistic_posterior():
    """On a grid in the shape and ln R(100) whose edge is the limit, so that the sums are of smooth functions."""
    fit = eb.estimate(NIST, LogLogisticPrior(eb.GammaPrior(2, 900)), "bayes")
    limit = -np.log(fit.limits("reliability", 0.9, "lower", at=100).lower)
    nodes, weights = np.polynomial.legendre.leggauss(150)
    shape = (2.75 + 2.25 * nodes)[:, None]

    def mass(low, high):
        log_hazard = (low + high) / 2 + (high - low) / 2 * nodes
        odds = np.expm1(np.exp(log_hazard))
        scale = 100 / odds ** (1 / shape)
        rate = -stats.fisk.logsf(500, shape, scale=scale) / 500
        rate_per_log_hazard = stats.fisk.cdf(500, shape, scale=scale) * (1 + 1 / odds) * np.exp(log_hazard) / 500
        density = (
            stats.gamma.pdf(rate, 2, scale=1 / 900) * rate_per_log_hazard * np.exp(fisk_log_likelihood(shape, scale))
        )
        return weights * (density @ weights) * (high - low)

    below, above = mass(-14, np.log(limit)), mass(np.log(limit), 1)
    assert below.sum() / (below + above).sum() == approx(0.9, abs=1e-7)
    assert fit.shape == approx((below + above) @ shape.ravel() / (below + above).sum(), rel=1e-7)


@pytest.mark.usefixtures("outside_models")
def test_with_no_failures_the_classical_limit_at_the_test_time_is_the_success_run():
    prior = LogLogisticPrior(shape=3, reference_time=77)
    limits = eb.estimate(eb.GroupedTest([500], 22), prior, "mle").limits("reliability", 0.9, "lower", at=500)
    assert limits.lower == approx(0.1 ** (1 / 22), rel=1e-9)


def test_what_is_kept_between_priors_changes_no_result():
    def limit(data, a, b):
        fit = eb.estimate(data, eb.LognormalPrior(eb.GammaPrior(a, b)), "hierarchical")
        return fit.limits("reliability", 0.9, "lower", 300).lower

    def table(scale):
        return eb.LifeTest([168, 500, 1000], [1, 1, 0], [1, 3, 20], last_good=[0, 168, None], time_unit=scale)

    priors = [(1, 10), (1.1, 12), (40, 3e5), (1, eb.Uniform(0, 1e4)), (1.05, 10)]
    same = table("h")
    assert [limit(same, *prior) for prior in priors] == [limit(table(str(prior)), *prior) for prior in priors]
