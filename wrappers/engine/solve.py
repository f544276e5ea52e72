"""A linear static solve that cannot fail silently."""

from typing import Any


def solve(ops: Any, unbalance: float) -> None:
    """Solve, and insist on equilibrium: for a mechanism, a plain linear solve reports success."""
    ops.wipeAnalysis()
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("ProfileSPD")
    # The model is linear, so further iterations only remove round-off. NaN never passes the test.
    ops.test("RelativeNormUnbalance", unbalance, 4)
    ops.algorithm("ModifiedNewton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    if ops.analyze(1) != 0:
        raise RuntimeError(
            "OpenSees found no equilibrium: the model is a mechanism, or its stiffnesses differ by "
            "too many orders of magnitude. Check its supports, values and units."
        )
