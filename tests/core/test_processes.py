"""A fleet's estimates can be spread over processes."""

import copy
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import pytest

import ebwidgets as eb

FLEET = [
    (eb.datasets.load("engine"), eb.BetaPrior.from_reliability(0.95, 0.8), "hierarchical"),
    (eb.datasets.load("electronics"), eb.GammaPrior(), "e-bayes"),
    (eb.datasets.load("nist-weibull"), eb.WeibullPrior(), "mle"),
    (eb.LifeTest.type_ii([95, 210, 330], 12), eb.WeibullPrior(), "e-bayes"),
    (eb.datasets.load("voltage"), eb.StepStressPrior(), "hierarchical"),
]


def test_a_process_pool():
    sample = partial(eb.estimate, eb.datasets.load("voltage"), method="gibbs", draws=100)
    plan = partial(eb.plan, eb.WeibullPrior(shape=2), reliability=0.95, at=1000)
    # A spawned worker shares no memory with this process, as on another machine.
    with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("spawn")) as pool:
        fits = list(pool.map(eb.estimate, *zip(*FLEET, strict=True)))
        assert list(pool.map(repr, fits)) == [repr(eb.estimate(*arguments)) for arguments in FLEET]
        assert pool.submit(sample).result().draws.equals(sample().draws)
        assert pool.submit(plan).result().classical.duration(5) == plan().classical.duration(5)
        with pytest.raises(eb.EstimationError, match="no failures") as raised:
            pool.submit(eb.estimate, eb.LifeTest([9], False), eb.WeibullPrior(), "mle").result()
    assert raised.value.place.name == "method"
    assert "from_reliability" in eb.Study(fits[0].data, fits[0].prior).to_code()


@pytest.mark.parametrize("again", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x, 4))])
def test_what_an_estimate_gives_copies_too(again):
    fit = eb.estimate(*FLEET[3])
    assert again(fit.limits("mtbf")) == fit.limits("mtbf")
    assert again(fit.posterior).ppf(0.9) == fit.posterior.ppf(0.9)
    with pytest.raises(ValueError, match="read-only"):
        again(fit.data).time[0] = 1
    with pytest.raises(ValueError, match="read-only"):
        again(eb.datasets.load("voltage")).failure_times[0][0] = 1
