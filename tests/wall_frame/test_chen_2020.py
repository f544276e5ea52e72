"""The printed figures of Chen, Yao and Li (2020), to their last digit ±1."""

import numpy as np
import pytest
from pytest import approx

from support import CASES
from twinsees import analyse, load

EXAMPLES = {"a": "wall-frame", "b": "wall-frame-b", "c": "wall-frame-c", "d": "wall-frame-d"}


@pytest.mark.parametrize(
    ("case", "relative_stiffness", "dcf", "roof", "moment", "shear"),
    [
        ("a", 174.4, 1.51, 7.4, 511.2, 135.0),
        ("b", 174.4, 1.31, 5.2, 296.5, 95.8),
        ("c", 21.8, 1.19, 7.4, 1846.9, 422.0),
        ("d", 21.8, 1.13, 5.2, 1004.2, 262.8),
    ],
)
def test_table_1_and_dcf(case, relative_stiffness, dcf, roof, moment, shear):
    result = analyse(EXAMPLES[case], "cdm")
    assert result.parameters["lambda"] == approx(relative_stiffness, abs=0.1)
    assert result.values["dcf"] == approx(dcf, abs=0.01)
    assert 1000 * result.values["roof_displacement"] == approx(roof, abs=0.1)
    # The table samples moment at the floors and shear at mid-storey.
    at_floors = np.interp(np.arange(0, 16, 3), *result.profiles["wall_moment"])
    at_mid_storey = np.interp(np.arange(1.5, 15, 3), *result.profiles["wall_shear"])
    assert np.abs(at_floors).max() == approx(moment, abs=0.1)
    assert np.abs(at_mid_storey).max() == approx(shear, abs=0.1)


@pytest.mark.parametrize(
    ("case", "model", "moment", "shear"),
    [
        ("a", "cdm", 623.6, 284.9),
        ("b", "cdm", 374.4, 238.3),
        ("c", "cdm", 1959.3, 571.9),
        ("d", "cdm", 1011.8, 405.3),
        ("a", "dpm", 577.4, 252.4),
        ("b", "dpm", 341.9, 211.0),
        ("c", "dpm", 1926.0, 559.4),
        ("d", "dpm", 1008.5, 396.8),
    ],
)
def test_table_2(case, model, moment, shear):
    values = analyse(EXAMPLES[case], model).values
    assert (values["wall_moment"], values["wall_shear"]) == approx((moment, shear), abs=0.1)


@pytest.mark.parametrize(
    ("pattern", "dcf_rise", "link_fall"), [("uniform", 13.77, 54.27), ("triangular", 6.36, 44.96)]
)
def test_section_4(pattern, dcf_rise, link_fall):
    def at(relative_stiffness):
        stiffness = relative_stiffness * 30e6 * 0.4 / 15**3
        loads = {"pattern": pattern, "distributed": 100.0}
        case = load("wall-frame").replace({"frame.storey_stiffness": stiffness, "loads": loads})
        result = analyse(case, "cdm")
        return result.values["dcf"], result.profiles["link_force"].values[-1]

    assert round(100 * (at(3500)[0] / at(155)[0] - 1), 2) == approx(dcf_rise, abs=0.0101)
    assert round(100 * (1 - at(155)[1] / at(10)[1]), 2) == approx(link_fall, abs=0.0101)


def test_a_plain_case_file_is_case_a():
    assert analyse(CASES / "wall-frame.toml", "cdm").values == analyse("wall-frame", "cdm").values
