"""Judge and calibrate a method of your own. Any function from a structure to quantities will do."""

import twinsees


def shear_building(structure):
    """Leave the wall out: each storey drifts by its shear over its stiffness."""
    storeys = structure.storeys
    drift_shears = structure.loads.roof_load * storeys * (storeys + 1) / 2
    return {"roof_displacement": drift_shears / structure.frame.storey_stiffness}


case = twinsees.load("wall-frame").replace({"wall.base": "fixed"})
print(twinsees.compare(case, models=[shear_building, "cdm"]).models["shear_building"].factor)

study = twinsees.Study(
    case=case,
    method=shear_building,
    samples=300,
    vary={"storeys": {"min": 4, "max": 12}, "wall.depth": {"min": 1.0, "max": 3.0}},
)
factors = twinsees.calibrate(study)
print("factor =", factors.quantities["roof_displacement"].hand.text)

result = twinsees.analyse(case, shear_building, factors=factors)
print(result.corrected, result.upper)
