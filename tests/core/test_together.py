"""Comparisons, systems, forecasts and assurance, against closed forms, plain sums and simulation."""

import pickle

import numpy as np
import pytest
from scipy import integrate, signal, special, stats

import ebwidgets as eb

JEFFREYS = eb.GammaPrior.jeffreys()
WORN = eb.LifeTest([569, 858, 495, 762, 450, 690, 1900], [1, 1, 1, 1, 0, 0, 0], [1, 1, 1, 1, 300, 150, 60])
OVEN = eb.AcceleratedTest(WORN, [90, 90, 120, 120, 90, 120, 90], use_stress=60)


def rate(failures, time, prior=JEFFREYS, unit="h"):
    return eb.estimate(eb.GroupedTest([time], 1, failures, replacement=True, time_unit=unit), prior, "bayes")


def trials(units, failures):
    return eb.estimate(eb.PassFailTest(units, failures), eb.BetaPrior(1, 1), "bayes")


EVERY_MODEL = {
    "pass/fail": (eb.datasets.load("engine"), eb.BetaPrior()),
    "pass/fail with failures": (eb.datasets.load("electronics"), eb.BetaPrior()),
    "exponential": (WORN, eb.GammaPrior(eb.Uniform(0, 2), eb.Uniform(0, 9e4))),
    "pooled": (WORN, eb.GammaPrior.from_history([1, 6], [2e5, 1e5], method="hierarchical")),
    "known shape": (WORN, eb.WeibullPrior(JEFFREYS, 2)),
    "Weibull": (WORN, eb.WeibullPrior()),
    "known sigma": (WORN, eb.LognormalPrior(JEFFREYS, 1)),
    "lognormal": (WORN, eb.LognormalPrior(JEFFREYS)),
    "known coefficient": (OVEN, eb.AcceleratedPrior(eb.WeibullPrior(JEFFREYS), 2)),
    "both uncertain": (OVEN, eb.AcceleratedPrior(eb.WeibullPrior(JEFFREYS), eb.Between(1, 3))),
    "step stress": (eb.datasets.load("voltage"), eb.StepStressPrior()),
}


@pytest.mark.parametrize("name", EVERY_MODEL)
def test_every_model_joins_with_its_own_posterior(name):
    fit, levels = eb.estimate(*EVERY_MODEL[name], "hierarchical"), [0.6, 0.9, 0.99]
    own, joined = (1 - x.limits("reliability", levels, "lower", 800).lower for x in (fit, eb.series(fit)))
    assert joined == pytest.approx(own, rel=3e-4)
    assert eb.compare(fit, fit, 800).probability == pytest.approx(0.5, abs=1e-6)
    assert eb.forecast(fit, 800, counts=50).mean == pytest.approx(50 * (1 - eb.series(fit).reliability(800)), rel=2e-4)
    # In a vast fleet the share that fails is the risk itself.
    assert eb.forecast(fit, 800, counts=1e11).limits(0.9, "upper").upper / 1e11 == pytest.approx(own[1], rel=1e-3)
    assert pickle.loads(pickle.dumps(eb.forecast(fit, 800, counts=50))).mean > 0


def test_a_sampled_posterior_joins():
    exact, sampled = (eb.estimate(eb.datasets.load("voltage"), method=x) for x in ("hierarchical", "gibbs"))
    assert eb.compare(exact, sampled).probability == pytest.approx(0.5, abs=0.02)


@pytest.mark.parametrize(("first", "second"), [(0, 0), (2, 9), (5000, 0), (0, 5000), (300, 310)])
def test_the_ratio_of_two_rates_is_an_f_variable(first, second):
    found = eb.compare(rate(first, 900 * first + 500), rate(second, 1000 * second + 700))
    means = (first + 0.5) / (900 * first + 500), (second + 0.5) / (1000 * second + 700)
    ratio = stats.f(2 * second + 1, 2 * first + 1, scale=means[1] / means[0])
    assert found.probability == pytest.approx(ratio.cdf(1), abs=1e-5)
    assert tuple(found.limits(0.98)) == pytest.approx(ratio.interval(0.98), rel=1e-4)


