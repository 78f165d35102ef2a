"""Accelerated tests: against brute force, against what must hold, and on bad input."""

import accelerated_by_hand as by_hand
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, stats

import ebwidgets as eb
from ebwidgets.core.inference import bayesian
from ebwidgets.core.models.families.weibull import Weibull
from ebwidgets.core.models.figures import EXACT_METHODS

HEAT = {"use_stress": 55, "law": "arrhenius", "stress_unit": "°C"}
OVEN = eb.AcceleratedTest(eb.GroupedTest([1000], 231), 125, **HEAT)
TIME, FAILED, COUNT = [150, 420, 700, 1000, 610, 900, 1000, 1000], [1, 1, 1, 0, 1, 1, 0, 0], [1, 2, 1, 6, 1, 1, 18, 30]
STRESS = [150] * 4 + [125] * 3 + [85]
EXACT = eb.AcceleratedTest(eb.LifeTest(TIME, FAILED, COUNT), STRESS, **HEAT)
INSPECTED = eb.AcceleratedTest(
    eb.LifeTest(TIME, FAILED, COUNT, last_good=[0, 168, 500, None, 500, None, None, None]), STRESS, **HEAT
)
LATE = eb.AcceleratedTest(eb.LifeTest(TIME, FAILED, COUNT, entered=[0, 100, 0, 300, 200, 0, 0, 500]), STRESS, **HEAT)
STEPS = eb.StepStressTest(15, [85, 125, 150], [900, 400, 150], [[610], [80, 310, 390], [12, 45, 70, 101, 140]], **HEAT)
KINDS = {"exact": EXACT, "inspected": INSPECTED, "late": LATE, "steps": STEPS}
FAMILIES = (eb.WeibullPrior, eb.LognormalPrior)
LIVES = (eb.GammaPrior(), eb.WeibullPrior(shape=2), eb.WeibullPrior(), eb.LognormalPrior(shape=0.8))
BELIEF = eb.Between(0.5, 0.9)

every_kind = pytest.mark.parametrize("data", KINDS.values(), ids=KINDS)
every_family = pytest.mark.parametrize("family", FAMILIES)


def fitted(data, life=LIVES[0], coefficient=None, method="e-bayes"):
    return eb.estimate(data, eb.AcceleratedPrior(life, coefficient), method)


def shares_failed(fit, time=20_000):
    lower, upper = fit.limits("reliability", 0.8, at=time)
    return 1 - np.array([lower, fit.reliability(time), upper])


def kinds_of(fit):
    return {note.kind for note in fit.notes}


def test_one_oven_with_no_failures():
    factor = np.exp(0.7 / 8.617333262e-5 * (1 / 328.15 - 1 / 398.15))
    fit = fitted(OVEN, coefficient=0.7, method="mle")
    assert fit.limits("failure_rate", 0.6, "upper").upper == approx(stats.chi2.ppf(0.6, 2) / (2 * 231_000 * factor))
    assert (fit.coefficient, fit.acceleration) == approx((0.7, factor))


def test_doubt_about_the_coefficient_reaches_the_limit():
    limit = fitted(OVEN, eb.GammaPrior(1, 0), BELIEF, "bayes").limits("failure_rate", 0.9, "upper").upper
    energy = stats.lognorm(np.log(0.9 / 0.5) / (2 * stats.norm.ppf(0.975)), scale=np.sqrt(0.45))
    rise = (1 / 328.15 - 1 / 398.15) / 8.617333262e-5
    assert energy.expect(lambda g: -np.expm1(-limit * 231_000 * np.exp(g * rise)), ub=3) == approx(0.9, abs=1e-6)


@every_kind
@every_family
@pytest.mark.filterwarnings("ignore:divide by zero")
def test_the_joint_posterior_against_brute_force(data, family):
    z_range = (-22, 5) if family is eb.WeibullPrior else (-7, 9)
    truth = by_hand.Model(data, family, 1000).posterior(1, 300, (0.5, 4), (0, 1.4), z_range, (250, 60, 200))
    fit = fitted(
        data, family(eb.GammaPrior(1, 300), eb.Uniform(0.5, 4), reference_time=1000), eb.Uniform(0, 1.4), "bayes"
    )
    assert shares_failed(fit) == approx([truth.share_failed(20_000, p) for p in (0.9, 0.5, 0.1)], rel=1e-4, abs=1e-13)
    assert (fit.shape, fit.coefficient) == approx((truth.mean(truth.shape), truth.mean(truth.g)), rel=1e-5)


