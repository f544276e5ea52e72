"""Ratios between models, and what counts as zero in them."""

from collections.abc import Mapping

from comparisons.ladder import ROUND_OFF
from comparisons.types import type_of
from native_models.structures.description import Structure

EQUAL = 1e-6  # two models that differ by less give the same answer

Ratios = dict[str, float | None]


def scales_of(structure: Structure) -> dict[str, float]:
    return {name: float(v[0]) for name, v in type_of(structure).scales(structure).items()}


def ratios(
    top: Mapping[str, float], bottom: Mapping[str, float], scales: Mapping[str, float]
) -> Ratios:
    """top / bottom for each quantity that both give. None if either is zero up to round-off."""
    found: Ratios = {}
    for name in top:
        if name in bottom:
            small, large = sorted((abs(top[name]), abs(bottom[name])))
            vanishes = small <= ROUND_OFF * max(scales.get(name, 0.0), large)
            found[name] = None if vanishes else top[name] / bottom[name]
    return found


def unconservative(
    model: Mapping[str, float], reference: Mapping[str, float], scales: Mapping[str, float]
) -> tuple[str, ...]:
    """The quantities that the model underestimates, also where it gives zero and has no ratio."""
    return tuple(
        name
        for name in model
        if name in reference
        and reference[name] - model[name]
        > max(EQUAL * reference[name], ROUND_OFF * scales.get(name, 0.0))
    )
