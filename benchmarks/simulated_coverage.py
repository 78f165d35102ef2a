"""How often the classical 90% lower limit on the B10 life holds, in 1,000 simulated tests, or as many as given."""

import sys
from functools import partial

import numpy as np
from scipy import optimize

import ebwidgets as eb
from ebwidgets.review.notes import quick_advice
from ebwidgets.study import state_of

UNITS, SCALE, ENERGY = 60, 1000.0, 0.7
OVENS = np.resize([85.0, 105.0, 125.0], UNITS)
SPEEDS = np.exp(ENERGY / 8.617333262e-5 * (1 / (55 + 273.15) - 1 / (OVENS + 273.15)))


def _length(hazards, failures):
    """Of a test in which so many failures are expected. `hazards` gives each unit's, for a length."""
    return optimize.brentq(lambda length: -np.expm1(-hazards(length)).sum() - failures, 1e-6, 1e5)


def inspected(random, shape, failures):
    """Four evenly spaced inspections."""
    looks = np.linspace(0, _length(lambda t: np.full(UNITS, t / SCALE) ** shape, failures), 5)
    found = np.searchsorted(looks, SCALE * random.weibull(shape, UNITS))
    failed = found < len(looks)
    return eb.LifeTest(looks[np.minimum(found, 4)], failed, last_good=np.where(failed, looks[found - 1], np.nan))


def late_entry(random, shape, failures):
    """The units come under watch at ages up to half the scale, and are all watched equally long."""
    entered = np.linspace(0, SCALE / 2, UNITS)
    before = (entered / SCALE) ** shape
    end = entered + _length(lambda t: ((entered + t) / SCALE) ** shape - before, failures)
    life = SCALE * (before + random.exponential(size=UNITS)) ** (1 / shape)
    return eb.LifeTest(np.minimum(life, end), life < end, entered=entered)


def accelerated(random, shape, failures):
    """Three ovens, stopped together. The activation energy is fitted."""
    end = _length(lambda t: (t * SPEEDS / SCALE) ** shape, failures)
    life = SCALE * random.weibull(shape, UNITS) / SPEEDS
    test = eb.LifeTest(np.minimum(life, end), life < end)
    return eb.AcceleratedTest(test, OVENS, use_stress=55, law="arrhenius", stress_unit="°C")


def coverage(make, prior, truth, runs):
    """Of the runs that give a limit, the share that hold and the share with a note on few failures."""
    held, noted = [], []
    for _ in range(runs):
        study = eb.Study(make(), prior, "mle", quantity="reliable_life")
        if study.result:
            held.append(study.result.limits("reliable_life", 0.9, "lower", 0.9).lower <= truth)
            noted.append(any(each.note.kind == "few-failures" for each in quick_advice(state_of(study).snapshot)))
    return f"{np.mean(held):.1%} of {len(held)}, {np.mean(noted):.0%} noted"


if __name__ == "__main__":
    print("| Data | Life | 2 failures | 5 | 20 |\n|---|---|---|---|---|")
    for kind in (inspected, late_entry, accelerated):
        for name, life, shape in (("Constant rate", eb.GammaPrior(), 1), ("Weibull, fitted", eb.WeibullPrior(), 2)):
            prior, truth = (
                eb.AcceleratedPrior(life) if kind is accelerated else life,
                SCALE * (-np.log(0.9)) ** (1 / shape),
            )
            makers = (partial(kind, np.random.default_rng(failures), shape, failures) for failures in (2, 5, 20))
            cells = (coverage(make, prior, truth, int((sys.argv[1:] or [1000])[0])) for make in makers)
            print("", kind.__name__, name, *cells, "", sep=" | ", flush=True)
