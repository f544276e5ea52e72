"""Opening a lesson."""

import os
import signal
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from native_models.errors import InputError, suggest

LESSONS = Path(__file__).parents[1] / "lessons"


def open_lesson(topic: str, port: int | None, headless: bool) -> int:
    """Serve it on loopback until Ctrl-C, and return the server's exit status."""
    topics = {
        path.stem.removeprefix("lesson_").replace("_", "-"): path
        for path in sorted(LESSONS.glob("lesson_*.py"))
    }
    if topic.lower() not in topics:
        raise InputError(f"topic: unknown lesson {topic!r}. {suggest(topic, topics)}")
    if find_spec("marimo") is None:
        raise InputError('learn: needs marimo. In the twinsees folder: pip install ".[lessons]"')
    options = [
        "--host",
        "127.0.0.1",
        *(["--port", str(port)] if port else []),
        *["--headless"] * headless,
    ]
    command = [sys.executable, "-P", "-m", "marimo", "run", str(topics[topic.lower()]), *options]
    with subprocess.Popen(
        command, env={**os.environ, "MARIMO_SERVER_SKIP_UPDATE_CHECK": "1"}
    ) as server:
        signal.signal(signal.SIGTERM, lambda *_: server.terminate())
        try:
            return server.wait()
        except KeyboardInterrupt:
            server.terminate()
            return 0
