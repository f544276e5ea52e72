"""Time and memory as the work grows."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import psutil

import twinsees
from benchmarks.engine import COMMAND
from benchmarks.measuring import Row, best_times, duration
from wrappers.engine.process import worker

_STUDY = """
case = "wall-frame"
method = "cdm"
reference = "none"
samples = 1_000_000
[vary]
"wall.depth" = { min = 1, max = 6 }
"frame.storey_stiffness" = { min = 1e5, max = 1e6 }
"""


def size() -> Iterator[Row]:
    wall, girder, truss = map(twinsees.load, ("wall-frame", "stub-girder", "truss-bridge"))
    frame = twinsees.load("wall-frame-soft-storey").replace({"storey_height": 3.2})
    for what, count, models, make in (
        ("storeys", 100, ["dpm", "cdm"], lambda n: wall.replace({"storeys": n})),
        ("storeys", 20, ["fishbone", "frame"], lambda n: frame.replace({"storeys": n})),
        (
            "stubs",
            4,
            ["variable-beam", "vierendeel", "plane-stress"],
            lambda n: girder.replace(
                {"layout.bays": n, "span": 120 * n - 14, "mesh_tolerance": 0.2}
            ),
        ),
        (
            "panels",
            20,
            ["equivalent-box-shear", "space-frame"],
            lambda n: truss.replace({"panels": n, "span": 80 * n}),
        ),
    ):
        for model in models:
            small, large = best_times(
                *(partial(twinsees.analyse, make(n), model) for n in (count, 10 * count)), rounds=3
            )
            yield Row(
                f"`{model}`, {10 * count} {what}: time over {count}",
                large / small,
                15,
                False,
                f"{duration(large)} and {duration(small)}",
            )

    def sweep(samples: int) -> None:
        vary = {"wall.depth": {"min": 1, "max": 6}}
        twinsees.sweep(
            twinsees.Study(case=wall, method="cdm", reference="none", samples=samples, vary=vary)
        )

    small, large = best_times(partial(sweep, 20_000), partial(sweep, 200_000), rounds=2)
    yield Row(
        "sweep of 200,000 rows: time over 20,000",
        large / small,
        15,
        False,
        f"{duration(large)} and {duration(small)}",
    )


def memory() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "study.toml").write_text(_STUDY)
        start, peak = time.perf_counter(), 0
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        running = psutil.Popen(
            [COMMAND, "sweep", "study.toml", "--out", "rows.csv"], cwd=folder, **quiet
        )
        while running.poll() is None:
            peak = max(peak, running.memory_info().rss)
            time.sleep(0.005)
        if running.returncode:
            sys.exit("The sweep of a million designs failed.")
    yield Row(
        "sweep of a million designs to CSV: peak memory in MB",
        peak / 1e6,
        500,
        False,
        duration(time.perf_counter() - start),
    )

    for example, model in (("wall-frame-soft-storey", "frame"), ("truss-bridge", "space-frame")):
        case, sizes = twinsees.load(example), []
        for _ in range(10_000):
            twinsees.analyse(case, model)
            sizes.append(psutil.Process(worker().process.pid).memory_info().rss / 1e6)
        early, late = max(sizes[:2000]), max(sizes[-2000:])
        yield Row(
            f"worker over 10,000 `{model}` analyses: late memory over early",
            late / early,
            1.1,
            False,
            f"{late:.0f} MB and {early:.0f} MB",
        )
