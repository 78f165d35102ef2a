"""For each lesson: the figures that it gives as facts of its story, and the library's value for every other."""

import math

import numpy as np
from scipy import optimize, stats

import ebwidgets as eb
from ebwidgets.core.basics.values import arguments_of
from ebwidgets.teaching.catalogue.project import supplier

JEFFREYS = eb.GammaPrior.jeffreys()


def trials(units, failures=0, prior=None, method="mle"):
    return eb.estimate(eb.PassFailTest(units, failures), prior, method)


def running(hours, failures, prior=None, method="mle", loss="squared"):
    return eb.estimate(eb.GroupedTest([hours], 1, failures, replacement=True), prior, method, loss)


def lower(fit, quantity="reliability", at=None, level=0.9):
    return fit.limits(quantity, level, "lower", at).lower


def classical_plan(failures=0, goal=0.9, prior=None):
    return eb.plan(prior or eb.BetaPrior(), reliability=goal, failures=failures, method="mle")


def no_failures():
    return "1,000 100% 0.9 100 0.8 10% 90% 0.1 0.99 22,000", {
        "0.107": stats.binom.pmf(0, 10, 0.2),
        "0.794": lower(trials(10)),
        "21.85": math.log(0.1) / math.log(0.9),
        "22": classical_plan().units,
        "230": classical_plan(goal=0.99).units,
        "0.663": lower(trials(10, 1)),
        "10,000": eb.GroupedTest([1000], 10).total_time,
        "2.303": 1 / lower(running(1, 0), "mtbf"),
        "4,342": lower(running(10_000, 0), "mtbf"),
    }


def updating():
    good, poor = stats.binom.pmf(1, 5, [0.05, 0.3])
    batch, peak = trials(5, 1, eb.BetaPrior(9, 1), "bayes"), lambda n: (48 + 0.8 * n) / (48 + n)
    return "90% 0.7 0.95 0.75 0.05 0.25 0.3 0.9 0.8 0.1 0.98 0.85 500 100 1,400 4,600 6,000 1,800 1800 200", {
        "0.204": good,
        "0.360": poor,
        "0.153": 0.75 * good,
        "0.090": 0.25 * poor,
        "0.629": 0.75 * good / (0.75 * good + 0.25 * poor),
        "0.371": 0.25 * poor / (0.75 * good + 0.25 * poor),
        "0.867": batch.reliability(),
        "0.749": lower(batch),
        "0.416": lower(trials(5, 1)),
        "0.89": trials(50, 10, eb.BetaPrior(49, 1), "bayes").reliability(),
        "145": optimize.brentq(lambda n: peak(n) - 0.85, 5, 500) + 1,
        "2,000": running(4600, 1, eb.GammaPrior(2, 1400), "bayes").mtbf,
    }


def hyperpriors():
    def limit(a, method="e-bayes", failures=0):
        return lower(trials(20, failures, eb.BetaPrior(a, 1), method))

    chances, wide = stats.betabinom.pmf(20, 20, [1, 6], 1), eb.Uniform(1, 6)
    weights, experts = chances / chances.sum(), [trials(20, 0, eb.BetaPrior(a, 1), "bayes").posterior for a in (1, 6)]
    return "0.9 90% 0.1 100", {
        "0.896": limit(1),
        "0.915": limit(6),
        "0.891": lower(trials(20)),
        "0.906": [(limit(1) + limit(6)) / 2, limit(wide)],
        "0.048": chances[0],
        "0.231": chances[1],
        "0.171": weights[0],
        "0.829": weights[1],
        "0.912": optimize.brentq(lambda x: weights @ [each.cdf(x) for each in experts] - 0.1, 0.5, 0.99),
        "0.908": [limit(wide, "hierarchical"), limit(eb.Increasing(1, 6))],
        "0.593": limit(wide, failures=6),
        "0.590": limit(wide, "hierarchical", 6),
        "0.903": limit(eb.Decreasing(1, 6)),
        "0.960": limit(eb.Uniform(1, 100)),
    }


