"""Priors that past tests weigh, against sums over a plain grid."""

import pickle

import numpy as np
import pytest
from scipy import special, stats

import ebwidgets as eb
from ebwidgets.core.decisions import sources
from ebwidgets.core.priors.conjugate import origin_of

PUMPS = eb.datasets.load("pumps")
HISTORIES = {
    "pumps": (PUMPS.failures, PUMPS.time),
    "two": ([1, 3], [40, 25]),
    "alike": ([40, 42, 39, 41, 38, 40], [100] * 6),
    "no failures": ([0, 0, 0], [10, 30, 20]),
}


def pooled(failures, sizes, kind=eb.GammaPrior, **ranges):
    return kind.from_history(failures, sizes, method="hierarchical", **ranges)


def grid(prior, log_evidence):
    x, w = np.polynomial.legendre.leggauss(500)
    a, b = (r.low * (r.high / r.low) ** ((x + 1) / 2) for r in (prior.a, prior.b))
    a, b = a[:, None], b[None, :]
    weights = special.softmax(log_evidence(a, b) + np.log(np.outer(w, w)))
    kept = weights > 1e-18
    return *(np.broadcast_to(each, weights.shape)[kept] for each in (a, b)), weights[kept]


def gamma_grid(prior, failures, times):
    def log_evidence(a, b):
        tests = zip(failures, times, strict=True)
        return sum(
            special.gammaln(a + r) - special.gammaln(a) + a * np.log(b) - (a + r) * np.log(b + t) for r, t in tests
        )

    return grid(prior, log_evidence)


@pytest.mark.parametrize("name", HISTORIES)
@pytest.mark.parametrize(("seen", "time"), [(0, 20), (30, 8)], ids=["agrees", "conflicts"])
def test_each_method(name, seen, time):
    failures, times = HISTORIES[name]
    prior, data = pooled(failures, times), eb.GroupedTest([time], 1, seen, replacement=True)
    a, b, weights = gamma_grid(prior, failures, times)
    bayes, e_bayes, hierarchical = (eb.estimate(data, prior, x) for x in ("bayes", "e-bayes", "hierarchical"))
    assert bayes.failure_rate == pytest.approx((weights @ a + seen) / (weights @ b + time), rel=1e-7)
    assert e_bayes.failure_rate == pytest.approx(weights @ ((a + seen) / (b + time)), rel=1e-7)
    averaged = weights @ (special.gammaincinv(a + seen, 0.9) / (b + time))
    assert e_bayes.limits("failure_rate", 0.9, "upper").upper == pytest.approx(averaged, rel=1e-6)
    a, b, weights = gamma_grid(prior, [*failures, seen], [*times, time])
    assert hierarchical.failure_rate == pytest.approx(weights @ ((a + seen) / (b + time)), rel=1e-6)
    upper = hierarchical.limits("failure_rate", 0.9, "upper").upper
    assert weights @ special.gammainc(a + seen, upper * (b + time)) == pytest.approx(0.9, abs=1e-6)


def test_pass_fail():
    failures, units = [0, 5, 1, 0, 7], [30, 40, 25, 50, 45]
    prior = pooled(failures, units, eb.BetaPrior)

    def log_evidence(a, b):
        tests = zip([*failures, 1], [*units, 20], strict=True)
        return sum(special.betaln(a + n - e, b + e) - special.betaln(a, b) for e, n in tests)

    a, b, weights = grid(prior, log_evidence)
    fit = eb.estimate(eb.PassFailTest(20, 1), prior, "hierarchical")
    assert weights @ special.betainc(a + 19, b + 1, fit.limits("reliability", 0.9, "lower").lower) == pytest.approx(0.1)


@pytest.mark.parametrize("name", HISTORIES)
def test_the_general_path_agrees_with_the_closed_form(name):
    """One failure in a very short interval is all but an exact one."""
    prior = pooled(*HISTORIES[name])
    exact, inspected = (eb.LifeTest([2, 5], [1, 0], last_good=[x, None]) for x in (2, 2 - 1e-7))
    for method in ("e-bayes", "hierarchical"):
        limits = (tuple(eb.estimate(data, prior, method).limits("mtbf")) for data in (exact, inspected))
        assert next(limits) == pytest.approx(next(limits), rel=1e-5)


