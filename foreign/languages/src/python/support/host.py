"""Hosts a Python solver for dambreak, and speaks the binary form of its protocol."""

from __future__ import annotations

import contextlib
import hashlib
import os
import struct
import sys
import sysconfig
from typing import Any, BinaryIO

from dambreak_forms import Glue, Plain, Vectorised
from dambreak_loading import GLUE, SetupError, find_function, load_module, required_arguments, usual_name
from dambreak_streams import line, run

ORDINARY = (2.0, 0.5, 0.0, 0.0, 1.0, 0.25, 0.0, 0.0, 9.81, 1.0, 0.0)


class Imports:
    """Names the modules that the solver loads, so that runs of different code can be told apart."""

    def __init__(self) -> None:
        self.seen = set(sys.modules)
        paths = sysconfig.get_paths()
        self.standard = (paths["stdlib"], paths["platstdlib"])

    def version(self, name: str) -> tuple[str, str] | None:
        """An installed package's version, or else a digest of the module's file."""
        path = getattr(sys.modules.get(name), "__dict__", {}).get("__file__")
        if not isinstance(path, str) or not os.path.isfile(path):
            return None
        installed = "site-packages" in path or "dist-packages" in path
        if path.startswith(self.standard) and not installed:
            return None
        package = name.partition(".")[0]
        version = getattr(sys.modules.get(package), "__dict__", {}).get("__version__")
        if installed and isinstance(version, str):
            return package, version
        with open(path, "rb") as source:
            return name, hashlib.sha256(source.read()).hexdigest()[:32]

    def new(self) -> dict[str, str]:
        """Those loaded since the last call. A solver may import one on its first use."""
        if len(sys.modules) == len(self.seen):
            return {}
        names, self.seen = set(sys.modules) - self.seen, set(sys.modules)
        return dict(filter(None, map(self.version, names)))


class Reads:
    """Names the files that the solver opens or imports, so that no output replaces one."""

    def __init__(self) -> None:
        self.opened: list[str] = []
        self.modules = 0
        self.told: set[str] = set()
        sys.addaudithook(self.hear)

    def hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and isinstance(arguments[0], (str, bytes, os.PathLike)):
            self.opened.append(os.path.abspath(os.fsdecode(arguments[0])))

    def new(self) -> set[str]:
        """Those since the last call. A module with cached bytecode is imported without being opened."""
        paths, self.opened = set(self.opened), []
        if self.modules != len(sys.modules):
            self.modules = len(sys.modules)
            files = (getattr(module, "__dict__", {}).get("__file__") for module in list(sys.modules.values()))
            paths.update(os.path.abspath(file) for file in files if isinstance(file, str))
        paths = {path for path in paths - self.told if "-packages" not in path}
        self.told |= paths
        return paths


def serve(job: dict[str, Any], requests: BinaryIO, replies: BinaryIO) -> None:
    imports, reads = Imports(), Reads()
    # These are there only when a fault is being located.
    editing = sys.modules.get("dambreak_editing")
    if rewriting := editing or sys.modules.get("dambreak_rewriting"):
        rewriting.install(job)
    module = load_module(job)
    name = usual_name(module, job["function"])
    solver: Glue | Plain | Vectorised
    if name == GLUE:
        solver = Glue(module, job)
    else:
        function = find_function(module, name)
        solver = Vectorised(function, job) if required_arguments(function) == 5 else Plain(function, job)
    features = " tracer" * (solver.components == 3) + " bed" * solver.bed + "".join(f" {word}" for word in solver.words)
    width = 11 if "normal" in solver.words else 9
    # These compile on the first call, which must not count against `timeout`.
    if "numba" in sys.modules or "jax" in sys.modules:
        with contextlib.suppress(SetupError):
            solver.solve(struct.pack(f"{width}d", *ORDINARY[:width]), {})
    replies.write(line(f"hello 1 binary timer{features}"))
    replies.flush()
    for request in requests:
        words = request.split()
        problems = requests.read(8 * width * int(words[1]))
        raised: dict[int, str] = {}
        data = editing.solve(solver, problems, int(words[1]), raised) if editing else solver.solve(problems, raised)
        if words[0] == b"time":
            replies.write(line(f"seconds {0.0 if raised else solver.time(problems, int(words[2]))}"))
        for name, version in imports.new().items():
            replies.write(line(f"import {name} {version}"))
        for path in reads.new():
            replies.write(line(f"read {path}"))
        for index, text in raised.items():
            replies.write(line(f"raised {index} the solver raised {text}"))
        replies.write(line(f"data {len(data)}") + data + line("done"))
        replies.flush()


run(serve)
