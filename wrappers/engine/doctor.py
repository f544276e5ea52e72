"""Does OpenSees work here, and if not, what mends it?"""

import platform
import sys
from dataclasses import dataclass
from importlib import metadata
from typing import Any

from native_models.errors import AnalysisError
from wrappers.engine.process import OpenSeesUnavailableError
from wrappers.engine.program import Commands, Program, Reading, Stage
from wrappers.engine.run import opensees_version, run

_REINSTALL = "Run: python -m pip install --force-reinstall --no-cache-dir {}"
_REQUIREMENT = '"openseespy<3.8"' if sys.version_info < (3, 12) else '"openseespy<3.9"'


@dataclass(frozen=True)
class Check:
    name: str
    ok: bool
    found: str
    fix: str | None = None


def diagnose() -> list[Check]:
    """The checks in order, up to the first that fails."""
    checks = [Check("Python", True, f"{platform.python_version()} on {platform.platform()}")]
    for check in (_package, _library, _solution):
        checks.append(check())
        if not checks[-1].ok:
            break
    return checks


def _package() -> Check:
    try:
        return Check("openseespy", True, metadata.version("openseespy"))
    except metadata.PackageNotFoundError:
        return Check("openseespy", False, "not installed", _REINSTALL.format(_REQUIREMENT))


def _library() -> Check:
    try:
        return Check("OpenSees", True, f"{opensees_version()} loads in the worker process")
    except AnalysisError as error:
        cause = error.cause if isinstance(error, OpenSeesUnavailableError) else str(error)
        return Check("OpenSees", False, cause, _remedy(cause))


def _remedy(cause: str) -> str:
    reinstall = _REINSTALL.format(_REQUIREMENT)
    if sys.platform == "linux" and platform.machine() != "x86_64":
        return "OpenSeesPy for Linux is built for x86-64 alone. Use such a machine or container."
    if "incompatible architecture" in cause:
        return "This OpenSeesPy is built for another processor. Use a Python of that architecture."
    if "DLL load failed" in cause:
        return (
            "On Windows each OpenSeesPy release is built for one Python version. Use that version "
            "(its PyPI page names it), and install the Microsoft Visual C++ Redistributable."
        )
    if "GLIBC" in cause:
        return "This system's C or C++ library is too old for OpenSeesPy. Use a newer Linux."
    if "is not a package" in cause:
        return "A file named openseespy.py hides the real package. Rename it."
    return f"The install is incomplete, damaged or made for another Python. {reinstall}"


def _read_tip(ops: Any) -> Reading:
    return {"values": {"tip": ops.nodeDisp(2, 2)}}


def _solution() -> Check:
    length, rigidity, load = 3.0, 200.0, 5.0
    ops = Commands()
    ops.start(2, 3)
    root, tip = ops.new_node(0.0, 0.0), ops.new_node(length, 0.0)
    ops.fix(root, 1, 1, 1)
    ops.new_element("elasticBeamColumn", root, tip, 1.0, rigidity, 1.0, ops.new_transformation())
    ops.start_loads()
    ops.load(tip, 0.0, load, 0.0)
    fix = _REINSTALL.format(_REQUIREMENT)
    try:
        deflection = run(Program((Stage(ops.recorded),), _read_tip)).values["tip"]
    except AnalysisError as error:
        return Check("Cantilever", False, str(error), fix)
    ratio = deflection / (load * length**3 / (3 * rigidity))
    ok = abs(ratio - 1) < 1e-9
    return Check("Cantilever", ok, f"deflects {ratio:.9f} times PL^3/3EI", None if ok else fix)
