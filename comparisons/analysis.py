"""One model of one structure."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from comparisons.loading import Case, as_structure
from comparisons.types import type_of
from native_models.structures.description import Structure
from native_models.structures.response import Response

RESULT_FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class Analysis(Response):
    """What `analyse` returns. Numbers are in the case's units."""

    structure: Structure = field(repr=False)
    model: str

    @property
    def parameters(self) -> dict[str, float]:
        """The structure's dimensionless groups."""
        return parameters_of(self.structure)

    def to_dict(self) -> dict[str, Any]:
        """The result as `--json` prints it."""
        return {
            **case_record(self.structure),
            "model": self.model,
            **response_record(self.structure, self),
        }


def analyse(case: Case, model: str) -> Analysis:
    """Run one model. A simplified method needs no OpenSees."""
    structure = as_structure(case)
    chosen = type_of(structure).model(model, structure)
    return Analysis(**vars(chosen.solve(structure)), structure=structure, model=chosen.name)


def parameters_of(structure: Structure) -> dict[str, float]:
    return {name: float(v[0]) for name, v in type_of(structure).parameters(structure).items()}


def case_record(structure: Structure) -> dict[str, Any]:
    """The head of every result: what was analysed, and what was assumed."""
    return {
        "format": RESULT_FORMAT,
        "type": structure.type,
        "units": structure.units,
        "case": structure.to_dict(),
        "defaults": structure.defaults(),
        "parameters": parameters_of(structure),
        "properties": dict(type_of(structure).properties(structure)),
        "assumptions": type_of(structure).notes(structure),
        "warnings": structure.warnings(),
    }


def limit_checks(structure: Structure, response: Response) -> dict[str, dict[str, Any]]:
    limits = type_of(structure).limits(structure)
    return {
        name: {"limit": limits[name], "met": value <= limits[name]}
        for name, value in response.values.items()
        if name in limits
    }


def response_record(structure: Structure, response: Response) -> dict[str, Any]:
    optional: Mapping[str, Any] = {
        "checks": limit_checks(structure, response),
        "details": dict(response.details),
        "mesh_error": dict(response.mesh_error),
        "mesh": response.mesh and asdict(response.mesh),
    }
    return {
        "values": dict(response.values),
        "locations": dict(response.locations),
        **{key: value for key, value in optional.items() if value},
        "notes": list(response.notes),
        "profiles": {
            name: {"x": profile.x.tolist(), "values": profile.values.tolist()}
            for name, profile in response.profiles.items()
        },
    }
