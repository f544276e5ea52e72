"""Running tasks on this machine's cores or on a Dask cluster, and outliving a worker's death."""

import signal
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from itertools import islice
from time import perf_counter
from typing import Any, Protocol, TypeVar

from native_models.errors import AnalysisError, InputError

Task = TypeVar("Task")
Result = TypeVar("Result")

MAX_WORKERS = 1024
_SECONDS_PER_CHUNK = 0.25  # long enough to hide the cost of sending it, short enough to lose
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Pool(Protocol):
    crashes: tuple[type[BaseException], ...]  # what a future raises if its worker died

    def size(self) -> int: ...
    def executor(self) -> Executor: ...
    def reset(self) -> None: ...
    def close(self) -> None: ...


class LocalPool:
    crashes: tuple[type[BaseException], ...] = (BrokenExecutor,)

    def __init__(self, workers: int | None) -> None:
        import loky

        if workers is not None and not 1 <= workers <= MAX_WORKERS:
            raise InputError(f"workers: {workers} is out of range. Give 1 to {MAX_WORKERS}.")
        self._workers: int = workers or loky.cpu_count()
        self._executor: Any = None

    def size(self) -> int:
        return self._workers

    def executor(self) -> Executor:
        import loky

        if self._executor is None:
            # Idle workers leave, so none is left behind for long if this process is killed.
            self._executor = loky.ProcessPoolExecutor(
                self._workers, timeout=10, initializer=_leave_ctrl_c_to_the_parent, env=_ONE_THREAD
            )
        executor: Executor = self._executor
        return executor

    def reset(self) -> None:
        if self._executor is not None:
            self._executor.shutdown(wait=True, kill_workers=True)
            self._executor = None

    close = reset


def _leave_ctrl_c_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


class DaskPool:
    def __init__(self, address: str) -> None:
        try:
            from distributed import Client, KilledWorker
        except ImportError:
            raise InputError(
                'scheduler: needs Dask. In the twinsees folder: pip install ".[dask]"'
            ) from None
        self.crashes: tuple[type[BaseException], ...] = (KilledWorker,)
        connect: Any = Client
        try:
            self._client = connect(address, timeout=10, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(
                f"scheduler: cannot reach {address}: {error}. Check the address."
            ) from None

    def size(self) -> int:
        return max(1, sum(self._client.nthreads().values()))

    def executor(self) -> Executor:
        executor: Executor = self._client.get_executor(pure=False)
        return executor

    def reset(self) -> None:
        """The scheduler replaces its own workers."""

    def close(self) -> None:
        self._client.close()


def _timed(work: Callable[[Task], Result], tasks: list[Task]) -> tuple[list[Result], float]:
    results, times = [], []
    for task in tasks:
        start = perf_counter()
        results.append(work(task))
        times.append(perf_counter() - start)
    return results, sorted(times)[len(times) // 2]


def run_all(
    pool: Pool, work: Callable[[Task], Result], tasks: Iterator[Task]
) -> Iterator[list[tuple[Task, Result | None]]]:
    """Yield tasks with their results as they finish. None: the task kills its worker, even alone."""
    running: dict[Future[tuple[list[Result], float]], list[Task]] = {}
    suspects: deque[Task] = deque()
    length, window = 1, 2 * pool.size()
    while True:
        try:
            while not suspects and len(running) < window and (chunk := list(islice(tasks, length))):
                running[pool.executor().submit(_timed, work, chunk)] = chunk
        except pool.crashes:
            suspects.extend(chunk)
        if running:
            finished = []
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                chunk = running.pop(future)
                if future.cancelled():
                    raise AnalysisError(
                        "The scheduler dropped the work. Run the same command to resume."
                    )
                try:
                    results, seconds = future.result()
                except pool.crashes:
                    suspects.extend(chunk)
                else:
                    finished += list(zip(chunk, results, strict=True))
                    length = max(
                        1, min(4 * length, 500, int(_SECONDS_PER_CHUNK / (seconds + 1e-9)))
                    )
            yield [*finished]
        elif suspects:
            pool.reset()
            while suspects:
                task = suspects.popleft()
                yield [(task, _alone(pool, work, task))]
        else:
            return


def _alone(pool: Pool, work: Callable[[Task], Result], task: Task) -> Result | None:
    for _ in range(2):
        try:
            return pool.executor().submit(work, task).result()
        except pool.crashes:
            pool.reset()
    return None
