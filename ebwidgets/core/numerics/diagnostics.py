"""Whether chains have mixed: split R-hat and bulk effective sample size (Vehtari and others, 2021)."""

from typing import NamedTuple

import numpy as np
from scipy import special

from ..basics.arrays import Array


class Diagnostics(NamedTuple):
    r_hat: float
    ess: float
    mcse: float
    """The Monte Carlo standard error of the mean."""


def _r_hat_and_ess(chains: Array) -> tuple[float, float]:
    length = chains.shape[1]
    spectrum = np.abs(np.fft.rfft(chains - chains.mean(axis=1, keepdims=True), 2 * length)) ** 2
    covariance = np.fft.irfft(spectrum)[:, :length].mean(axis=0) / length
    within = covariance[0] * length / (length - 1)
    pooled = covariance[0] + chains.mean(axis=1).var(ddof=1)
    pairs = (1 - (within - covariance) / pooled)[: length // 2 * 2].reshape(-1, 2).sum(axis=1)
    time = 2 * np.maximum(np.minimum.accumulate(pairs), 0).sum() - 1
    return float(np.sqrt(pooled / within)), float(chains.size / max(time, 1 / np.log10(chains.size)))


def diagnose(draws: Array) -> Diagnostics:
    """`draws` has one row for each chain."""
    halves = draws[:, : draws.shape[1] // 2 * 2].reshape(2 * len(draws), -1)
    ranks = np.argsort(np.argsort(halves, axis=None)).reshape(halves.shape)
    r_hat, ess = _r_hat_and_ess(special.ndtri((ranks + 0.625) / (ranks.size + 0.25)))
    return Diagnostics(r_hat, ess, float(draws.std() / np.sqrt(_r_hat_and_ess(halves / np.abs(halves).max())[1])))
