"""Mesh error by Richardson extrapolation and the grid convergence index (Celik et al. 2008)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

SAFETY = 1.25
UNCERTAIN_SAFETY = 3.0  # on the spread of the values, where no order can be seen
LOWEST_ORDER, HIGHEST_ORDER = 0.5, 2.0
_UNCHANGED = 1e-7


@dataclass(frozen=True)
class Estimate:
    error: float  # of the finest value, relative to it
    behaviour: str  # monotonic, oscillating, stalled or exact
    order: float | None = None
    extrapolated: float | None = None


def estimate(values: Sequence[float], sizes: Sequence[float], zero: float = 0.0) -> Estimate:
    """From three meshes, coarse to fine. Differences under `zero` are round-off."""
    coarse, medium, fine = values
    earlier, later = medium - coarse, fine - medium
    spread, size = max(values) - min(values), abs(fine) or max(map(abs, values))
    if spread <= max(zero, _UNCHANGED * size):
        return Estimate(0.0, "exact")
    if earlier * later < 0:
        return Estimate(UNCERTAIN_SAFETY * spread / size, "oscillating")

    def shrinkage(order: float) -> float:
        """later / earlier, if the error went as the element size to this power."""
        first, second, third = ((h / sizes[2]) ** order for h in sizes)
        return float((second - third) / (first - second))

    if abs(later) >= shrinkage(LOWEST_ORDER) * abs(earlier):
        return Estimate(UNCERTAIN_SAFETY * spread / size, "stalled")
    low, high = LOWEST_ORDER, 20.0
    for _ in range(50):
        order = (low + high) / 2
        low, high = (order, high) if shrinkage(order) > later / earlier else (low, order)
    # A higher order than the corners allow is luck, and must not shrink the estimate.
    trusted, ratio = min(order, HIGHEST_ORDER), sizes[1] / sizes[2]
    error = SAFETY * shrinkage(trusted) * abs(earlier) / (math.pow(ratio, trusted) - 1) / size
    return Estimate(error, "monotonic", order, fine + later / (math.pow(ratio, order) - 1))