@every_kind
@every_family
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_the_maximum_and_profile_limits_against_brute_force(data, family):
    truth, fit = by_hand.Model(data, family, 1000), fitted(data, family(), method="mle")
    assert (fit.shape, fit.coefficient) == approx(truth.maximum()[1:], rel=1e-5)
    time = fit.reliable_life(0.9)
    scores = [truth.score_of_share_failed(time, 1 - limit) for limit in fit.limits("reliability", 0.4, at=time)]
    assert scores == approx([stats.norm.ppf(0.7)] * 2, rel=1e-4)


@every_family
def test_a_profile_limit_on_the_coefficient_is_where_the_likelihood_has_dropped(family):
    truth, fit = by_hand.Model(EXACT, family, 1000), fitted(EXACT, family(), method="mle")
    for limit in fit.limits("coefficient", 0.9):
        held = fitted(EXACT, family(), limit, "mle")
        z0 = truth.standard.isf(held.reliability(1000 / np.exp(limit * truth.use)))
        drop = truth.log_likelihood(*truth.maximum()) - truth.log_likelihood(z0, held.shape, limit)
        assert drop == approx(stats.norm.ppf(0.95) ** 2 / 2, rel=1e-4)


def test_limits_on_the_coefficient_are_its_posterior_quantiles():
    def density(g):
        speeds = np.exp(g * by_hand.Model(EXACT, eb.WeibullPrior, 1).offsets)
        return np.prod(speeds ** np.multiply(FAILED, COUNT)) / (speeds * TIME @ COUNT / 1e4) ** 7

    fit = fitted(EXACT, eb.GammaPrior(1, 0), eb.Uniform(0, 3), "bayes")
    shares = [
        integrate.quad(density, 0, end)[0] / integrate.quad(density, 0, 3)[0] for end in fit.limits("coefficient")
    ]
    assert shares == approx([0.05, 0.95], rel=1e-5)
    factors = [fitted(EXACT, coefficient=end).acceleration for end in fit.limits("coefficient")]
    assert tuple(fit.limits("acceleration")) == approx(factors)


@settings(max_examples=40)
@given(
    st.sampled_from(list(KINDS.values())), st.sampled_from(LIVES), st.sampled_from(EXACT_METHODS[1:]), st.floats(0.2, 1)
)
def test_a_narrow_range_tends_to_the_known_coefficient(data, life, method, g):
    known, nearly = (fitted(data, life, x, method) for x in (g, eb.Uniform(g - 1e-6, g + 1e-6)))
    assert shares_failed(nearly)[::2] == approx(shares_failed(known)[::2], rel=1e-3, abs=1e-12)


@pytest.mark.parametrize("life", LIVES)
@pytest.mark.parametrize("method", EXACT_METHODS)
def test_a_test_at_the_use_stress_is_a_plain_test(life, method):
    plain = eb.estimate(INSPECTED.test, life, method)
    fit = fitted(eb.AcceleratedTest(INSPECTED.test, 55, **HEAT), life, 0.7, method)
    columns = ["estimate", "lower", "upper"]
    assert fit.to_frame()[columns][: len(plain.to_frame())].to_numpy() == approx(plain.to_frame()[columns].to_numpy())


@pytest.mark.parametrize("data", [EXACT, LATE, STEPS])
def test_the_fast_path_agrees_with_the_general_one(data):
    fast = shares_failed(fitted(data, eb.WeibullPrior(), BELIEF))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Weibull, "proportional_hazards", False)
        assert shares_failed(fitted(data, eb.WeibullPrior(), BELIEF)) == approx(fast, rel=1e-4)


@pytest.mark.parametrize("method", ["e-bayes", "hierarchical"])
def test_a_tiny_range_for_b_is_rightly_taken_at_one_value(method, monkeypatch):
    life = eb.WeibullPrior(eb.GammaPrior(1, eb.Uniform(0, 5)))
    quick = shares_failed(fitted(EXACT, life, BELIEF, method))
    monkeypatch.setattr(bayesian, "_IDLE_PRIOR_TIME", 0)
    in_full = shares_failed(fitted(EXACT, life, BELIEF, method))
    assert quick.tolist() != in_full.tolist()
    assert quick == approx(in_full, rel=1e-5)


def test_the_classical_answer_does_not_depend_on_the_reference_stress_or_the_unit():
    kelvin = eb.AcceleratedTest(EXACT.test, EXACT.stress + 273.15, use_stress=328.15, law="arrhenius", stress_unit="K")
    moved = eb.estimate(kelvin, eb.AcceleratedPrior(eb.WeibullPrior(), reference_stress=350), "mle")
    assert shares_failed(moved) == approx(shares_failed(fitted(EXACT, eb.WeibullPrior(), method="mle")), rel=1e-5)


def test_steps_with_a_constant_rate_have_the_papers_maximum():
    voltage = eb.datasets.load("voltage")
    paper, fit = eb.estimate(voltage, method="mle"), fitted(voltage, method="mle")
    assert (fit.coefficient, fit.acceleration, fit.mtbf) == approx((-paper.slope, paper.acceleration, paper.mtbf))
    assert tuple(fit.limits("mtbf")) == approx(tuple(paper.limits("mtbf")))


