"""Plausibility of material constants."""

from native_models.structures import units as dim
from native_models.structures.units import Units

# Moduli in GPa, wide enough for every real material of the kind.
ANY_MATERIAL = (2.0, 450.0)
STEEL = (150.0, 250.0)
STEEL_SHEAR = (55.0, 100.0)
CONCRETE = (5.0, 70.0)


def modulus_warnings(
    key: str, modulus: float, usual: tuple[float, float], units: Units
) -> list[str]:
    """A warning if the modulus was probably written in another unit."""
    gigapascals = modulus * dim.STRESS.in_si(units) / 1e9
    if usual[0] <= gigapascals <= usual[1]:
        return []
    return [
        f"{key} = {modulus:g} {dim.STRESS.symbol(units)} is {gigapascals:.3g} GPa, outside the "
        f"usual {usual[0]:g} to {usual[1]:g} GPa. If it is in another unit, write the unit with "
        f'it, as in "29000 ksi" or "30 GPa".'
    ]
