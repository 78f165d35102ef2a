"""Inspections, late entry, groups read exactly and trials with no time."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import log_uniform
from pytest import approx
from scipy import integrate, optimize, stats

import ebwidgets as eb
from ebwidgets.core.models.figures import EXACT_METHODS

PRIORS = [
    eb.GammaPrior(),
    eb.WeibullPrior(),
    eb.WeibullPrior(shape=2),
    eb.LognormalPrior(),
    eb.LognormalPrior(shape=0.7),
]
priors, methods = st.sampled_from(PRIORS), st.sampled_from(EXACT_METHODS)
failure_times = st.lists(log_uniform(20, 900), min_size=2, max_size=5, unique_by=round)
HALF_FAILED = {"time": [1000], "units": [1000], "failures": [500]}


def answer(data, prior, method):
    fit = eb.estimate(data, prior, method)
    return -np.log([fit.reliability(300), *fit.limits("reliability", at=300)])


def with_survivors(times, **more):
    return eb.LifeTest([*times, 1000], [1] * len(times) + [0], [1] * len(times) + [6], **more)


@settings(max_examples=40)
@given(failure_times, priors, methods)
def test_a_shrinking_interval_tends_to_the_exact_failure(times, prior, method):
    exact = answer(with_survivors(times), prior, method)
    for width in (1e-2, 1e-4, 1e-7, 1e-13):
        starts, ends = np.outer([1 - width / 2, 1 + width / 2], times)
        data = with_survivors(ends, last_good=[*starts, None])
        assert answer(data, prior, method) == approx(exact, rel=10 * width + 1e-5)


@settings(max_examples=20)
@given(failure_times, priors, methods)
def test_entering_at_zero_changes_nothing(times, prior, method):
    plain = with_survivors(times)
    assert with_survivors(times, entered=0, last_good=[*times, 3]) == plain
    nearly = with_survivors(times, entered=[None] * len(times) + [1e-30])
    assert answer(nearly, prior, method) == approx(answer(plain, prior, method), rel=1e-3)


@settings(max_examples=30)
@given(failure_times, priors, methods)
def test_a_watch_in_two_parts_is_one_watch(times, prior, method):
    count = len(times)
    parts = eb.LifeTest([*times, 400, 1000], [1] * count + [0, 0], [1] * count + [6, 6], entered=[0] * count + [0, 400])
    assert answer(parts, prior, method) == approx(answer(with_survivors(times), prior, method), rel=1e-5)


@given(st.integers(2, 400), st.floats(0, 0.99), st.sampled_from([PRIORS[0], PRIORS[2], PRIORS[4]]))
def test_one_group_has_clopper_pearson_limits_in_every_family(units, share, prior):
    failures = int(share * units)
    fit = eb.estimate(eb.GroupedTest([70], units, failures, failed_at="unknown"), prior, "mle")
    low, high = stats.binomtest(failures, units).proportion_ci(0.9)
    assert tuple(fit.limits("reliability", at=70)) == approx((1 - high, 1 - low), rel=1e-6)
    assert fit.reliability(70) == approx(1 - failures / units, rel=1e-7)


def test_the_classical_limits_on_groups_hold_the_truth():
    by_convention = eb.estimate(eb.GroupedTest(**HALF_FAILED), method="mle")
    lower, upper = by_convention.limits("mtbf")
    exact = eb.estimate(eb.GroupedTest(**HALF_FAILED, failed_at="unknown"), method="mle")
    assert (by_convention.mtbf, exact.mtbf) == approx((1000, 1000 / np.log(2)))
    assert (lower, upper) == approx((928.7, exact.limits("mtbf").upper), rel=1e-4)
    assert upper > exact.mtbf
    (note,) = by_convention.notes
    assert (note.kind, "1,443 h, not 1,000 h" in note, exact.notes) == ("convention", True, ())
    assert eb.estimate(eb.GroupedTest([1000], 100, 2), method="mle").notes == ()


def test_total_time_is_what_was_survived_under_watch():
    data = eb.LifeTest([100, 200, 300, 400], [1, 1, 1, 0], last_good=[0, 150, 20, 9], entered=[0, 50, 60, 100])
    assert data.total_time == 0 + 100 + 0 + 300


def test_late_entry_and_inspections_against_scipy():
    last_good, time, entered = np.array([[30, 60, 90, 75, 120], [60, 90, 120, 75, 120], [0, 40, 10, 70, 50]], float)
    count = np.array([2, 3, 2, 1, 9])

    def cost(logs):
        life = stats.lognorm(np.exp(logs[0]), scale=np.exp(logs[1]))
        chances = [*(life.sf(last_good) - life.sf(time))[:3], life.pdf(75), life.sf(120)]
        return -count @ np.log(chances / life.sf(entered))

    best = optimize.minimize(cost, [0, 4], method="Nelder-Mead", tol=1e-12)
    data = eb.LifeTest(time, [1, 1, 1, 1, 0], count, last_good=last_good, entered=entered)
    fit = eb.estimate(data, eb.LognormalPrior(), "mle")
    assert (fit.shape, fit.scale) == approx(np.exp(best.x), rel=1e-6)
    assert fit.mtbf == approx(stats.lognorm.mean(fit.shape, scale=fit.scale))


@pytest.mark.parametrize("belief", [eb.Between(1.5, 3), eb.Between(1.98, 2.02, 0.8), eb.Between(0.05, 50)])
def test_the_data_can_overrule_a_shape_that_is_probably_between(belief):
    """With Jeffreys' prior on the rate, the shape's posterior has a closed form up to a constant."""
    time = 1000 * stats.weibull_min.ppf((np.arange(3000) + 0.5) / 3000, 0.8)
    fit = eb.estimate(eb.LifeTest(time, True), eb.WeibullPrior(eb.GammaPrior.jeffreys(), belief), "bayes")
    logs, shape = np.log(time / time.max()), np.linspace(0.6, 2.2, 4001)
    deviation = np.log(belief.high / belief.low) / (2 * stats.norm.ppf((1 + belief.level) / 2))
    log_density = 3000 * np.log(shape) + shape * logs.sum() - 3000.5 * np.log(np.exp(shape[:, None] * logs).sum(axis=1))
    log_density += stats.lognorm.logpdf(shape, deviation, scale=np.sqrt(belief.low * belief.high))
    density = np.exp(log_density - log_density.max())
    assert fit.shape == approx(integrate.simpson(density * shape) / integrate.simpson(density), rel=1e-6)


def test_an_acceleration_can_be_probably_between():
    data, prior = eb.datasets.load("voltage"), eb.StepStressPrior(acceleration=eb.Between(50, 300))
    sampled = eb.estimate(data, prior, "gibbs", draws=1000)
    exact = eb.estimate(data, prior, "hierarchical").acceleration
    assert sampled.acceleration == approx(exact, abs=4 * sampled.diagnostics.mcse["acceleration"])


def test_a_profile_that_levels_off_leaves_the_shape_open_and_still_limits_the_reliability():
    fit = eb.estimate(eb.GroupedTest([100, 200], [20, 20], [2, 3]), eb.WeibullPrior(), "mle")
    assert fit.limits("shape").lower == 0
    # Through both groups the line is free, so the limit at a test time is that of its own binomial, or near it.
    assert fit.reliability([100, 200]) == approx([0.9, 0.85])
    lower = fit.limits("reliability", 0.9, "lower", at=200).lower
    drop = stats.binom.logpmf(3, 20, 0.15) - stats.binom.logpmf(3, 20, 1 - lower)
    assert drop == approx(stats.norm.ppf(0.9) ** 2 / 2, rel=1e-5)


def test_trials_need_no_time():
    fit = eb.estimate(eb.PassFailTest([10, 12]), method="mle")
    assert fit.prior == eb.BetaPrior()
    assert fit.limits("reliability", 0.9, "lower").lower == approx(0.1 ** (1 / 22))
    assert eb.estimate(eb.PassFailTest(8, 3), eb.BetaPrior(3, 1), "bayes").reliability([0, 1e9]) == approx([8 / 12] * 2)
    assert "Reliability  " in repr(fit)
    assert eb.plan(eb.BetaPrior(), reliability=0.9, at=500, method="mle", data=eb.PassFailTest(15)).units == 7


ALL_FOUND_FAILED = eb.LifeTest([168, 500], True, 3, last_good=0)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: eb.LifeTest([5, 6], True, last_good=[1, 7]), "Row 2, last good: 7 is after"),
        (lambda: eb.LifeTest([5, 6], False, entered=[1, 7]), "Row 2, entered: 7 is after"),
        (lambda: eb.LifeTest([5, 6], True, last_good=["x", -1]), "Row 1, last good: 'x' is not a number"),
        (lambda: eb.LifeTest([5, 6], True, entered=[1, 2, 3]), "entered has 3 values for 2 rows"),
        (lambda: eb.GroupedTest([5], 1, failed_at="end"), "'start' or 'unknown'"),
        (lambda: eb.PassFailTest([5, 3], [0, 4]), "Row 2, failures: 4 failures are more"),
        (lambda: eb.estimate(eb.PassFailTest(5), eb.LognormalPrior()), "have no time"),
        (lambda: eb.estimate(eb.PassFailTest(5), eb.GammaPrior()), "have no time"),
        (lambda: eb.estimate(eb.LifeTest([5, 6], False, entered=[0, 2]), eb.BetaPrior()), "Row 2 was not watched"),
        (lambda: eb.estimate(eb.GroupedTest([5], 2, 2)), "failed_at='unknown'"),
        (
            lambda: eb.estimate(ALL_FOUND_FAILED, method="mle"),
            "before its first inspection, so the likelihood has no max",
        ),
        (lambda: eb.estimate(ALL_FOUND_FAILED, eb.LognormalPrior(eb.GammaPrior.jeffreys())), "improper"),
        (lambda: eb.estimate(eb.LifeTest([9], False), eb.LognormalPrior(), "mle"), "there are no failures"),
        (lambda: eb.estimate(eb.GroupedTest([9], 20, 3), eb.WeibullPrior(), "mle"), "can have come at 9"),
        (lambda: eb.estimate(eb.GroupedTest([9, 20], 20, [5, 1]), eb.WeibullPrior(), "mle"), "no maximum"),
        (lambda: eb.estimate(eb.LifeTest([0, 9], True), eb.LognormalPrior()), "Row 1 is a failure at time 0"),
        (lambda: eb.GammaPrior(1, eb.Between(1, 2)), "Only a shape or an acceleration"),
        (lambda: eb.Between(0, 2), "above 0"),
    ],
)
def test_refusals(call, words):
    with pytest.raises((eb.DataError, eb.EstimationError), match=words):
        call()


def test_a_proper_prior_answers_where_all_failed_before_the_first_look():
    posterior = eb.estimate(ALL_FOUND_FAILED, eb.GammaPrior(2, 900), "bayes").failure_rate

    def moment(power):
        def integrand(x):
            return x ** (1 + power) * np.exp(-900 * x) * (np.expm1(-168 * x) * np.expm1(-500 * x)) ** 3

        return integrate.quad(integrand, 0, 0.1, epsabs=0, epsrel=1e-12)[0]

    assert posterior == approx(moment(1) / moment(0), rel=1e-8)


@pytest.mark.parametrize("method", ["mle", "e-bayes", "hierarchical"])
@pytest.mark.parametrize("kind", [eb.WeibullPrior, eb.LognormalPrior])
@pytest.mark.parametrize("has_data", [False, True])
def test_a_plan_that_is_run_just_meets_its_goal(kind, method, has_data):
    prior = kind(eb.GammaPrior(1, eb.Uniform(0, 4000)), 0.8, reference_time=700)
    rows = [(300, 1, 1, 100, 0), (900, 0, 8, None, 200)] if has_data else []

    def data(rows):
        time, failed, count, last_good, entered = zip(*rows, strict=True)
        return eb.LifeTest(time, failed, count, last_good=last_good, entered=entered)

    def limit(*more):
        return eb.estimate(data([*rows, *more]), prior, method).limits("reliability", 0.9, "lower", at=500).lower

    goal = {"reliability": 0.95, "at": 500, "method": method, "data": data(rows) if rows else None}
    test = eb.plan(prior, **goal)
    assert limit((test.duration(20), 0, 20, None, 0)) == approx(0.95, abs=1e-7)
    assert test.duration(test.total_time / 700) == approx(700, rel=1e-6)
    # A failure that the plan allows is counted at its worst, so a real one, found at the end, does no harm.
    run = eb.plan(prior, **goal, failures=1).duration(40)
    assert 0.95 <= limit((run, 0, 39, None, 0), (run, 1, 1, 0, 0)) < 0.955


def test_a_lognormal_plan_for_a_mean_life_has_the_stated_risk():
    test = eb.plan(eb.LognormalPrior(shape=0.5, reference_time=1000), mtbf=3000, method="mle")
    life = stats.lognorm(0.5, scale=3000 / np.exp(0.125))
    assert life.sf(test.duration(12)) ** 12 == approx(0.1, rel=1e-6)
    assert test.consumer_risk == approx(0.1, rel=1e-6)
