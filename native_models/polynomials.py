"""Exact extremes of piecewise polynomials. Each piece runs over t from 0 to 1."""

from collections.abc import Sequence

import numpy as np

from native_models.structures.arrays import Array

Coefficients = Sequence[Array]  # of 1, t, t², ...; each (designs, pieces)


def evaluate(coefficients: Coefficients, t: Array) -> Array:
    """The values at t, whose last axis runs over points within a piece."""
    value = coefficients[-1][..., None] + 0 * t
    for coefficient in coefficients[-2::-1]:
        value = value * t + coefficient[..., None]
    return value


def derivative(coefficients: Coefficients) -> list[Array]:
    return [power * c for power, c in enumerate(coefficients) if power]


def quadratic_roots(c0: Array, c1: Array, c2: Array) -> Array:
    """Both roots, without cancellation. Where one does not exist, some other number stands in."""
    q = -(c1 + np.copysign(np.sqrt(np.maximum(c1 * c1 - 4 * c2 * c0, 0)), c1)) / 2
    return np.stack([quotient(q, c2), quotient(c0, q)], axis=-1)


def quotient(top: Array, bottom: Array) -> Array:
    """top / bottom, and zero where that is undefined or would overflow."""
    defined = np.abs(bottom) > np.abs(top) * 1e-100
    return np.where(defined, top, 0.0) / np.where(defined, bottom, 1.0)


def turning_points(coefficients: Coefficients) -> Array:
    """Points that include each piece's ends and every extreme within it, up to degree 3."""
    slope = derivative(coefficients)
    cubic = len(slope) == 3
    roots = quadratic_roots(*slope) if cubic else quotient(-slope[0], slope[1])[..., None]
    points = np.empty((*roots.shape[:-1], roots.shape[-1] + 2))
    points[..., 0], points[..., 1:-1], points[..., -1] = 0, np.clip(roots, 0, 1), 1
    return points
