"""Inspected, late-entry and accelerated data: beside SurPyval, and as the table grows."""

import tracemalloc
import warnings

import numpy as np
from timing import Row, race, timed

import ebwidgets as eb

RANDOM = np.random.default_rng()
TIMES = np.linspace(100, 1500, 200)


def _lives(rows):
    life, end = 1000 * RANDOM.weibull(2, rows), RANDOM.uniform(600, 1500, rows)
    return np.minimum(life, end), life < end


def exact(rows):
    return eb.LifeTest(*_lives(rows))


def inspected(rows):
    """Each unit has inspections of its own, so that no two rows are alike."""
    time, failed = _lives(rows)
    found = np.where(failed, time * RANDOM.uniform(1, 1.3, rows), time)
    return eb.LifeTest(found, failed, last_good=time * RANDOM.uniform(0.6, 1, rows))


def late(rows):
    time, failed = _lives(rows)
    return eb.LifeTest(time, failed, entered=time * RANDOM.uniform(0, 0.6, rows))


def _failure_curve(data):
    prior = eb.WeibullPrior(eb.GammaPrior(1, 700), reference_time=500)
    return 1 - eb.estimate(data, prior, "bayes").limits("reliability", 0.9, "lower", TIMES).lower


def censored():
    import surpyval as sp

    # Gamma(1, b) on the mean rate up to 500 h is Beta(b / 500, 1) on the reliability then.
    priors = sp.prior.on_quantities(
        sp.Weibull, R_at={500: sp.Beta.from_params([700 / 500, 1])}, beta=sp.prior.uniform(0.5, 5)
    )

    def peer(data):
        if data.last_good is None:
            fit = sp.Weibull.fit_bayes(data.time, 1 - data.failed, tl=data.entered, priors=priors)
        else:
            ends = np.column_stack([np.fmin(data.last_good, data.time), data.time])
            fit = sp.Weibull.fit_bayes(ends, np.where(data.failed, 2, 1), priors=priors)
        return 1 - fit.cri(TIMES, alpha_ci=0.1, bound="lower").ravel()

    for make in (inspected, late):
        found = race(_failure_curve, peer, [make(25) for _ in range(6)], 0.03)
        yield Row(f"Weibull fit and 200-point curve, 25 {make.__name__} rows, beside SurPyval", *found, faster=25)


def in_ovens():
    """Three temperatures and about 35 rows: each failure, and the survivors of each oven."""
    stress = np.repeat([40.0, 60, 80], [100, 20, 15])
    life = 2400 * RANDOM.weibull(1.4, len(stress)) * np.exp(0.65 * (_x(80) - _x(stress)))
    rows, count = np.unique([np.minimum(life, 5000), life < 5000, stress], axis=1, return_counts=True)
    test = eb.LifeTest(rows[0], rows[1], count)
    return eb.AcceleratedTest(test, rows[2], use_stress=10, law="arrhenius", stress_unit="°C")


def _x(celsius):
    return -1 / (8.617333262e-5 * (celsius + 273.15))


def accelerated():
    import surpyval as sp

    times = np.linspace(20_000, 100_000, 200)
    for family, fitter in ((eb.WeibullPrior, sp.WeibullAFT), (eb.LognormalPrior, sp.LogNormalAFT)):

        def ours(data, family=family):
            fit = eb.estimate(data, eb.AcceleratedPrior(family(eb.GammaPrior.jeffreys())), "bayes")
            return np.log(1 - fit.limits("reliability", 0.9, "lower", times).lower)

        def peer(data, fitter=fitter):
            test = data.test
            with warnings.catch_warnings(action="ignore"):  # That its approximation is poor.
                fit = fitter.fit_bayes(test.time, (_x(data.stress) - _x(80))[:, None], 1 - test.failed, test.count)
            return np.log(1 - fit.cri(times, np.array([_x(10) - _x(80)]), alpha_ci=0.1, bound="lower").ravel())

        # The Laplace approximation is only roughly right, so the answers are held to a factor of two.
        found = race(ours, peer, [in_ovens() for _ in range(8)], 0, np.log(2))
        tracemalloc.start()
        ours(in_ovens())
        memory = f"peak memory {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB"
        tracemalloc.stop()
        work = f"Accelerated {family.__name__} fit and 200-point curve, beside SurPyval's Laplace"
        yield Row(work, *found, faster=15, remark=memory)


def growth():
    def cost(data):
        tracemalloc.start()
        seconds, _ = timed(_failure_curve, data)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return seconds, peak / 1e6

    for make in (inspected, late):
        (few, few_peak), (many, many_peak) = cost(make(10_000)), cost(make(100_000))
        memory = f"peak memory {few_peak:.0f} MB and {many_peak:.0f} MB"
        yield Row(f"100,000 {make.__name__} rows, beside ten times 10,000", many, 10 * few, within=1.3, remark=memory)