@pytest.mark.parametrize("name", HISTORIES)
def test_an_uncertain_shape(name):
    prior, ages = pooled(*HISTORIES[name]), np.array([2, 3, 5, 5])
    fit = eb.estimate(eb.LifeTest(ages, [1, 1, 0, 0]), eb.WeibullPrior(prior, eb.Uniform(1, 3)), "hierarchical")
    hazard = -np.log(fit.limits("reliability", 0.9, "lower", at=2).lower)
    a, b, weights = gamma_grid(prior, *HISTORIES[name])
    below = total = 0
    for x, w in zip(*np.polynomial.legendre.leggauss(24), strict=True):
        time = 5 * np.sum((ages / 5) ** (x + 2))
        evidence = w * weights * (x + 2) ** 2 * 0.24 ** (x + 2) * a * (a + 1) * (b / (b + time)) ** a / (b + time) ** 2
        below += evidence @ special.gammainc(a + 2, hazard / (5 * 0.4 ** (x + 2)) * (b + time))
        total += evidence.sum()
    assert below / total == pytest.approx(0.9, abs=2e-6)


def test_the_default_ranges_follow_the_time_unit():
    def mtbf(scale):
        return eb.estimate(eb.GroupedTest([5 * scale], 1), pooled(PUMPS.failures, PUMPS.time * scale)).mtbf

    assert mtbf(1000) == pytest.approx(1000 * mtbf(1), rel=1e-7)


def test_each_source_is_drawn_toward_the_rest():
    prior = pooled(*HISTORIES["pumps"])
    alone, shrunk = (function(prior, origin_of(prior), 0.9) for function in (sources.alone, sources.shrunk))
    a, b, weights = gamma_grid(prior, *HISTORIES["pumps"])
    for row, (r, t) in enumerate([*zip(*HISTORIES["pumps"], strict=True), (0, 0)]):
        assert shrunk.middle[row] == pytest.approx(weights @ ((a + r) / (b + t)), rel=2e-3)
        assert weights @ special.gammainc(a + r, shrunk.upper[row] * (b + t)) == pytest.approx(0.95, abs=1e-3)
    assert alone.upper[0] == pytest.approx(stats.chi2.ppf(0.95, 12) / 2 / 94.3)


def test_it_is_not_the_prior_with_the_same_ranges(tmp_path):
    prior = pooled([1, 3], [40, 25], a=eb.Uniform(0, 5), b=30)
    assert prior != eb.GammaPrior(prior.a, prior.b)
    study = eb.Study(PUMPS, eb.WeibullPrior(prior, 1).rate, "hierarchical")
    study.save(tmp_path / "study.json")
    exec(study.to_code(), scope := {})
    copies = eb.Study.load(tmp_path / "study.json").prior, scope["prior"], pickle.loads(pickle.dumps(prior))
    assert copies == (prior,) * 3
    assert eval(repr(prior), vars(eb)) == prior


def test_a_history_with_no_failures_says_that_its_ranges_decide():
    def kinds(name):
        return {note.kind for note in eb.estimate(eb.GroupedTest([50], 1), pooled(*HISTORIES[name])).notes}

    assert "range-decides" in kinds("no failures") - kinds("two")


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ({"failures": [1], "total_time": [5]}, "One past test"),
        ({"method": "moments", "a": eb.Uniform(1, 2)}, "a applies only to"),
        ({"b": 0}, "b must be above 0"),
        ({"b": eb.Linear(0, 9, 1)}, "negative weights"),
    ],
)
def test_refusals(arguments, said):
    with pytest.raises(eb.EstimationError, match=said):
        eb.GammaPrior.from_history(**{"failures": [1, 3], "total_time": [40, 25], "method": "hierarchical"} | arguments)