def test_a_prior_whose_shape_reaches_zero():
    """Most of such a posterior's risk is too small for 1 − R to hold."""
    first, second = (eb.estimate(eb.PassFailTest(units), eb.BetaPrior(2, eb.Uniform(0, 1))) for units in (10, 40))
    rng, size = np.random.default_rng(0), 1_000_000

    def log_odds(units):
        b = rng.random(size)
        return np.log(rng.gamma(b + 1)) + np.log(rng.random(size)) / b - np.log(rng.gamma(units + 2, size=size))

    assert eb.compare(first, second).probability == pytest.approx(np.mean(log_odds(40) < log_odds(10)), abs=2e-3)


@pytest.mark.parametrize("count", [2, 5, 20])
def test_rates_in_series_add_up_to_a_gamma(count):
    failures = np.arange(count) % 3 // 2
    system, total = eb.series(*(rate(r, 5e4) for r in failures)), stats.gamma(np.sum(failures + 0.5), scale=100 / 5e4)
    assert system.reliability(100) == pytest.approx((1 + 100 / 5e4) ** -np.sum(failures + 0.5), abs=1e-7)
    limits = system.limits("reliability", [0.8, 0.98], at=100)
    assert 1 - limits.lower == pytest.approx(-np.expm1(-total.ppf([0.9, 0.99])), rel=2e-3)
    assert 1 - limits.upper == pytest.approx(-np.expm1(-total.ppf([0.1, 0.01])), rel=2e-3)
    assert limits.error < 2e-3
    assert (system.limits("reliability", [0.8, 0.98], at=100).lower == limits.lower).all()


def test_uniform_risks_in_parallel_multiply():
    """With no survivors and one failure more than the prior's none, a risk's log is exponential."""
    parts = [eb.estimate(eb.PassFailTest(1, 1), eb.BetaPrior(1, 1), "bayes") for _ in range(6)]
    lower = eb.parallel(*parts).limits("reliability", 0.9, "lower").lower
    assert 1 - lower == pytest.approx(np.exp(-stats.gamma.ppf(0.1, 6, scale=0.5)), rel=2e-3)


@pytest.mark.parametrize("count", [3, 20])
def test_two_strings_of_the_same_designs_share_their_doubt(count):
    string = eb.series(*(rate(1, 3e4) for _ in range(count)))
    once, twice = ((1 + n * 100 / 3e4) ** (-1.5 * count) for n in (1, 2))
    system = eb.parallel(string, string)
    assert 1 - system.reliability(100) == pytest.approx(1 - 2 * once + twice, rel=1e-3)
    risk = -np.expm1(-stats.gamma.ppf(0.9, 1.5 * count, scale=100 / 3e4))
    assert 1 - system.limits("reliability", 0.9, "lower", 100).lower == pytest.approx(risk**2, rel=2e-3)


@pytest.mark.parametrize(("k", "n"), [(1, 4), (3, 4), (50, 60), (2, 60)])
def test_k_of_n_of_one_design_is_beta_binomial(k, n):
    risk = 1 - eb.k_of_n(k, *[trials(6, 3)] * n).reliability()
    assert risk == pytest.approx(stats.betabinom.cdf(k - 1, n, 4, 4), rel=1e-3)


def test_a_nested_system_against_simulation():
    pump, valve, seal, rng = rate(1, 900), rate(0, 2000), trials(30, 1), np.random.default_rng(0)
    system = eb.series(eb.k_of_n(2, pump, pump, valve), eb.parallel(seal, valve))
    p, v = (np.exp(-100 * rng.gamma(a, 1 / b, 2_000_000)) for a, b in ((1.5, 900), (0.5, 2000)))
    whole = (p * p + 2 * p * (1 - p) * v) * (1 - (1 - rng.beta(30, 2, len(p))) * (1 - v))
    assert 1 - system.reliability([0, 100])[1] == pytest.approx(1 - whole.mean(), rel=4e-3)
    lower = system.limits("reliability", 0.9, "lower", [0, 100]).lower
    assert 1 - lower == pytest.approx([0, 1 - np.quantile(whole, 0.1)], rel=5e-3)


def count_cdf(chances, counts):
    mass = np.ones(1)
    for chance, count in zip(chances, counts, strict=True):
        mass = signal.convolve(mass, stats.binom.pmf(np.arange(count + 1), count, chance))
    return mass.cumsum()


