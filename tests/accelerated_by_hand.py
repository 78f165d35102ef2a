"""Accelerated tests by brute force on scipy's distributions. It shares no code with the package."""

import numpy as np
from scipy import interpolate, optimize, stats

import ebwidgets as eb

STANDARD = {eb.WeibullPrior: stats.gumbel_l, eb.LognormalPrior: stats.norm}


def x_of(data, stress):
    if data.law == "arrhenius":
        return -1 / (8.617333262e-5 * (np.asarray(stress) + 273.15))
    return np.log(stress) if data.law == "power" else np.asarray(stress)


class Model:
    """z = z₀ + slope · ln(age / t₀), where age is at the highest stress."""

    def __init__(self, data, family, reference_time):
        self.data, self.standard, self.t0 = data, STANDARD[family], reference_time
        self.power = 1 if family is eb.WeibullPrior else -1
        self.offsets = x_of(data, data.stress) - x_of(data, data.stress.max())
        self.use = x_of(data, data.use_stress) - x_of(data, data.stress.max())

    def log_likelihood(self, z0, shape, g):
        slope, data, life = shape**self.power, self.data, self.standard

        def z(age):
            return z0 + slope * np.log(age / self.t0)

        total = 0
        if isinstance(data, eb.StepStressTest):
            start = 0
            for offset, length, times in zip(self.offsets, data.duration, data.failure_times, strict=True):
                speed = np.exp(g * offset)
                for age in (start + time * speed for time in times):
                    total = total + life.logpdf(z(age)) + np.log(slope * speed / age)
                start = start + length * speed
            return total + (data.total_units - data.total_failures) * life.logsf(z(start))
        rows = data.test.to_frame().reindex(columns=["time", "failed", "count", "last_good", "entered"])
        for offset, (time, failed, count, last_good, entered) in zip(self.offsets, rows.to_numpy(float), strict=True):
            speed = np.exp(g * offset)
            if not failed:
                term = life.logsf(z(time * speed))
            elif np.isnan(last_good):
                term = life.logpdf(z(time * speed)) + np.log(slope / time)
            else:
                term = np.log(life.cdf(z(time * speed)) - life.cdf(z(last_good * speed)))
            total = total + count * (term - (life.logsf(z(entered * speed)) if entered > 0 else 0))
        return np.nan_to_num(total, nan=-np.inf, neginf=-np.inf)

    def shift(self, shape, g, time):
        """z in use at a time, less z₀."""
        return shape**self.power * (np.log(time / self.t0) + g * self.use)

    def posterior(self, a, b, shapes, coefficients, z_range=(-25, 4), size=(700, 40, 120)):
        """With uniform priors on the two ranges."""
        self.z0 = np.linspace(*z_range, size[0])[:, None, None]
        (k, k_weights), (g, g_weights) = map(_gauss, (shapes, coefficients), size[1:])
        self.shape, self.g = k[:, None], g[None, :]
        rate = -self.standard.logsf(self.z0) / self.t0
        log_jacobian = self.standard.logpdf(self.z0) - self.standard.logsf(self.z0)
        logs = self.log_likelihood(self.z0, self.shape, self.g) + (a - 1) * np.log(rate) - b * rate + log_jacobian
        density = np.exp(logs - logs.max()) * np.outer(k_weights, g_weights)
        self.below = interpolate.CubicSpline(self.z0.ravel(), density).antiderivative()
        self.weights = self.below(z_range[1])
        return self

    def mean(self, values):
        return np.sum(self.weights * values) / self.weights.sum()

    def share_failed(self, time, p):
        """The quantile of 1 − R in use."""
        knots, (rows, columns) = self.below.x, np.indices(self.weights.shape)

        def cdf(z):
            z0 = np.clip(z - self.shift(self.shape, self.g, time), knots[0], knots[-1] - 1e-9)
            cell = np.searchsorted(knots, z0, "right") - 1
            return np.polyval(self.below.c[:, cell, rows, columns], z0 - knots[cell]).sum() / self.weights.sum()

        return self.standard.cdf(optimize.brentq(lambda z: cdf(z) - p, -200, 50, xtol=1e-10))

    def maximum(self):
        """z₀, the shape and the coefficient."""
        z0, log_shape, g = _highest(lambda z0, u, g: self.log_likelihood(z0, np.exp(u), g), [-1, 0, 0]).x
        return z0, np.exp(log_shape), g

    def score_of_share_failed(self, time, share):
        """The root of twice the drop in the log likelihood, when 1 − R in use is held."""
        z, best = self.standard.ppf(share), self.maximum()

        def held(u, g):
            return self.log_likelihood(z - self.shift(np.exp(u), g, time), np.exp(u), g)

        return np.sqrt(2 * (self.log_likelihood(*best) + _highest(held, [np.log(best[1]), best[2]]).fun))


def _gauss(ends, size):
    nodes, weights = np.polynomial.legendre.leggauss(size)
    return ends[0] + (nodes + 1) / 2 * (ends[1] - ends[0]), weights


def _highest(function, start):
    options = {"xatol": 1e-8, "fatol": 1e-12, "maxfev": 4000}
    return optimize.minimize(lambda x: -function(*x), start, method="Nelder-Mead", options=options)
