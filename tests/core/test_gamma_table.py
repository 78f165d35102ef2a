"""The tabled gamma cdf agrees with scipy's, and so do the quantiles that use it."""

import numpy as np
import pytest
from scipy import special, stats

import ebwidgets as eb
from ebwidgets.core.numerics import distributions
from ebwidgets.core.numerics.gamma_table import is_worth_a_table, table_of


@pytest.mark.parametrize("shapes", [[0.5], [1.0, 3.9], [4.1, 40.0, 1e4]])
def test_the_table_is_within_its_bound(shapes):
    shape = np.array(shapes)[:, None]
    y = np.log(special.gammaincinv(shape, np.random.default_rng(1).uniform(size=20_000)))
    cdf, density = table_of(shape).cdf_and_density(y)
    assert cdf == pytest.approx(special.gammainc(shape, np.exp(y)), rel=0, abs=1e-9)
    assert density == pytest.approx(stats.loggamma.pdf(y, shape), rel=2e-3, abs=1e-5)


def test_beyond_its_ends_the_cdf_is_0_and_1():
    cdf, _ = table_of(np.array([3.0])).cdf_and_density(np.array([-np.inf, -700, 700, np.inf]))
    assert cdf == pytest.approx([0, 0, 1, 1], abs=2e-12)


def test_no_table_is_made_for_a_tiny_shape_or_few_points():
    assert [is_worth_a_table(np.array([shape]), points) for shape, points in ((0.1, 10**6), (2, 99), (2, 10**4))] == [
        False,
        False,
        True,
    ]


@pytest.mark.parametrize("method", ["e-bayes", "hierarchical"])
def test_a_limit_is_the_same_with_and_without_it(method, monkeypatch):
    prior = eb.WeibullPrior(eb.GammaPrior(eb.LogUniform(0.01, 100), eb.LogUniform(1, 1e6)))

    def limits():
        return eb.estimate(eb.datasets.load("nist-weibull"), prior, method).limits("failure_rate", 0.999)

    tabled = limits()
    monkeypatch.setattr(distributions, "is_worth_a_table", lambda shape, points: False)
    assert tuple(tabled) == pytest.approx(tuple(limits()), rel=5e-8)
