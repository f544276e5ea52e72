"""Seeded random structures that use every option."""

import numpy as np

from twinsees import StubGirder, TrussBridge, WallFrame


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


def stub_girder(seed):
    rng = np.random.default_rng(seed)
    span, bays = rng.uniform(300, 640), int(rng.integers(2, 7))
    by_bays = {
        "bays": bays,
        "support_offset": rng.uniform(0, 7),
        "exterior_stub": rng.uniform(0.1, 0.7) * span / bays,
        "interior_stub": rng.uniform(0.1, 0.9) * span / bays,
    }
    # Floor beams fall anywhere: on a stub, on its end, in an opening or outside the stubs.
    grid = np.linspace(0, span, 61)
    stubs = np.sort(rng.choice(grid, 2 * rng.integers(1, 6), replace=False)).reshape(-1, 2)
    beams = np.sort(rng.choice(grid[1:-1], bays - 1, replace=False))
    welded = {
        "depth": rng.uniform(10, 20),
        "width": 8,
        "flange_thickness": 0.6,
        "web_thickness": 0.3,
    }
    return StubGirder(
        units="kip-in",
        span=span,
        girder=pick(rng, "W12x58", "W14x30", "W14x74", "W10x112", welded),
        stub=pick(rng, "W16x26", "W12x14", "W18x50", welded),
        layout=pick(rng, by_bays, {"floor_beams": beams, "stubs": stubs}),
        steel={"E": 29000},
        slab={
            "thickness": rng.uniform(2.5, 6),
            "deck_depth": pick(rng, 0, 2, 3),
            "width": pick(rng, None, rng.uniform(40, 120)),
            **pick(rng, {"modular_ratio": 9}, {"E": 2200}, {"strength": 4, "density": "115 pcf"}),
        },
        stiffeners=pick(rng, None, {"thickness": 0.4}),
        loads={
            "floor_beam": pick(rng, 25.0, rng.uniform(-20, 40, bays - 1)),
            "uniform": pick(rng, 0.0, rng.uniform(-0.05, 0.3)),
        },
    )


PATTERNS = ("warren", "pratt", "x", "k")


def truss_bridge(seed):
    rng = np.random.default_rng(seed)
    panels, depth, width = int(rng.integers(2, 17)), rng.uniform(50, 120), rng.uniform(60, 120)
    span = panels * depth * rng.uniform(0.7, 1.5)
    tube = {"depth": 7, "width": 5, "wall_thickness": 0.3}
    chords = ("HSS6x6x3/8", "W8x31", "HSS8.625x0.500", tube, {"A": 9, "I": 60, "J": 80})
    light = ("HSS3x3x3/16", "HSS4x3x1/4", "W4x13")

    def components(size):
        names = ("vertical", "lateral", "longitudinal", "torque")
        return dict(zip(names, size * rng.uniform(-1, 1, 4) * [1, 0.3, 0.3, 30], strict=True))

    start, end = np.sort(rng.uniform(0, span, 2))
    vehicle = {
        "axles": [12, 20],
        "spacings": [rng.uniform(50, 300)],
        "lateral": [1, 3],
        "height": 60,
    }
    return TrussBridge(
        units="kip-in",
        span=span,
        panels=panels,
        depth=depth,
        top_width=width,
        bottom_width=width * pick(rng, 1, rng.uniform(0.3, 1.2), 0),
        sway_frame_every=rng.integers(1, 6),
        joints=pick(rng, "rigid", "pinned"),
        plate_equation=pick(rng, "3.a", "3.b"),
        self_weight=rng.random() < 0.5,
        steel={"E": 29000},
        members={
            **{group: pick(rng, *chords) for group in ("top_chord", "bottom_chord")},
            **{group: pick(rng, *light) for group in ("diagonal", "post", "top_diagonal")},
        },
        eccentricity=pick(rng, {}, {"diagonal": {"x": 0.3, "y": 0.8}}),
        bracing={face: pick(rng, *PATTERNS) for face in ("webs", "top", "bottom")},
        load_factors=pick(rng, {}, {"dead": 1.2, "live": 1.6}),
        loads=[{"x": rng.uniform(0, span), "height": 40, **components(30)} for _ in range(2)],
        distributed_loads=[{"start": start, "end": end, **components(0.1)}],
        vehicle=pick(
            rng, None, None, vehicle, {**vehicle, "longitudinal": 2, "position": span / 2}
        ),
    )
