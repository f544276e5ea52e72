"""Starts, reuses and replaces the worker process.

The worker is a plain subprocess, so the user's main script is never imported again, and a crash or
an exit() inside OpenSees costs nothing but the worker.
"""

import atexit
import contextlib
import os
import pickle
import subprocess
import sys
import tempfile
import threading
from pathlib import Path
from typing import Any

from native_models.errors import AnalysisError
from wrappers.engine.worker import GREETING

# Our packages come first, so that a user's own wrappers.py cannot take their place.
_BOOT = (
    "import sys; root, *rest = sys.argv[1:]; sys.path[:] = [root, *sys.path, *rest]; "
    "from wrappers.engine.worker import serve; serve()"
)
_LOG_LINES = 6


class OpenSeesUnavailableError(AnalysisError):
    """OpenSeesPy cannot be imported here."""

    def __init__(self, cause: str) -> None:
        super().__init__(cause)
        self.cause = cause

    def __str__(self) -> str:
        return f"OpenSees cannot be loaded ({self.cause}). Run `twinsees doctor` for the fix."


class Worker:
    """One OpenSees process, and the file that takes all it prints."""

    def __init__(self) -> None:
        self.owner = os.getpid()
        self._log = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        root = str(Path(__file__).parents[2])
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _BOOT, root, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
        )
        self._greeted = False
        self.dimensions: int | None = None  # of the models that it has run

    def ask(self, request: bytes, timeout: float) -> Any:
        expired = threading.Event()

        def expire() -> None:
            expired.set()
            self.process.kill()

        timer = threading.Timer(timeout, expire)
        timer.daemon = True
        timer.start()
        try:
            status, answer = self._exchange(request)
        except (EOFError, OSError, pickle.UnpicklingError):
            raise self._death(timeout if expired.is_set() else None) from None
        except BaseException:
            self.stop()  # after Ctrl-C, its late answer would be taken for the next one's
            raise
        finally:
            timer.cancel()
        said = self._take_log()
        if status == "done":
            return answer
        self.stop()  # a failure may leave rubbish in OpenSees that wipe() does not clear
        raise (
            OpenSeesUnavailableError(answer)
            if status == "unavailable"
            else AnalysisError(answer + said)
        )

    def _exchange(self, request: bytes) -> Any:
        requests, answers = self.process.stdin, self.process.stdout
        assert requests is not None
        assert answers is not None
        while not self._greeted:  # past anything that a site customisation prints
            if not (line := answers.readline()):
                raise EOFError
            self._greeted = line == GREETING
        pickle.dump(request, requests)
        requests.flush()
        return pickle.load(answers)

    def _death(self, timeout: float | None) -> AnalysisError:
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.process.wait(2)
        status, said = self.process.returncode, self._take_log()
        self.stop()
        if timeout is not None:
            return AnalysisError(
                f"OpenSees was stopped after {timeout:g} s. Use a smaller model, or allow more "
                "seconds in the environment variable TWINSEES_TIMEOUT."
            )
        return AnalysisError(f"OpenSees ended its process (exit status {status}).{said}")

    def _take_log(self) -> str:
        if not self._log.tell():
            return ""
        self._log.seek(max(0, self._log.tell() - 20_000))
        text = self._log.read().decode(errors="replace")
        self._log.seek(0)
        self._log.truncate()
        lines = [s for line in text.splitlines() if (s := line.strip()) and "Terminating" not in s]
        return "\n  ".join(["\nOpenSees said:", *lines[:_LOG_LINES]]) if lines else ""

    @property
    def usable(self) -> bool:
        return self.owner == os.getpid() and self.process.poll() is None

    def stop(self) -> None:
        if self.owner != os.getpid():  # a forked child must leave its parent's worker alone
            return
        self.process.kill()
        self.process.wait()
        for file in (self.process.stdin, self.process.stdout, self._log):
            with contextlib.suppress(OSError):
                assert file is not None
                file.close()


_worker: Worker | None = None
_lock = threading.RLock()


def worker() -> Worker:
    """This process's worker, started if there is none. It loads OpenSees in the background."""
    global _worker
    with _lock:
        if _worker is None or not _worker.usable:
            stop_worker()
            _worker = Worker()
        return _worker


def ask(request: bytes, timeout: float, dimensions: int | None = None) -> Any:
    """Send a pickled program to the worker, and wait for its answer."""
    with _lock:
        # Truss elements share scratch matrices that wipe() keeps. What a model in space leaves in
        # them becomes stiffness and load in a later plane frame.
        if dimensions and worker().dimensions not in (None, dimensions):
            stop_worker()
        current = worker()
        current.dimensions = dimensions or current.dimensions
        return current.ask(request, timeout)


@atexit.register
def stop_worker() -> None:
    if _worker is not None:
        _worker.stop()
