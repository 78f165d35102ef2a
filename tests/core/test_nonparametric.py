import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, stats

import ebwidgets as eb
from ebwidgets.core.data.base import records_of
from ebwidgets.core.inference.nonparametric import observed_reliability


def observed(*columns, **more):
    return observed_reliability(records_of(eb.LifeTest(*columns, **more)))


@given(st.lists(st.tuples(st.integers(0, 12), st.booleans(), st.integers(1, 4)), min_size=1, max_size=15))
def test_kaplan_meier_is_scipys(rows):
    time, failed, count = np.transpose([*rows, (5, 1, 1)])
    each = stats.CensoredData.right_censored(np.repeat(time, count), np.repeat(failed == 0, count))
    found = observed(time, failed, count)
    assert found.time.tolist() == np.unique(time[failed == 1]).tolist()
    assert found.reliability == approx(stats.ecdf(each).sf.evaluate(found.time))


def test_a_unit_is_at_risk_only_once_it_has_entered():
    found = observed([12, 31, 28, 9, 30], [1, 0, 1, 0, 0], entered=[2, 20, 25, 2, 5])
    assert (found.start, found.time.tolist()) == (2, [12, 28])
    assert found.reliability == approx([1 / 2, 1 / 2 * 2 / 3])


def test_one_look_at_each_group_gives_the_isotonic_shares():
    data = eb.GroupedTest([1, 2, 3, 4, 5], [39, 53, 33, 73, 30], [0, 4, 2, 7, 5])
    found = observed_reliability(records_of(data))
    shares = optimize.isotonic_regression(data.failures / data.units, weights=data.units).x
    assert found.time.tolist() == [2, 4, 5]
    assert 1 - found.reliability == approx(shares[[1, 3, 4]], abs=1e-5)


def test_inspections_recast_period_by_period_give_the_same_points():
    whole = observed([10, 20, 20], [1, 1, 0], [2, 3, 15], last_good=[0, 10, None])
    parts = observed(
        [10, 10, 20, 20], [1, 0, 1, 0], [2, 18, 3, 15], last_good=[0, None, 10, None], entered=[0, 0, 10, 10]
    )
    assert whole.reliability == approx([0.9, 0.75])
    assert parts.reliability == approx([0.9, 0.75])


def test_many_overlapping_inspections_find_the_curve_that_made_them():
    random = np.random.default_rng(0)
    life, first, gap = 1000 * random.weibull(2, 5000), random.uniform(0, 200, 5000), random.uniform(200, 300, 5000)
    found_at = first + gap * np.ceil((life - first) / gap)
    found = observed(found_at, True, last_good=np.maximum(found_at - gap, 0))
    assert found.reliability == approx(np.exp(-((found.time / 1000) ** 2)), abs=0.04)
