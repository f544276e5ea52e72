"""What several test modules need."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
CASES = ROOT / "tests" / "cases"
COMMAND = Path(sys.executable).with_name("twinsees.exe" if os.name == "nt" else "twinsees")


def process(*command, cwd=None, env=None):
    return subprocess.run(
        [str(part) for part in command],
        cwd=cwd,
        env={**os.environ, "PYTHONUTF8": "1", **(env or {})},
        capture_output=True,
        encoding="utf-8",
        timeout=600,
    )


def cli(*arguments, **options):
    return process(COMMAND, *arguments, **options)


def python(*arguments, **options):
    return process(sys.executable, *arguments, **options)


def broken_opensees(folder):
    """An environment in which OpenSeesPy's binary package is damaged."""
    for platform in ("linux", "win", "mac"):
        package = folder / "damaged" / f"openseespy{platform}"
        package.mkdir(parents=True)
        (package / "__init__.py").write_text("raise ImportError('opensees.so: file too short')")
    return {"PYTHONPATH": str(folder / "damaged")}


def read_work(ops, loads):
    """Runs in the worker: each load times its displacement, which is twice the strain energy."""
    terms = (
        f * u for node, *force in loads for f, u in zip(force, ops.nodeDisp(node), strict=True)
    )
    return {"values": {"work": sum(terms)}}


def read_chord_forces(ops, count):
    """Runs in the worker: the six local forces at both ends of the first elements."""
    forces = [ops.eleResponse(tag, "localForce") for tag in range(1, count + 1)]
    columns = [[force[end + i] for force in forces for end in (0, 6)] for i in range(6)]
    return {
        "values": {},
        "profiles": {str(i): (column, column) for i, column in enumerate(columns)},
    }


def read_reactions(ops, axes):
    """Runs in the worker: the sum of the support reactions along each axis."""
    ops.reactions()
    held = [(node, freedom) for node in ops.getFixedNodes() for freedom in ops.getFixedDOFs(node)]
    sums = {
        str(i): sum(ops.nodeReaction(n, i) for n, f in held if f == i) for i in range(1, axes + 1)
    }
    return {"values": sums}
