"""Timing two things fairly, and the row that reports it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from time import perf_counter
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Row:
    work: str
    measured: float
    target: float
    at_least: bool
    detail: str = ""

    @property
    def met(self) -> bool:
        return self.measured >= self.target if self.at_least else self.measured <= self.target


def best_times(*jobs: Callable[[], Any], rounds: int = 5) -> list[float]:
    """Each job's best time. They take turns, so that a busy spell hits both."""
    best = [np.inf] * len(jobs)
    for _ in range(rounds):
        for i, job in enumerate(jobs):
            start = perf_counter()
            job()
            best[i] = min(best[i], perf_counter() - start)
    return best


def same_answer(
    ours: Mapping[str, Any], theirs: Mapping[str, Any], tolerance: float = 1e-6
) -> None:
    """On every quantity that the baseline gives."""
    for name, value in theirs.items():
        if not np.allclose(ours[name], value, rtol=tolerance, atol=0):
            raise SystemExit(f"The two sides differ in {name}: {ours[name]} and {value}")


def duration(seconds: float) -> str:
    for unit, size in (("s", 1), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= size or unit == "µs":
            return f"{float(f'{seconds / size:.2g}'):g} {unit}"
    raise AssertionError
