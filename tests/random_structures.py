"""Seeded random structures that use every option."""

import numpy as np

from twinsees import WallFrame


def log_uniform(rng, low, high, size=None):
    return np.exp(rng.uniform(np.log(low), np.log(high), size))


def pick(rng, *choices):
    return choices[rng.integers(len(choices))]


def wall_frame(seed):
    rng = np.random.default_rng(seed)
    n = int(rng.integers(1, 25))

    def rectangles(low, high):
        return [{"depth": d, "width": rng.uniform(0.3, 0.6)} for d in rng.uniform(low, high, n)]

    members = {
        "E": rng.uniform(25e6, 40e6),
        "bays": rng.uniform(3, 9, rng.integers(1, 6)),
        "columns": rectangles(0.4, 0.9),
        "beams": rectangles(0.4, 0.9),
        "rigid_beams": rng.random() < 0.25,
    }
    return WallFrame(
        units="kN-m",
        storeys=n,
        storey_height=pick(rng, rng.uniform(2.7, 4.5), rng.uniform(2.7, 6, n)),
        wall={
            "base": pick(rng, "pinned", "fixed", log_uniform(rng, 1e4, 1e9)),
            "E": 30e6,
            "depth": log_uniform(rng, 0.5, 10),
            "thickness": rng.uniform(0.2, 0.6),
        },
        frame=pick(rng, members, members, {"storey_stiffness": log_uniform(rng, 2e4, 2e6, n)}),
        loads=pick(
            rng,
            {"pattern": pick(rng, "uniform", "triangular", "top"), "roof_load": 200.0},
            {"pattern": pick(rng, "uniform", "triangular"), "distributed": -40.0},
            {"floor_loads": rng.uniform(-50, 300, n)},
        ),
    )
