"""The batch axis. Any number in a description may be an array with one entry per design."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]


def column(value: ArrayLike) -> Array:
    """One number per design, as (designs, 1)."""
    return np.asarray(value, dtype=float).reshape(-1, 1)


def side_by_side(values: Sequence[ArrayLike]) -> Array:
    """Several numbers per design, as (designs, len(values))."""
    if all(isinstance(value, float) for value in values):
        return np.array(values, dtype=float).reshape(1, len(values))
    return join(*map(column, values))


def repeated(value: float | tuple[float, ...], count: int) -> Array:
    """One value for all, or one for each, as (designs, count)."""
    if isinstance(value, tuple):
        return side_by_side(value)
    return np.repeat(column(value), count, axis=1)


def join(*parts: Array | float) -> Array:
    """Concatenate along the second axis, sharing out the parts that all designs have in common."""
    blocks = [part if isinstance(part, np.ndarray) else column(part) for part in parts]
    joined = np.empty((max(len(b) for b in blocks), sum(b.shape[1] for b in blocks)))
    start = 0
    for block in blocks:
        joined[:, start : start + block.shape[1]] = block
        start += block.shape[1]
    return joined


def sum_from_end(values: Array) -> Array:
    """Each entry plus all those after it."""
    return np.cumsum(values[:, ::-1], axis=1)[:, ::-1]
