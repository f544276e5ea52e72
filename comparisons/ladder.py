"""What a structure type is: its description, its quantities and its ladder of models."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from native_models.errors import InputError
from native_models.structures.arrays import Array
from native_models.structures.description import Structure
from native_models.structures.fields import choose
from native_models.structures.response import Response, Responses
from native_models.structures.units import NUMBER, Dimension
from wrappers.engine.program import Program
from wrappers.engine.refinement import Meshes, refine
from wrappers.engine.run import run

TWIN_TOLERANCE = 1e-6
ROUND_OFF = 1e-9  # of a quantity's natural size


def _always(structure: Any) -> None:
    return None


@dataclass(frozen=True)
class Model:
    """`program` is the twin of a native method, and otherwise the model itself."""

    name: str
    solve: Callable[[Any], Response]
    lifts: str | Callable[[Any], str] = ""  # what it has that the model below it lacks
    program: Callable[[Any], Program] | None = None
    batch: Callable[[Any], Responses] | None = None
    twin_tolerance: float = TWIN_TOLERANCE
    why_not: Callable[[Any], str | None] = _always

    @property
    def twin(self) -> Callable[[Any], Program] | None:
        return self.program if self.batch else None


def native(
    name: str, method: Callable[[Any], Responses], twin: Callable[[Any], Program], **options: Any
) -> Model:
    """A simplified method. One design is a batch of one."""
    return Model(name, lambda s: method(s).first(), program=twin, batch=method, **options)


def detailed(name: str, program: Callable[[Any], Program], **options: Any) -> Model:
    """A model that exists only in OpenSees."""
    return Model(name, lambda s: run(program(s)), program=program, **options)


def meshed(
    name: str,
    meshes: Meshes,
    scales: Callable[[Any], Mapping[str, Array]],
    **options: Any,
) -> Model:
    """An OpenSees model that is refined to the case's `mesh_tolerance`."""

    def solve(structure: Any) -> Response:
        zero = {name: ROUND_OFF * float(size[0]) for name, size in scales(structure).items()}
        return refine(meshes, structure, zero)

    def final_program(structure: Any) -> Program:
        mesh = solve(structure).mesh
        assert mesh is not None
        return meshes.program(structure, mesh.refinement)

    return Model(name, solve, program=final_program, **options)


def _nothing(structure: Any) -> dict[str, Any]:
    return {}


@dataclass(frozen=True)
class StructureType:
    name: str
    description: type[Structure]
    quantities: Mapping[str, Dimension]
    ladder: tuple[Model, ...]  # coarse to fine
    beside: tuple[Model, ...] = ()
    # Of the profiles and the details, where they are not also quantities.
    dimensions: Mapping[str, Dimension] = field(default_factory=dict)
    listed: tuple[str, ...] = ()  # profiles that have a value per part, and are shown as a table
    # A natural size for each quantity and profile, against which round-off is judged.
    scales: Callable[[Any], Mapping[str, Array]] = _nothing
    # Dimensionless groups that govern the methods' errors.
    parameters: Callable[[Any], Mapping[str, Array]] = _nothing
    # Properties of the structure that no model changes, such as its weight.
    properties: Callable[[Any], Mapping[str, float]] = _nothing
    # The most that a quantity may be. Each model is reported against it.
    limits: Callable[[Any], Mapping[str, float]] = _nothing
    # Sentences about a comparison, from each model's values.
    findings: Callable[[Any, Mapping[str, Mapping[str, float]]], list[str]] = (
        lambda structure, values: []
    )
    notes: Callable[[Any], list[str]] = lambda structure: []

    @property
    def models(self) -> dict[str, Model]:
        return {model.name: model for model in (*self.ladder, *self.beside)}

    def dimension(self, name: str) -> Dimension:
        return self.quantities.get(name) or self.dimensions.get(name, NUMBER)

    def model(self, name: str, structure: Structure | None = None, key: str = "model") -> Model:
        """The model of that name, which must apply to `structure`."""
        try:
            model = self.models[choose(name, list(self.models), f"{self.name} model")]
        except ValueError as error:
            raise InputError(f"{key}: {error}") from None
        if structure is not None and (reason := model.why_not(structure)):
            raise InputError(f"{key}: {model.name} does not apply: {reason}.")
        return model
