"""Symmetric positive definite banded systems, a batch at a time."""

import numpy as np
from scipy.linalg import LinAlgError, solveh_banded

from native_models.errors import AnalysisError
from native_models.structures.arrays import Array, Indices


def solve_banded(bands: Array, loads: Array) -> Array:
    """Solve each design's system. bands[design, j, k] is the entry k rows below diagonal j.

    Laid end to end, the systems are one banded system, so LAPACK is called once.
    """
    matrix = bands.reshape(-1, bands.shape[2]).T
    if loads.size == 1:
        return loads / bands[:, :, 0]
    try:
        solution: Array = solveh_banded(matrix, loads.ravel(), lower=True, check_finite=False)
    except LinAlgError:
        raise AnalysisError(
            "The equations are singular to working precision: some stiffnesses differ by too many "
            "orders of magnitude. Check the case's values and units."
        ) from None
    return solution.reshape(loads.shape)


def solve_assembly(stiffness: Array, freedoms: Indices, loads: Array, held: Array) -> Array:
    """Displacements of a batch of structures that share their connectivity.

    stiffness is (designs, members, n, n) and freedoms is (members, n). loads is (designs,
    unknowns). held, likewise, is each freedom's spring to the ground: infinite at a support.
    """
    designs, unknowns = loads.shape
    rows, columns = np.broadcast_arrays(freedoms[:, :, None], freedoms[:, None, :])
    lower = rows >= columns
    rows, columns = rows[lower], columns[lower]
    width = int((rows - columns).max()) + 1
    free = np.broadcast_to(np.isfinite(held), loads.shape)
    entries = stiffness[:, lower] * (free[:, rows] & free[:, columns])
    places = np.arange(designs)[:, None] * (unknowns * width) + columns * width + rows - columns
    bands = np.bincount(places.ravel(), entries.ravel(), designs * unknowns * width).astype(float)
    bands = bands.reshape(designs, unknowns, width)
    bands[:, :, 0] += np.where(free, held, 1.0)
    return solve_banded(bands, loads * free)