@pytest.mark.parametrize(
    ("ages", "counts"),
    [
        ([0], [400]),
        ([0, 500, 1900], [300, 150, 60]),
        ([10, 9000, 14_000], [1000, 2, 1]),
        ([10, 20_000], [200, 200]),
        (np.linspace(0, 12_000, 100), [2] * 100),
    ],
    ids=["new", "mixed", "a few very old", "half sure to fail", "many ages"],
)
def test_a_forecast_against_plain_convolution(ages, counts):
    fit = eb.estimate(WORN, eb.WeibullPrior(JEFFREYS, 4, reference_time=1), "bayes")
    exposure, scores = WORN.count @ WORN.time**4, np.linspace(-5.5, 5.5, 111)
    gained = (np.add(ages, 900.0)) ** 4 - np.power(ages, 4.0)
    chances = -np.expm1(-np.outer(stats.gamma.ppf(special.ndtr(scores), 4.5) / exposure, gained))
    weights = special.softmax(-(scores**2) / 2)
    cdf = weights @ [count_cdf(each, counts) for each in chances]
    found, ends = eb.forecast(fit, 900, ages=ages, counts=counts), np.searchsorted(cdf, [0.05, 0.5, 0.95])
    assert found.mean == pytest.approx(weights @ chances @ counts, rel=1e-5)
    assert found.cdf([0, *ends]) == pytest.approx(cdf[[0, *ends]], abs=1e-4)
    assert tuple(found.limits()) == (ends[0], ends[2])


@pytest.mark.parametrize(("failures", "units"), [(0, 3), (2, 400), (7, 1e6), (5000, 1e4)])
def test_with_replacement_the_count_is_negative_binomial(failures, units):
    found = eb.forecast(rate(failures, 8000), 50, counts=units, replacement=True)
    count = stats.nbinom(failures + 0.5, 8000 / (8000 + 50 * units))
    assert found.mean == pytest.approx(count.mean(), rel=1e-5)
    assert tuple(found.limits(0.98)) == pytest.approx(count.interval(0.98), rel=2e-5)
    assert found.cdf([-1, count.median() + 0.5]) == pytest.approx([0, count.cdf(count.median())], abs=2e-5)


def test_a_classical_forecast_is_binomial_and_says_that_it_is_too_narrow():
    fit = eb.estimate(WORN, method="mle")
    found = eb.forecast(fit, 2000)
    assert tuple(found.limits()) == stats.binom(510, 1 - fit.reliability(2000)).interval(0.9)
    assert {"plug-in", "extrapolation"} <= {note.kind for note in found.notes}
    assert tuple(eb.forecast(eb.estimate(eb.GroupedTest([9], 5), method="mle"), 5).limits()) == (0, 0)


def test_limits_hold_as_often_as_they_say_when_the_truth_comes_from_the_prior():
    """A count is whole, so its limit holds at least that often: as often as the cdf at the limit says."""
    rng, runs, prior = np.random.default_rng(17), 400, eb.GammaPrior(2, 3000)
    system_holds, forecast_holds, claimed = [], [], []
    for _ in range(runs):
        pump, valve, seal = *rng.gamma(2, 1 / 3000, 2), rng.beta(30, 2)
        pumps, valves = (rate(rng.poisson(x * 2500), 2500, prior) for x in (pump, valve))
        seals = eb.estimate(eb.PassFailTest(20, rng.binomial(20, 1 - seal)), eb.BetaPrior(30, 2), "bayes")
        truth = (1 - np.expm1(-300 * pump) ** 2) * np.exp(-300 * valve) * seal
        system = eb.series(eb.parallel(pumps, pumps), valves, seals)
        system_holds.append(system.limits("reliability", 0.9, "lower", 300).lower <= truth)
        predicted = eb.forecast(pumps, 300, counts=2000)
        spares = predicted.limits(0.9, "upper").upper
        forecast_holds.append(rng.binomial(2000, -np.expm1(-300 * pump)) <= spares)
        claimed.append(predicted.cdf(spares))
    margin = 2.6 * np.sqrt(0.09 / runs)
    assert np.mean(system_holds) == pytest.approx(0.9, abs=margin)
    assert np.mean(forecast_holds) == pytest.approx(0.9, abs=margin)
    assert 0.9 <= min(claimed) <= max(claimed) < 0.903