def test_the_use_stress_may_be_a_step():
    steps = eb.StepStressTest(15, [55, 125], [900, 400], [[610], [80, 310]], **HEAT)
    assert (type(eb.estimate(steps).prior), eb.estimate(steps).acceleration) == (eb.AcceleratedPrior, 1)


def test_groups_follow_their_convention_and_say_so():
    def groups(**options):
        return eb.AcceleratedTest(eb.GroupedTest([1000, 1000], 20, [3, 12], **options), [125, 150], **HEAT)

    start, unknown, replaced = (
        fitted(groups(**x), method="mle") for x in ({}, {"failed_at": "unknown"}, {"replacement": True})
    )
    ratios = [(12 / 8) / (3 / 17), np.log(8 / 20) / np.log(17 / 20), 12 / 3]
    rise = (1 / 398.15 - 1 / 423.15) / 8.617333262e-5
    assert [fit.coefficient for fit in (start, unknown, replaced)] == approx(np.log(ratios) / rise, rel=1e-6)
    assert ("convention" in kinds_of(start), "convention" in kinds_of(unknown)) == (True, False)
    assert start.limits("mtbf").upper == approx(unknown.limits("mtbf").upper)


@pytest.mark.parametrize("life", LIVES)
@pytest.mark.parametrize("coefficient", [0.7, BELIEF])
def test_the_rate_and_its_posterior_are_in_use(life, coefficient):
    fit = fitted(EXACT, life, coefficient, "bayes")
    assert fit.posterior.ppf([0.05, 0.95]) == approx(tuple(fit.limits("failure_rate")), rel=1e-4)
    assert fit.limits("failure_rate").upper == approx(
        -np.log(fit.limits("reliability", at=1000).lower) / 1000, rel=1e-4
    )
    logs = np.linspace(*np.log(fit.posterior.ppf([0.05, 0.95])), 60)
    density = fit.posterior.pdf(np.exp(logs)) * np.exp(logs)
    assert integrate.simpson(density, x=logs) == approx(0.9, rel=1e-3)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.filterwarnings("ignore:divide by zero")
def test_the_posterior_mean_of_the_rate_in_use(family):
    truth = by_hand.Model(EXACT, family, 1000).posterior(1, 300, (0.5, 4), (0, 1.4), (-12, 6), (400, 30, 50))
    hazard = -truth.standard.logsf(truth.z0 + truth.shift(truth.shape, truth.g, 1000))
    density = truth.below.derivative()(truth.z0.ravel())
    fit = fitted(EXACT, family(eb.GammaPrior(1, 300), eb.Uniform(0.5, 4)), eb.Uniform(0, 1.4), "bayes")
    assert fit.posterior.mean() == approx(np.average(hazard, weights=density) / 1000, rel=1e-4)


@pytest.mark.parametrize("method", ["mle", "e-bayes"])
def test_a_life_that_rises_with_stress_gets_a_note(method):
    backward = eb.AcceleratedTest(EXACT.test, [85] * 4 + [125] * 3 + [150], **HEAT)
    for coefficient in (None, 0.7):
        assert "life-rises" in kinds_of(fitted(backward, coefficient=coefficient, method=method))
        assert "life-rises" not in kinds_of(fitted(EXACT, coefficient=coefficient, method=method))


def test_notes_on_a_range_and_on_a_long_way_from_use():
    assert kinds_of(fitted(OVEN, coefficient=eb.Uniform(1.2, 1.6))) == {"range-decides", "extrapolation"}
    assert not kinds_of(fitted(OVEN, coefficient=BELIEF))
    assert not kinds_of(eb.estimate(eb.datasets.load("device-a"), eb.AcceleratedPrior(eb.LognormalPrior())))


@pytest.mark.parametrize("life", [life for life in LIVES if life != eb.WeibullPrior()])
@pytest.mark.parametrize(("coefficient", "stress"), [(0.7, 140), (BELIEF, 175), (None, 140)])
def test_a_plan_just_meets_its_goal_when_it_is_run(life, coefficient, stress):
    test = eb.plan(eb.AcceleratedPrior(life, coefficient), reliability=0.99999, at=20_000, data=EXACT, stress=stress)
    run = eb.LifeTest([*TIME, test.duration(500)], [*FAILED, 0], [*COUNT, 500])
    fit = eb.estimate(eb.AcceleratedTest(run, [*STRESS, stress], **HEAT), fitted(EXACT, life, coefficient).prior)
    assert 1 - fit.limits("reliability", 0.9, "lower", 20_000).lower == approx(1e-5, rel=2e-4)


