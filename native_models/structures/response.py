"""What a model gives back."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from native_models.errors import AnalysisError
from native_models.structures.arrays import Array


def _not_finite(name: str) -> AnalysisError:
    return AnalysisError(f"{name} is not finite. Check the case's values and units.")


class Profile(NamedTuple):
    """Signed values along the span or height. At a jump, a position stands twice."""

    x: Array
    values: Array


@dataclass(frozen=True)
class MeshStudy:
    """The meshes that were solved, coarse to fine, and how each quantity behaved on them."""

    elements: tuple[int, ...]
    values: Mapping[str, tuple[float, ...]]
    behaviour: Mapping[str, str]  # monotonic, oscillating, stalled or exact
    converged: bool
    refinement: int  # of the last mesh, which gave the response


@dataclass(frozen=True)
class Response:
    """One structure's response, in its own units. `values` are the largest magnitudes."""

    values: Mapping[str, float]
    locations: Mapping[str, float] = field(default_factory=dict)
    profiles: Mapping[str, Profile] = field(default_factory=dict, repr=False)
    details: Mapping[str, float] = field(default_factory=dict)  # results that are not compared
    stress_field: Mapping[str, Array] = field(default_factory=dict, repr=False)
    mesh_error: Mapping[str, float] = field(default_factory=dict)
    mesh: MeshStudy | None = field(default=None, repr=False)
    notes: tuple[str, ...] = ()

    @property
    def converged(self) -> bool:
        """False if a mesh could not be refined to the tolerance."""
        return self.mesh is None or self.mesh.converged

    def __post_init__(self) -> None:
        numbers: dict[str, Any] = {**self.values, **{k: p.values for k, p in self.profiles.items()}}
        for name, value in numbers.items():
            if not np.isfinite(value).all():
                raise _not_finite(name)


class Peak(NamedTuple):
    """A largest magnitude and its place, one per design. NaN where the quantity is undefined."""

    value: Array
    location: Array


@dataclass(frozen=True)
class Responses:
    """The responses of a batch of designs. Profiles are worked out only on request."""

    peaks: Mapping[str, Peak]
    profiles: Callable[[], Mapping[str, Profile]]
    optional: tuple[str, ...] = ()
    details: Callable[[], Mapping[str, Array]] = dict

    def values(self) -> dict[str, Array]:
        for name, found in self.peaks.items():
            if name not in self.optional and not np.isfinite(found.value).all():
                raise _not_finite(name)
        return {name: found.value for name, found in self.peaks.items()}

    def first(self) -> Response:
        """The response of the first design."""
        peaks = {
            name: p
            for name, p in self.peaks.items()
            if not (name in self.optional and np.isnan(p.value[0]))
        }
        return Response(
            {name: float(p.value[0]) for name, p in peaks.items()},
            {name: float(p.location[0]) for name, p in peaks.items()},
            {k: Profile(p.x[0].ravel(), p.values[0].ravel()) for k, p in self.profiles().items()},
            {name: float(np.ravel(value)[0]) for name, value in self.details().items()},
        )


def peak(x: Array, values: Array) -> Peak:
    """Each design's largest magnitude. Of equal peaks, the first gives the location."""
    if x.shape != values.shape:
        x, values = np.broadcast_arrays(x, values)
    size = np.abs(values).reshape(len(values), -1)
    largest = size.max(axis=1)
    first = (size >= largest[:, None] * (1 - 1e-9)).argmax(axis=1)
    return Peak(largest, x.reshape(len(x), -1)[np.arange(len(x)), first])