def losses():
    def rate(loss, hours=4000, failures=1):
        return running(hours, failures, eb.GammaPrior(1, 500), "bayes", loss).failure_rate

    upper = running(4000, 1, eb.GammaPrior(1, 500), "bayes").limits("failure_rate", 0.9, "upper").upper
    return "4,000 500 4,500 0.9 90% 100 400,000 8,760", {
        "4.44": 1e4 * rate("squared"),
        "2.22": 1e4 * rate("entropy"),
        "5.44": 1e4 * rate("precautionary"),
        "3.73": 1e4 * rate("absolute"),
        "8.65": 1e4 * upper,
        "2%": rate("precautionary", 400_000, 100) / rate("entropy", 400_000, 100) - 1,
        "7.6": 8760 * upper,
        "3.9": 8760 * rate("squared"),
    }


def coverage():
    def held(method):
        return eb.operating_characteristics(eb.BetaPrior(), [0.8], units=4, method=method).coverage[0]

    bayesian, classical = (
        [lower(trials(4, f, eb.BetaPrior(), method)) for f in range(3)] for method in ("e-bayes", "mle")
    )
    return "90% 0.8 0.2 100 0.9", {
        **dict(zip(("0.838", "0.620", "0.461", "0.562", "0.320", "0.142"), bayesian + classical, strict=True)),
        "0.410": stats.binom.pmf([0, 1], 4, 0.2),
        "0.181": stats.binom.sf(1, 4, 0.2),
        "0.590": held("e-bayes"),
        "59%": held("e-bayes"),
        "100%": held("mle"),
        "0.87": 3.5 / (3.5 + 0.5),
    }


def past_tests():
    pumps = eb.datasets.load("pumps")
    five, closer = (eb.GammaPrior.from_history([1, x, 3, 0, 7], 1000, method="moments") for x in (9, 5))

    def fleet(method):
        return eb.GammaPrior.from_history(pumps.failures, 1000 * pumps.time, method=method)

    def limit(method):
        return lower(running(2000, 0, fleet(method), "hierarchical"), "mtbf")

    return "2,000 90% 3,000 1,000 4,000 5,000 1987 1,050 21,000", {
        "350,000": 1000 * pumps.total_time,
        "364": five.b,
        "1.45": five.a,
        "640": closer.b,
        "1,260": fleet("likelihood").b,
        "868": lower(running(2000, 0), "mtbf"),
        "1,640": limit("likelihood"),
        "4,056": limit("pooled"),
        "1,747": limit("hierarchical"),
        "1,700": limit("hierarchical"),
    }


def step_stress():
    def fit(method="hierarchical", **changes):
        return eb.estimate(eb.StepStressTest(**arguments_of(test) | changes), None, method)

    def factor(**changes):
        low, high = fit(**changes).limits("mtbf")
        return high / low

    test = eb.datasets.load("voltage")
    counts = np.array([len(times) for times in test.failure_times])
    hours = [times.sum() for times in test.failure_times] + (40 - counts.cumsum()) * test.duration
    lives = hours / counts
    first, second = np.log(lives[2:] / lives[:2]) / np.log(test.stress[2:] / test.stress[:2])
    return "150,000 90% 2015 5% 100 10,000 5,000", {
        **dict(zip(("39,921", "21,810", "7,857", "3,382"), hours, strict=True)),
        **dict(zip(("4,362", "1,309", "845"), lives[1:], strict=True)),
        "12.0": -second,
        "23.3": -first,
        "430,000": lives[1] * (28 / 41) ** second,
        "16.0": -fit("mle").slope,
        "2.4": fit("mle").mtbf / 1e6,
        "166,000": fit().limits("mtbf").lower,
        "25": fit().limits("mtbf").upper / 1e6,
        "150": factor(),
        "9": factor(use_stress=36),
        "108": factor(use_stress=20),
        "29,000": fit("mle", use_stress=20).acceleration,
        "1.8": lower(fit(), "mtbf", level=0.5) / 1e6,
        "640,000": fit().mtbf,
        "233,000": fit("mle").limits("mtbf").lower,
        "102,000": fit("mle", law="exponential").limits("mtbf").lower,
        "80,000": fit(law="exponential").limits("mtbf").lower,
    }


