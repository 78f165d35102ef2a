"""Gauss rules for any weights: n points that give every polynomial of degree under 2n the same mean as many do."""

from typing import NamedTuple

import numpy as np

from ..basics.arrays import Array


class GaussRule(NamedTuple):
    """The points run along the last dimension."""

    points: Array
    weights: Array
    polynomials: Array
    """The orthonormal ones at the points, by rising degree along the dimension before the last."""


def gauss_rule(values: Array, weights: Array, size: int) -> GaussRule:
    """By the method of Lanczos, along the last dimension. Weights that crowd on too few values give spare points."""
    weights = weights / weights.sum(axis=-1, keepdims=True)
    basis = np.sqrt(weights)[..., None, :]
    for _ in range(size - 1):
        vector = values[..., None, :] * basis[..., -1:, :]
        for _ in range(2):  # Once leaves rounding errors that grow.
            vector = vector - vector @ basis.swapaxes(-1, -2) @ basis
        length = np.linalg.norm(vector, axis=-1, keepdims=True)
        is_spent = length <= 1e-13 * np.abs(values).max()
        basis = np.concatenate([basis, vector / np.where(is_spent, np.inf, length)], axis=-2)
    points, vectors = np.linalg.eigh(basis * values[..., None, :] @ basis.swapaxes(-1, -2))
    roots = vectors[..., :1, :]
    points = np.clip(points, values.min(axis=-1, keepdims=True), values.max(axis=-1, keepdims=True))
    return GaussRule(points, roots[..., 0, :] ** 2, vectors / np.where(roots == 0, np.inf, roots))
