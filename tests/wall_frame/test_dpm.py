"""The DPM against the general solution of its differential equation, in 120-digit arithmetic."""

import mpmath as mp
import numpy as np
import pytest
from pytest import approx

from twinsees import WallFrame, analyse

EI = 30e6 * 0.4


class Exact:
    """EI·y'''' − K·y'' = p0 + p1·z, with four constants per storey."""

    def __init__(self, heights, shear_stiffness, base, p0, p1, top):
        self.z = [mp.fsum(heights[:i]) for i in range(len(heights) + 1)]
        self.K, self.p0, self.p1 = [mp.mpf(k) for k in shear_stiffness], mp.mpf(p0), mp.mpf(p1)
        n, rows = len(heights), []

        def equation(value, *terms):
            row = [mp.mpf(0)] * (4 * n) + [mp.mpf(value)]
            for weight, storey, z, order in terms:
                *basis, particular = self.basis(storey, z, order)
                for j in range(4):
                    row[4 * storey + j] += weight * basis[j]
                row[-1] -= weight * particular
            rows.append([entry / max(map(abs, row[:-1])) for entry in row])

        equation(0, (1, 0, 0, 0))
        if base == "fixed":
            equation(0, (1, 0, 0, 1))
        else:
            equation(0, (EI, 0, 0, 2), (0 if base == "pinned" else -base, 0, 0, 1))
        for i, z in enumerate(self.z[1:-1]):
            for order in range(3):
                equation(0, (1, i, z, order), (-1, i + 1, z, order))
            below = [(self.K[i], i, z, 1), (-EI, i, z, 3)]
            equation(0, *below, (-self.K[i + 1], i + 1, z, 1), (EI, i + 1, z, 3))
        equation(0, (1, n - 1, self.z[-1], 2))
        equation(top, (self.K[-1], n - 1, self.z[-1], 1), (-EI, n - 1, self.z[-1], 3))
        self.constants = mp.lu_solve([r[:-1] for r in rows], [r[-1] for r in rows])

    def basis(self, i, z, order):
        alpha, z = mp.sqrt(self.K[i] / EI), mp.mpf(z)
        p0, p1 = self.p0, self.p1
        particular = [p0 * z**2 / 2 + p1 * z**3 / 6, p0 * z + p1 * z**2 / 2, p0 + p1 * z, p1]
        return [
            [1, 0, 0, 0][order],
            [z, 1, 0, 0][order],
            (-alpha) ** order * mp.exp(-alpha * (z - self.z[i])),
            alpha**order * mp.exp(alpha * (z - self.z[i + 1])),
            -particular[order] / self.K[i],
        ]

    def y(self, i, z, order=0):
        *basis, particular = self.basis(i, z, order)
        return mp.fsum(b * self.constants[4 * i + j] for j, b in enumerate(basis)) + particular

    def largest(self, order):
        """By bisection on the next derivative, between points that crowd towards the floors."""
        found = []
        near = [mp.mpf(10) ** -e for e in range(12, 0, -1)]
        fractions = [0, *near, 0.3, 0.5, 0.7, *(1 - t for t in reversed(near)), 1]
        for i, (bottom, top) in enumerate(zip(self.z, self.z[1:], strict=False)):

            def slope(z, i=i):
                if order == 2:
                    return self.y(i, z, 3)
                return self.K[i] * self.y(i, z, 2) + self.p0 + self.p1 * z

            points = [bottom + t * (top - bottom) for t in fractions]
            signs = [slope(z) > 0 for z in points]
            for j in np.flatnonzero(np.diff(signs)):
                low, high = points[j], points[j + 1]
                for _ in range(25):
                    middle = (low + high) / 2
                    low, high = (middle, high) if (slope(middle) > 0) == signs[j] else (low, middle)
                points.append(low)
            found += [abs(EI * self.y(i, z, order)) for z in points]
        return float(max(found))


@pytest.mark.parametrize("relative_stiffness", [1e-4, 1e-2, 0.99, 1.01, 2.9, 3.1, 40, 1e4, 1e8])
@pytest.mark.parametrize("base", ["pinned", "fixed", 3e6])
@pytest.mark.parametrize(
    ("heights", "softness", "loads", "p0", "p1", "top"),
    [
        # 2.5 of the 3 floor loads are spread over 12 m.
        ([4, 4, 4], [1, 1, 1], {"pattern": "uniform", "roof_load": 96}, 20, 0, 48),
        ([4, 4, 4], [1, 1, 1], {"pattern": "triangular", "distributed": 24}, 0, 2, 0),
        ([5, 3, 4], [0.1, 2, 1], {"pattern": "triangular", "distributed": 24}, 0, 2, 0),
        ([5, 3, 4], [1, 0.01, 3], {"pattern": "top", "roof_load": 50}, 0, 0, 50),
    ],
)
def test_no_overflow_or_cancellation(
    relative_stiffness, base, heights, softness, loads, p0, p1, top
):
    """Here λ is H·√(K/EI), which spans more than the λ of Eq. 15 would."""
    shear_stiffness = [s * EI * (relative_stiffness / 12) ** 2 for s in softness]
    structure = WallFrame(
        units="kN-m",
        storeys=3,
        storey_height=heights,
        wall={"base": base, "E": 30e6, "depth": 2, "thickness": 0.6},
        frame={"storey_stiffness": np.divide(shear_stiffness, heights)},
        loads=loads,
    )
    result = analyse(structure, "dpm")
    with mp.workdps(120):
        exact = Exact(heights, shear_stiffness, base, p0, p1, top)
        sway = [0.0] + [float(exact.y(i, z)) for i, z in enumerate(exact.z[1:])]
        moment, shear = exact.largest(2), exact.largest(3)
        frame_shear = [float(exact.K[i] * exact.y(i, z, 1)) for i, z in enumerate(exact.z[1:])]
    assert result.profiles["displacement"].values == approx(sway, rel=1e-9, abs=0)
    assert result.values["wall_moment"] == approx(moment, rel=1e-7, abs=0)
    assert result.values["wall_shear"] == approx(shear, rel=1e-7, abs=0)
    assert result.profiles["frame_shear"].values[8::9] == approx(frame_shear, abs=1e-7)
