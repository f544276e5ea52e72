"""How wrong is a simplified structural method, why, and what factor makes it safe?"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from comparisons.analysis import analyse
    from comparisons.comparison import compare
    from comparisons.exporting import export
    from comparisons.loading import load
    from native_models.errors import AnalysisError, InputError, InputWarning, TwinseesError
    from native_models.structures.stub_girder import StubGirder
    from native_models.structures.truss_bridge import TrussBridge
    from native_models.structures.wall_frame import WallFrame

# Imported on first use, so that the command line starts at once.
_HOMES = {
    "analyse": "comparisons.analysis",
    "compare": "comparisons.comparison",
    "export": "comparisons.exporting",
    "load": "comparisons.loading",
    "AnalysisError": "native_models.errors",
    "InputError": "native_models.errors",
    "InputWarning": "native_models.errors",
    "TwinseesError": "native_models.errors",
    "StubGirder": "native_models.structures.stub_girder",
    "TrussBridge": "native_models.structures.truss_bridge",
    "WallFrame": "native_models.structures.wall_frame",
}

__all__ = [
    "AnalysisError",
    "InputError",
    "InputWarning",
    "StubGirder",
    "TrussBridge",
    "TwinseesError",
    "WallFrame",
    "analyse",
    "compare",
    "export",
    "load",
]


def __dir__() -> list[str]:
    return __all__


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'twinsees' has no attribute '{name}'")
    _refuse_shadows()
    globals()[name] = value = getattr(import_module(_HOMES[name]), name)
    return value


def _refuse_shadows() -> None:
    """A user's wrappers.py beside their script would be imported in place of our package."""
    from importlib.util import find_spec
    from pathlib import Path

    for package in ("native_models", "wrappers", "comparisons"):
        spec = find_spec(package)
        ours = Path(__file__).resolve().parents[1] / package
        if spec and spec.origin and Path(spec.origin).resolve().parent != ours:
            raise ImportError(
                f"{spec.origin} hides the package '{package}' that twinsees needs. Rename it, or "
                "use the twinsees command, which is not affected."
            )
