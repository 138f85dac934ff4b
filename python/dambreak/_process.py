"""Runs the command, and leaves no process behind."""

from __future__ import annotations

import contextlib
import functools
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from typing import NamedTuple

# The shell's input closes when this process ends, even if it is killed outright. Its whole group then goes.
WATCHED = 'exec 3<&0; (read _ <&3; kill -s KILL 0) & "$@" </dev/null 3<&-'


class SetupError(Exception):
    """Bad usage, input or set-up, with the command's message. This is no verdict on a solver."""


class Finished(NamedTuple):
    code: int
    stdout: str
    stderr: str


@functools.cache
def binary() -> str:
    """The command that was installed with this package, unless `DAMBREAK_BINARY` names another."""
    if chosen := os.environ.get("DAMBREAK_BINARY"):
        return chosen
    # It is slow to import, and a solver's own process has no use for it.
    from importlib import metadata

    places = [os.path.join(os.path.dirname(os.path.dirname(__file__)), "bin", "dambreak")]
    with contextlib.suppress(metadata.PackageNotFoundError):
        places[:0] = [str(file.locate()) for file in metadata.files("dambreak") or [] if file.name == "dambreak"]
    for place in filter(os.path.isfile, places):
        return os.path.abspath(place)
    raise SetupError(
        "the dambreak command is not installed with this package: install it again, or set DAMBREAK_BINARY"
    )


def flags(options: Mapping[str, object]) -> list[str]:
    """Keyword arguments as the command's options. A sequence is joined with commas."""

    def word(value: object) -> str:
        if isinstance(value, (str, os.PathLike)):
            return str(os.fspath(value))
        return ",".join(map(word, value)) if hasattr(value, "__iter__") else str(value)

    given = {key.replace("_", "-"): value for key, value in options.items() if value is not None and value is not False}
    return [f"--{key}" if value is True else f"--{key}={word(value)}" for key, value in given.items()]


def run(arguments: Sequence[str]) -> Finished:
    # A Python solver runs in this interpreter, and finds the modules that this process would.
    paths = [os.path.abspath(path) for path in sys.path if isinstance(path, str)]
    environment = {**os.environ, "PYTHON": sys.executable, "PYTHONPATH": os.pathsep.join(paths), "NO_COLOR": "1"}
    command = ["/bin/sh", "-c", WATCHED, "sh", binary(), *arguments]
    with tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        with subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=stdout, stderr=stderr, env=environment, start_new_session=True
        ) as process:
            try:
                process.wait()
            finally:
                with contextlib.suppress(ProcessLookupError, PermissionError):
                    os.killpg(process.pid, signal.SIGKILL)
                process.wait()
        stdout.seek(0)
        stderr.seek(0)
        finished = Finished(process.returncode, *(file.read().decode(errors="replace") for file in (stdout, stderr)))
    if finished.code not in (0, 1):
        raise SetupError(finished.stderr.strip().removeprefix("error: ") or f"dambreak ended with {finished.code}")
    return finished
