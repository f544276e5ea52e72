"""Twins of the continuous discrete model: a beam on storey springs."""

from native_models.structures.wall_frame import WallFrame
from native_models.structures.wall_loads import spread_load, true_load
from wrappers.engine.program import Program
from wrappers.wall import LinkedWall


def cdm(structure: WallFrame) -> Program:
    wall = LinkedWall(structure)
    return wall.program(spread_load(structure), wall.add_storey_springs())


def cdm_floor_loads(structure: WallFrame) -> Program:
    wall = LinkedWall(structure)
    return wall.program(true_load(structure), wall.add_storey_springs())