def test_the_plan_for_51_fit_is_the_usual_oven():
    prior = eb.AcceleratedPrior(coefficient=0.7)
    test = eb.plan(prior, mtbf=1e9 / 51.0865, level=0.6, method="mle", stress=125, **HEAT)
    assert (test.duration(231), test.consumer_risk) == approx((1000, 0.4), rel=1e-5)
    assert "at 125 °C (such as 231 units for 1,000 each)" in repr(test)


def test_sensitivity_to_the_coefficient():
    prior = eb.AcceleratedPrior(coefficient=BELIEF)
    table = eb.sensitivity(OVEN, prior, over="coefficient", level=0.6, methods="mle")
    limits = [fitted(OVEN, coefficient=g, method="mle").limits("failure_rate", 0.6, "upper").upper for g in (0.5, 0.9)]
    assert table.loc["limit", "mle", "Fixed"][[0.5, 0.9]].tolist() == approx(limits)
    assert "depends strongly on the activation energy" in table.attrs["verdict"]


@pytest.mark.parametrize(
    ("stress", "options", "place", "words"),
    [
        ([85, 125], {"stress_unit": ""}, ("stress_unit", None), "°C or in kelvin"),
        ([85, 125], {"stress_unit": "°F"}, ("stress_unit", None), "°C or in kelvin"),
        ([85, -300], {}, ("stress", 1), "Row 2, stress: -300 °C is not above absolute zero"),
        ([85, 125], {"use_stress": -5, "stress_unit": "K"}, ("use_stress", None), "-5 K is not above absolute zero"),
        ([0, 12], {"law": "power", "stress_unit": "V"}, ("stress", 0), "Row 1, stress: 0 is not above 0"),
        ([85, None], {}, ("stress", 1), "missing"),
        ([85, 125], {"use_stress": None}, ("use_stress", None), "use stress is missing"),
        ([85, 125, 150], {}, ("", None), "3 values for 2 rows"),
    ],
)
def test_bad_stresses_are_refused_in_their_place(stress, options, place, words):
    with pytest.raises(eb.DataError, match=words) as refusal:
        eb.AcceleratedTest(eb.GroupedTest([500, 1000], 10), stress, **HEAT | options)
    assert refusal.value.place == place


AT_THE_TOP = eb.AcceleratedTest(eb.GroupedTest([1000, 1000], 50, [0, 3]), [125, 150], **HEAT)
ONE_LOOK = eb.AcceleratedTest(eb.GroupedTest([1000] * 3, 50, [2, 5, 11]), [85, 125, 150], **HEAT)


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: eb.estimate(OVEN), "With no failures, the data alone cannot tell the activation energy"),
        (lambda: eb.estimate(AT_THE_TOP), "failures at only one stress"),
        (lambda: fitted(AT_THE_TOP, coefficient=BELIEF, method="mle"), "Fix it, or use a Bayesian method"),
        (lambda: fitted(ONE_LOOK, eb.WeibullPrior(), method="mle"), "no maximum"),
        (lambda: fitted(OVEN, coefficient=67_000), "Check its unit"),
        (lambda: eb.estimate(OVEN, eb.GammaPrior()), "AcceleratedPrior"),
        (lambda: eb.estimate(OVEN, eb.BetaPrior()), "AcceleratedPrior"),
        (lambda: fitted(OVEN.test, coefficient=0.7), "needs the stresses"),
        (lambda: eb.AcceleratedPrior(eb.BetaPrior()), "life must be"),
        (lambda: eb.estimate(OVEN, eb.AcceleratedPrior(coefficient=BELIEF), loss="entropy"), "posterior medians"),
        (lambda: eb.estimate(OVEN, eb.AcceleratedPrior(coefficient=1, reference_stress=-300)), "above zero"),
        (lambda: eb.plan(eb.AcceleratedPrior(coefficient=0.7), mtbf=1e6, stress=125), "needs its use_stress"),
        (lambda: eb.plan(eb.AcceleratedPrior(), mtbf=1e6, stress=125, **HEAT), "needs the activation energy"),
        (lambda: eb.plan(eb.AcceleratedPrior(), mtbf=1e6, data=EXACT, use_stress=40), "have their own use_stress"),
        (lambda: eb.plan(eb.AcceleratedPrior(), mtbf=1e6, data=EXACT, method="mle"), "needs a known activation"),
        (lambda: eb.plan(eb.GammaPrior(), mtbf=1e6, stress=125), "only to an AcceleratedPrior"),
        (lambda: eb.plan(eb.GammaPrior(), mtbf=1e6, data=OVEN), "AcceleratedPrior"),
        (lambda: eb.operating_characteristics(eb.AcceleratedPrior(), [1e-3], total_time=1), "one stress"),
    ],
)
def test_refusals(ask, words):
    with pytest.raises(eb.EstimationError, match=words):
        ask()
