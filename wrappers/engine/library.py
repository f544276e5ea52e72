"""Importing OpenSeesPy with nothing but pip's files."""

import ctypes
import importlib
import importlib.util
from pathlib import Path
from typing import Any


def load_opensees() -> Any:
    """Import OpenSeesPy. On Linux, 3.7 does not find the BLAS that it ships: load that first."""
    linux = importlib.util.find_spec("openseespylinux")
    if linux and linux.origin:
        blas = Path(linux.origin).parent / "lib" / "libblas.so.3"
        if blas.exists():
            ctypes.CDLL(str(blas))
    return importlib.import_module("openseespy.opensees")