def wear_out():
    def bearings(shape, at):
        return lower(eb.estimate(eb.LifeTest([1000], False, 6), eb.WeibullPrior(shape=shape), "mle"), at=at)

    test = eb.datasets.load("nist-weibull")
    constant, weibull = eb.estimate(test, None, "mle"), eb.estimate(test, eb.WeibullPrior(), "mle")
    return "500 180 1,000 100 0.9 10% 90% 0.1 2,000 300", {
        "63%": 1 - weibull.reliability(weibull.scale),
        "7,771": test.total_time,
        "777": constant.mtbf,
        "0.879": constant.reliability(100),
        "121": 1000 * (1 - constant.reliability(100)),
        "82": constant.reliable_life(0.9),
        "1.72": weibull.shape,
        "607": weibull.scale,
        "0.956": weibull.reliability(100),
        "44": 1000 * (1 - weibull.reliability(100)),
        "1.01": weibull.limits("shape").lower,
        "2.68": weibull.limits("shape").upper,
        "164": weibull.reliable_life(0.9),
        "0.891": lower(weibull, at=100),
        "109": 1000 * (1 - lower(weibull, at=100)),
        "0.825": bearings(1, 500),
        "0.908": bearings(2, 500),
        "0.681": [bearings(1, 1000), bearings(4, 1000)],
    }


def planning():
    plans = [classical_plan(failures) for failures in range(4)]
    passes = np.array([each.pass_probability(0.98) for each in plans])
    costs = [5000 * each.units for each in plans] + 1e6 * (1 - passes)
    return "0.9 90% 0.98 5,000 10% 0.1 0.95 1,000,000 0.92", {
        **{text: each.units for text, each in zip(("22", "38", "52", "65"), plans, strict=True)},
        **dict(zip(("0.641", "0.824", "0.914", "0.959"), passes, strict=True)),
        "469,000": costs[0],
        "366,000": costs[[1, 3]],
        "346,000": costs[2],
        "0.104": stats.binom.cdf(1, 37, 0.1),
        "0.095": plans[1].consumer_risk,
        "32%": plans[0].pass_probability(0.95),
        "0.867": classical_plan(2, prior=eb.BetaPrior(49, 1)).assurance,
        "39%": eb.plan(eb.BetaPrior(), reliability=0.9).consumer_risk,
        "2.303": eb.plan(eb.GammaPrior(), mtbf=1, method="mle").total_time,
        "150,000": 5000 * (plans[2].units - plans[0].units),
        "36%": 1 - passes[0],
        "9%": 1 - passes[2],
    }


def censoring():
    def mtbf(data):
        return eb.estimate(data, None, "mle").mtbf

    ages, cracks = [400, 900, 1200, 1500, 2000], eb.datasets.load("turbine-cracks")
    as_found = eb.LifeTest(cracks.time, cracks.failed, cracks.count)
    right, late = (eb.estimate(data, eb.WeibullPrior(), "mle") for data in (cracks, as_found))
    return "90% 550 400 900 1,500 10% 390 300 600", {
        "167": cracks.total_units,
        "6,000": sum(ages),
        "3,000": mtbf(eb.LifeTest(ages, [1, 1, 0, 0, 0])),
        "1,200": mtbf(eb.LifeTest(ages, True)),
        "650": mtbf(eb.LifeTest(ages[:2], True)),
        "0.693": math.log(2),
        "1,443": mtbf(eb.GroupedTest([1000], 20, 10, failed_at="unknown")),
        "2,000": mtbf(eb.LifeTest([1000, 1000], [1, 0], 10)),
        "1,000": mtbf(eb.GroupedTest([1000], 20, 10)),
        "479": right.reliable_life(0.9),
        "394": lower(right, "reliable_life", 0.9),
        "648": late.reliable_life(0.9),
        "558": lower(late, "reliable_life", 0.9),
    }


