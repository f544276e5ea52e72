"""Refining a mesh until every quantity's estimated error is small enough."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from native_models.errors import InputError
from native_models.structures.response import MeshStudy, Response
from wrappers.engine.convergence import Estimate, estimate
from wrappers.engine.program import Program
from wrappers.engine.run import run

# Each at least 1.3 times the last, so that the change stands out from other errors.
REFINEMENTS = (1, 2, 3, 4, 6, 8, 12, 16, 24)
MAX_ELEMENTS = 40_000


def refine(
    program: Callable[[int], Program],
    elements: Callable[[int], int],
    tolerance: float,
    zero: Mapping[str, float],
) -> Response:
    """The finest mesh's response. `zero` is each quantity's round-off."""
    if (needed := elements(REFINEMENTS[2])) > MAX_ELEMENTS:
        raise InputError(
            f"model: its mesh needs {needed} elements, over the limit of {MAX_ELEMENTS}. Use "
            "another model, or a smaller structure."
        )
    counts: list[int] = []
    history: dict[str, tuple[float, ...]] = {}
    for done, refinement in enumerate(REFINEMENTS, start=1):
        counts.append(elements(refinement))
        response = run(program(refinement))
        history = {name: (*history.get(name, ()), v) for name, v in response.values.items()}
        if done < 3:
            continue
        sizes = [1 / r for r in REFINEMENTS[done - 3 : done]]
        found = {k: estimate(v[-3:], sizes, zero.get(k, 0.0)) for k, v in history.items()}
        open_ = [name for name, e in found.items() if not _settled(e, tolerance)]
        if not open_ or done == len(REFINEMENTS) or elements(REFINEMENTS[done]) > MAX_ELEMENTS:
            break
    notes = [
        f"NOT CONVERGED: {name} has an estimated mesh error of {100 * e.error:.2g} % on the finest "
        f"mesh allowed, and is {e.behaviour}."
        if name in open_
        else f"{name} is {e.behaviour} under refinement. Its mesh error is taken as three times "
        "its spread over the last three meshes."
        for name, e in found.items()
        if name in open_ or e.behaviour in ("oscillating", "stalled")
    ]
    behaviour = {name: e.behaviour for name, e in found.items()}
    return replace(
        response,
        mesh_error={name: e.error for name, e in found.items()},
        mesh=MeshStudy(tuple(counts), history, behaviour, not open_, refinement),
        notes=tuple(notes),
    )


def _settled(found: Estimate, tolerance: float) -> bool:
    # A stalled value may drift on, so it passes only while it hardly moves at all.
    return found.error <= (tolerance / 10 if found.behaviour == "stalled" else tolerance)
