"""The estimators beside scipy, SurPyval and PyMC."""

import itertools
import logging

import numpy as np
from scipy import integrate, special
from timing import Row, race, timed

import ebwidgets as eb
from ebwidgets.core.data.steps import psi, steps_of

RANDOM = np.random.default_rng()


def limits():
    engine = eb.datasets.load("engine")
    survivors = np.cumsum(engine.units[::-1])[::-1]

    def ours(c):
        fit = eb.estimate(engine, eb.BetaPrior(eb.Uniform(1, c)))
        return 1 - fit.limits("reliability", 0.95, "lower", engine.time).lower

    def peer(c):
        total = [
            integrate.dblquad(lambda b, a, s=s: special.betaincinv(a + s, b, 0.05), 1, c, 0, 1)[0] for s in survivors
        ]
        return 1 - np.array(total) / (c - 1)

    yield Row(
        "The engine's nine M-Bayesian limits, beside `dblquad`",
        *race(ours, peer, RANDOM.uniform(5, 7, 10), 1e-7),
        faster=100,
    )


def surpyval():
    import surpyval as sp

    data, times = eb.datasets.load("nist-weibull"), np.linspace(5, 1000, 200)
    records = data.time, (~data.failed).astype(int), data.count

    def curve(prior):
        return eb.estimate(data, prior, "bayes").limits("reliability", 0.9, "lower", times).lower

    def conjugate(b):
        fit = sp.Exponential.fit_bayes(*records, priors={"failure_rate": sp.Gamma.from_params([2, b])})
        return fit.cri(times, alpha_ci=0.1, bound="lower").ravel()

    def weibull(b):
        # Gamma(1, b) on the mean rate up to 500 h is Beta(b / 500, 1) on the reliability then.
        priors = sp.prior.on_quantities(
            sp.Weibull, R_at={500: sp.Beta.from_params([b / 500, 1])}, beta=sp.prior.uniform(0.5, 5)
        )
        return 1 - sp.Weibull.fit_bayes(*records, priors=priors).cri(times, alpha_ci=0.1, bound="lower").ravel()

    found = race(lambda b: curve(eb.GammaPrior(2, b)), conjugate, RANDOM.uniform(500, 900, 40), 1e-8)
    yield Row("Conjugate fit and 200-point curve, beside SurPyval", *found, faster=25)
    found = race(lambda b: 1 - curve(eb.WeibullPrior(eb.GammaPrior(1, b))), weibull, RANDOM.uniform(500, 900, 6), 0.02)
    yield Row("Uncertain Weibull shape and 200-point curve, beside SurPyval", *found, faster=100)


def wide_hyperpriors():
    """A fit and one limit, with an uncertain Weibull shape."""
    data = eb.datasets.load("nist-weibull")
    priors = {
        "uniform from 0": lambda x: eb.GammaPrior(eb.Uniform(0, 10 * x), eb.Uniform(0, 1e4 * x)),
        "log-uniform over 4 and 6 decades": lambda x: eb.GammaPrior(
            eb.LogUniform(0.01, 100 * x), eb.LogUniform(1, 1e6 * x)
        ),
    }

    def seconds(rate, method):
        return timed(lambda: eb.estimate(data, eb.WeibullPrior(rate), method).limits("reliability", 0.9, "lower", 300))[
            0
        ]

    for (name, make), method in itertools.product(priors.items(), ("e-bayes", "hierarchical")):
        scales = RANDOM.uniform(0.9, 1.1, 9)
        times = [(seconds(make(x), method), seconds(eb.GammaPrior(1, eb.Uniform(0, x)), method)) for x in scales]
        yield Row(f"Two hyperpriors, {name}, {method}, beside the default prior", *np.median(times, axis=0), within=10)


def _nuts(data, c):
    """The second of two runs with one step method, so that nothing is compiled in it."""
    import arviz
    import pymc as pm

    logging.getLogger("pymc").setLevel(logging.CRITICAL)
    with pm.Model():
        rate = pm.Beta("failure_rate", pm.Uniform("a", 0, 1), pm.Uniform("b", 1, c), initval=5e-7)
        alpha = pm.Uniform("acceleration", 100, 150)
        rates = rate * alpha ** psi(data, data.stress)
        pm.Potential(
            "likelihood", (steps_of(data).failures * pm.math.log(rates) - rates * steps_of(data).time_on_test).sum()
        )
        options = {"step": pm.NUTS(), "progressbar": False, "compute_convergence_checks": False, "cores": 1}
        pm.sample(10, tune=10, chains=1, **options)
        seconds, trace = timed(lambda: pm.sample(1000, tune=1000, chains=4, **options))
    return seconds, arviz.summary(trace, ["failure_rate", "acceleration"], round_to="none")


def pymc():
    data, c, names = eb.datasets.load("voltage"), RANDOM.uniform(40, 60), ["failure_rate", "acceleration"]

    def fit(c, method="hierarchical"):
        return eb.estimate(
            data, eb.StepStressPrior(eb.BetaPrior(eb.Uniform(0, 1), eb.Uniform(1, c)), eb.Uniform(100, 150)), method
        )

    def means(c):
        found = fit(c)
        return [found.value(name) for name in names]

    seconds, summary = _nuts(data, c)
    assert (abs(summary["mean"] - means(c)) < 5 * summary.mcse_mean).all()
    ours = np.median([timed(means, x)[0] for x in RANDOM.uniform(40, 60, 20)])
    yield Row("Step-stress posterior means, beside PyMC NUTS", ours, seconds, faster=2000)
    ours, sampled = timed(fit, c, "gibbs")
    found = sampled.diagnostics.loc[names]
    assert (abs(sampled.draws[names].mean() - means(c)) < 5 * found.mcse).all()
    yield Row(
        "One effective Gibbs draw, beside PyMC NUTS",
        ours / found.ess.min(),
        seconds / summary.ess_bulk.min(),
        faster=20,
    )