def acceleration():
    def fit(energy, hours=1000):
        oven = eb.AcceleratedTest(eb.GroupedTest([hours], 231), 125, use_stress=55, law="arrhenius", stress_unit="°C")
        return eb.estimate(oven, eb.AcceleratedPrior(eb.GammaPrior(1, 0), energy), "bayes")

    def fits(energy, hours=1000, level=0.9):
        return 1e9 * fit(energy, hours).limits("failure_rate", level, "upper").upper

    device = eb.estimate(eb.datasets.load("device-a"), eb.AcceleratedPrior(eb.LognormalPrior()), "mle")
    return "150 90% 231 125 1,000 273.15 0.7 328.15 398.15 231,000 0.5 0.9 60% 95% 1,250 1990 250", {
        "11,605": 1 / 8.617333262e-5,
        "2.303": math.log(10),
        "4.352": math.log(fit(0.7).acceleration),
        "77.6": fit(0.7).acceleration,
        "17.9": 0.231 * fit(0.7).acceleration,
        "128.4": fits(0.7),
        "22.4": fit(0.5).acceleration,
        "446": fits(0.5),
        "37.1": fits(0.9),
        "51.1": fits(0.7, level=0.6),
        "187": fits(eb.Between(0.5, 0.9)),
        "149": fits(eb.Between(0.5, 0.9), 1250),
        "165": device.data.total_units,
        "0.63": device.coefficient,
        "0.50": device.limits("coefficient").lower,
        "0.79": device.limits("coefficient").upper,
    }


def several_studies():
    def tested(failures, hours=20_000):
        return running(hours, failures, JEFFREYS, "bayes")

    def year(fit):
        return eb.forecast(fit, 1000, counts=40, replacement=True)

    old, new, controller = tested(9), tested(3), tested(1, 60_000)
    skid, mean = eb.series(controller, eb.parallel(new, new)), eb.series(new).reliability
    return "1,000 0.85 90% 20,000 60,000 9.5 3.5 1.5 40,000 95% 200,000", {
        "96%": eb.compare(old, new).probability,
        "0.10": eb.compare(old, new).limits().lower,
        "0.94": eb.compare(old, new).limits().upper,
        "84%": eb.compare(new, tested(1)).probability,
        "0.839": new.reliability(1000),
        "0.843": mean(1000),
        "0.716": mean(2000),
        "0.976": eb.series(controller).reliability(1000),
        "0.822": eb.series(controller, new).reliability(1000),
        "0.0246": (1 - mean(1000)) ** 2,
        "0.0303": 1 - eb.parallel(new, new).reliability(1000),
        "0.946": skid.reliability(1000),
        "0.901": lower(skid, at=1000),
        "0.735": lower(eb.series(controller, eb.parallel(old, old)), at=1000),
        "16": year(new).limits(0.95, "upper").upper,
        "12": [stats.poisson.ppf(0.95, year(new).mean), year(tested(35, 200_000)).limits(0.95, "upper").upper],
        "88%": year(new).cdf(12),
        "61%": year(new).cdf(7),
    }


def project():
    data = supplier("B")
    constant, weibull, lognormal = (eb.estimate(data, x, "mle") for x in (None, eb.WeibullPrior(), eb.LognormalPrior()))
    pessimistic = eb.estimate(eb.LifeTest(data.time, data.time < 3000), eb.WeibullPrior(), "mle")
    return "1,000 90% 3,000 0.9 1,740 1740 1000 95% 2,000", {
        "13,306": data.time[data.failed].sum(),
        "2,350": data.time[~data.failed & (data.time < 3000)].sum(),
        "33,656": data.total_time,
        "5,609": constant.mtbf,
        "591": constant.reliable_life(0.9),
        "1,290": data.time[data.failed].min(),
        "3.54": weibull.shape,
        "3,333": weibull.scale,
        "0.1054": -math.log(0.9),
        "1,770": weibull.reliable_life(0.9),
        "1,230": lower(weibull, "reliable_life", 0.9),
        "230": round(lower(weibull, "reliable_life", 0.9), -1) - 1000,
        "336": lower(constant, "reliable_life", 0.9),
        "1,056": lower(weibull, "reliable_life", 0.9, 0.95),
        "1,300": lower(lognormal, "reliable_life", 0.9),
        "800": lower(pessimistic, "reliable_life", 0.9),
    }


LESSONS = (no_failures, updating, hyperpriors, losses, coverage, past_tests, step_stress, wear_out, planning)
LESSONS += (censoring, acceleration, several_studies, project)
