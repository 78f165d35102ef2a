"""What every model must do. It runs over all that are registered, and over the families from outside the package."""

import copy
import pickle

import numpy as np
import pytest
from outside import OUTSIDE_MODELS
from pytest import approx

import ebwidgets as eb
from ebwidgets.core.models.family import require_consistent
from ebwidgets.core.models.figures import EXACT_METHODS
from ebwidgets.core.models.life.model import LifeModel
from ebwidgets.core.models.registry import MODELS
from ebwidgets.core.priors.conjugate import with_settings
from ebwidgets.editing.prior_form import PriorForm

pytestmark = pytest.mark.usefixtures("outside_models")

EVERY_MODEL = [*MODELS.values(), *OUTSIDE_MODELS.values()]
FAMILIES = [model.family for model in EVERY_MODEL if isinstance(model, LifeModel)]
ROWS = [(120, 1, 1), (260, 1, 2), (300, 0, 4), (410, 1, 1), (700, 1, 1), (800, 0, 12)]
STEPS = [[410], [120, 250], [20, 75, 90]]


def cases():
    for model in EVERY_MODEL:
        priors = {"default": model.default_prior()}
        for each in model.parameters:
            priors[f"fixed {each.name}"] = with_settings(model.default_prior(), **{each.name: 1.7})
        for label, prior in priors.items():
            for method in EXACT_METHODS:
                yield pytest.param((model, prior, method), id=f"{model.name}-{label}-{method}")


@pytest.fixture(params=cases())
def case(request):
    return request.param


def fitted(case, rows=ROWS, steps=STEPS, unit=1):
    model, prior, method = case
    if model.takes_steps and not model.is_accelerated:
        times = [np.multiply(step, unit) for step in steps]
        data = eb.StepStressTest(12, [2, 3, 4], np.multiply([500, 300, 100], unit), times, use_stress=1)
    else:
        time, failed, count = np.transpose(rows)
        data = eb.LifeTest(time * unit, failed, count)
        if model.is_accelerated:
            data = eb.AcceleratedTest(data, np.where(time < 500, 3, 2), use_stress=1.8)
    return eb.estimate(data, prior, method)


def asked(model):
    return [(name, {"time": 400, "reliability": 0.9}.get(x.argument)) for name, x in model.figures.items()]


def numbers(fit):
    return fit.to_frame(at=400)[["estimate", "lower", "upper"]].to_numpy()


def test_limits_are_ordered_in_range_and_widen_with_the_level(case):
    model, fit = case[0], fitted(case)
    for name, at in asked(model):
        figure, (lower, upper) = model.figures[name], fit.limits(name, [0.5, 0.9, 0.99], at=at)
        chain = [figure.low, *lower[::-1], *upper, figure.high]
        assert chain == sorted(chain), name
        assert lower[-1] <= fit.value(name, at) <= upper[-1], name


def test_two_sided_limits_have_equal_tails(case):
    fit = fitted(case)
    for name, at in asked(case[0]):
        one_sided = fit.limits(name, 0.9, "lower", at).lower, fit.limits(name, 0.9, "upper", at).upper
        assert tuple(fit.limits(name, 0.8, at=at)) == approx(one_sided, rel=1e-6), name


def test_reliability_starts_at_one_and_falls(case):
    fit, times = fitted(case), [0, 10, 120, 400, 800]
    for curve in (fit.reliability(times), *fit.limits("reliability", at=times)):
        assert curve[0] == 1
        assert (np.diff(curve) <= 0).all()


def test_an_array_gives_what_its_elements_give(case):
    fit, times = fitted(case), [50, 400, 800]
    one_by_one = [fit.limits("reliability", at=time).lower for time in times]
    assert 1 - fit.limits("reliability", at=times).lower == approx(
        1 - np.array(one_by_one), rel=1e-4 if case[0].is_accelerated else 1e-5
    )


@pytest.mark.parametrize("name", ["weibull", "accelerated-weibull"])
def test_a_reliable_life_at_many_levels_at_once(name):
    fit = fitted((MODELS[name], MODELS[name].default_prior(), "e-bayes"))
    lower = fit.limits("reliable_life", np.linspace(0.5, 0.9, 50), "lower", 0.9).lower
    assert lower[-1] == approx(fit.limits("reliable_life", 0.9, "lower", 0.9).lower, rel=1e-4)


def test_a_reliable_life_has_the_reliability_asked_for(case):
    if "reliable_life" not in case[0].figures:
        with pytest.raises(eb.EstimationError, match="has no 'reliable_life'"):
            fitted(case).reliable_life(0.9)
        return
    fit = fitted(case)
    assert fit.reliability(fit.reliable_life(0.9)) == approx(0.9, abs=1e-6)
    life = fit.limits("reliable_life", 0.9, "lower", at=0.9).lower
    assert fit.limits("reliability", 0.9, "lower", at=life).lower == approx(0.9, abs=1e-6)


def test_the_order_of_rows_and_splitting_one_change_nothing(case):
    split = [*ROWS[:1], (260, 1, 1), (260, 1, 1), *ROWS[2:-1], (800, 0, 5), (800, 0, 7)]
    again = fitted(case, split[::-1], [step[::-1] for step in STEPS])
    assert numbers(again) == approx(numbers(fitted(case)), rel=1e-6)


def test_more_survivors_raise_the_limit(case):
    model, prior, method = case
    fit = fitted(case)
    if model.takes_steps and not model.is_accelerated:
        more = eb.estimate(eb.StepStressTest(40, [2, 3, 4], [500, 300, 100], STEPS, use_stress=1), prior, method)
    else:
        more = fitted(case, [*ROWS, (800, 0, 20)])
    assert more.limits("reliability", at=800).lower > fit.limits("reliability", at=800).lower


@pytest.mark.parametrize("model", EVERY_MODEL, ids=lambda model: model.name)
def test_the_classical_answer_does_not_depend_on_the_time_unit(model):
    hours, seconds = (fitted((model, model.default_prior(), "mle"), unit=unit) for unit in (1, 3600))
    assert tuple(seconds.limits("reliability", at=400 * 3600)) == approx(tuple(hours.limits("reliability", at=400)))


def test_it_pickles_and_copies(case):
    fit = fitted(case)
    expected = numbers(fit)
    for again in (pickle.loads(pickle.dumps(fit)), copy.deepcopy(fit), copy.copy(fit)):
        assert (again.data, again.prior, again.notes) == (fit.data, fit.prior, fit.notes)
        assert numbers(again) == approx(expected, rel=1e-12)


@pytest.mark.parametrize("model", EVERY_MODEL, ids=lambda model: model.name)
def test_its_presets_are_its_own_and_come_back_from_the_form(model):
    for prior in (model.default_prior(), *model.presets.values()):
        assert type(prior) is model.prior_type
        assert PriorForm.of(prior).prior() == prior


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.name)
def test_the_functions_of_a_family_agree_far_into_both_tails(family):
    require_consistent(family, np.array([-800.0, -60, -9, -2, 0, 1.5, 6, 40]))