@pytest.mark.parametrize("failures", [0, 3])
def test_assurance(failures):
    timed = eb.plan(eb.GammaPrior(2, 1400), mtbf=1000, failures=failures, method="bayes", data=rate(1, 900).data)
    assert timed.assurance == pytest.approx(stats.nbinom.cdf(failures, 3, 2300 / (2300 + timed.total_time)), rel=1e-5)
    counted = eb.plan(eb.BetaPrior(8, 1), reliability=0.9, failures=failures, method="mle")
    assert counted.assurance == pytest.approx(stats.betabinom.cdf(failures, counted.units, 1, 8), rel=1e-5)
    assert eb.plan(JEFFREYS, mtbf=1000, failures=failures).assurance is None


def test_assurance_with_a_shape_and_in_an_oven():
    life = eb.WeibullPrior(eb.GammaPrior(2, 5e4), 2, reference_time=1000)
    for prior, oven in ((life, {}), (eb.AcceleratedPrior(life, 2), {"stress": 20, "use_stress": 10})):
        test = eb.plan(prior, reliability=0.99, at=500 * (1 + 3 * bool(oven)), method="bayes", **oven)
        assert test.assurance == pytest.approx((5e4 / (5e4 + test.total_time)) ** 2, rel=1e-5)
    test = eb.plan(eb.AcceleratedPrior(JEFFREYS, 2), mtbf=1e6, method="bayes", data=OVEN, stress=150)
    posterior = eb.estimate(OVEN, eb.AcceleratedPrior(JEFFREYS, 2), "bayes").posterior
    passing = integrate.quad(lambda p: test.pass_probability(1 / posterior.ppf(p)), 0, 1)[0]
    assert test.assurance == pytest.approx(passing, rel=1e-4)


ENGINE = eb.estimate(eb.datasets.load("engine"), eb.BetaPrior())
CLASSICAL = eb.estimate(WORN, method="mle")


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: eb.compare(rate(1, 9), CLASSICAL), "The second is a maximum.*GammaPrior.jeffreys"),
        (lambda: eb.compare(rate(1, 9), rate(1, 9, unit="km")), "The first is in h, and The second is in km"),
        (lambda: eb.compare(rate(1, 9), ENGINE), "depend on the time"),
        (lambda: eb.compare(rate(1, 9), trials(5, 0)), "depend on the time"),
        (lambda: eb.compare(rate(1, 9), ENGINE, 5000), "The second: No unit was tested to 5,000 h"),
        (lambda: eb.compare(eb.Study(), ENGINE), "study's result"),
        (lambda: eb.series(ENGINE, eb.parallel(rate(1, 9, unit="km"))), "Part 1 is in h, and Part 2 is in km"),
        (lambda: eb.series(ENGINE, CLASSICAL), "Part 2 is a maximum"),
        (lambda: eb.series(), "at least one part"),
        (lambda: eb.series([ENGINE]), "argument of its own"),
        (lambda: eb.k_of_n(3, ENGINE, ENGINE), "k is 3, but the system has only 2 parts"),
        (lambda: eb.k_of_n(0, ENGINE), "k must be a whole number"),
        (lambda: eb.series(ENGINE).reliability(), "needs a time"),
        (lambda: eb.series(ENGINE).reliability(-1), "0 or more"),
        (lambda: eb.series(ENGINE).limits("mtbf"), "must be one of 'reliability'"),
        (lambda: eb.forecast(ENGINE, 5000, counts=9), "cannot extrapolate"),
        (lambda: eb.forecast(ENGINE, 100), "only for new ones"),
        (lambda: eb.forecast(CLASSICAL, 0), "horizon must be above 0"),
        (lambda: eb.forecast(eb.estimate(WORN, eb.WeibullPrior()), 9, replacement=True), "only for a constant rate"),
        (lambda: eb.forecast(eb.estimate(*EVERY_MODEL["known coefficient"]), 9), "not the units in service"),
        (lambda: eb.forecast(eb.estimate(eb.LifeTest([5], [1])), 9), "No unit in the data is still working"),
        (lambda: eb.forecast(CLASSICAL, 9, ages=[1, 2], counts=[1, 0.5]), "Row 2, counts"),
        (lambda: eb.forecast(CLASSICAL, 9, ages=[1, 2, 3], counts=[1, 2]), "2 values for 3 rows"),
    ],
)
def test_refusals(call, said):
    with pytest.raises((eb.EstimationError, eb.DataError), match=f"(?i){said}"):
        call()
