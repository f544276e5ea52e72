"""The three papers' figures, and ours beside them. No model imports this package."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

PAPERS = ("chen-2020", "wang-1980", "gelisen")


@cache
def figures(paper: str) -> dict[str, Any]:
    return tomllib.loads((Path(__file__).parent / f"{paper}.toml").read_text(encoding="utf-8"))
