"""The variable beam (Wang and Gotschall 1980): simple beam theory, integrated exactly."""

import numpy as np

from native_models.polynomials import Coefficients, evaluate, turning_points
from native_models.structures.arrays import Array, column, join
from native_models.structures.response import Profile, Responses, peak
from native_models.structures.stepped_beam import section_after, steps, transformed_sections
from native_models.structures.stub_girder import SAME_PLACE, StubGirder

STATIONS = np.linspace(0, 1, 7)  # of the profiles, within each piece


def variable_beam(structure: StubGirder) -> Responses:
    span, w = column(structure.span), column(structure.loads.uniform)
    beams, forces = structure.floor_beams(), structure.floor_beam_loads()
    changes, sections = steps(structure), transformed_sections(structure)
    points = join(changes, beams + 0 * (w + sections.inertia[:, :1] + column(structure.steel.E)))
    loads = join(np.zeros_like(changes), forces)
    points, loads = np.broadcast_arrays(points, loads)
    order = np.argsort(points, axis=1, kind="stable")
    design = np.arange(len(points))[:, None]
    x, loads = points[design, order], loads[design, order]
    start, length = x[:, :-1], np.diff(x, axis=1)

    count = changes.shape[1]
    kinds = np.array([section_after(step, count // 2 - 1) for step in range(count)])
    kind = kinds[np.cumsum(order[:, :-1] < count, axis=1) - 1]

    def per_piece(of_section: Array) -> Array:
        return np.take_along_axis(of_section, kind, axis=1)

    reaction = w * span / 2 + (loads * (1 - x / span)).sum(axis=1, keepdims=True)
    shear = reaction - w * start - np.cumsum(loads[:, :-1], axis=1)
    linear, square = shear * length, -w * length**2 / 2
    moment = [_before(linear + square), linear, square]

    flexibility = length / (column(structure.steel.E) * per_piece(sections.inertia))
    turn = [-flexibility * c / power for power, c in enumerate(moment, start=1)]
    slope = _before(turn[0] + turn[1] + turn[2])
    bow = [length * c / power for power, c in enumerate(turn, start=2)]
    drop = slope * length + bow[0] + bow[1] + bow[2]
    end_slope = -drop.sum(axis=1, keepdims=True) / span
    deflection = [_before(drop) + end_slope * start, (slope + end_slope) * length, *bow]

    real = length > SAME_PLACE * span  # a floor beam may stand on a step
    steel, concrete = (real * per_piece(unit) for unit in (sections.steel, sections.concrete))

    def along(curve: Coefficients, t: Array) -> Profile:
        return Profile(start[..., None] + length[..., None] * t, evaluate(curve, t))

    places, moments = along(moment, turning_points(moment))
    peaks = {
        "deflection": peak(*along(deflection, turning_points(deflection))),
        "steel_stress": peak(places, moments * steel[..., None]),
        "concrete_stress": peak(places, moments * concrete[..., None]),
    }

    def profiles() -> dict[str, Profile]:
        places, moments = along(moment, STATIONS)
        curves = {
            "deflection": evaluate(deflection, STATIONS),
            "moment": moments,
            "steel_stress": np.abs(moments) * steel[..., None],
            "concrete_stress": np.abs(moments) * concrete[..., None],
        }
        return {k: Profile(places[:1, real[0]], v[:1, real[0]]) for k, v in curves.items()}

    return Responses(peaks, profiles)


def _before(increments: Array) -> Array:
    """The sum of the increments of all earlier pieces."""
    return join(0.0, np.cumsum(increments[:, :-1], axis=1))
