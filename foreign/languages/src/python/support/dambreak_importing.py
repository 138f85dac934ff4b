"""Steps in as the user's files are compiled."""

from __future__ import annotations

import builtins
import importlib.machinery
import os
from typing import Any, Callable


def install(job: dict[str, Any], rewritten: Callable[[bytes, str], Any]) -> None:
    """From now on, rewrites the solver's own module, and those in its folder that are not installed."""
    folder = os.path.join(os.path.abspath(os.path.dirname(job["path"]) if job["path"] else job["directory"]), "")
    plain_compile, loader = builtins.compile, importlib.machinery.SourceFileLoader
    plain_code = loader.get_code

    def is_own(path: str) -> bool:
        is_installed = "-packages" in path[len(folder) :] or path.startswith(os.path.dirname(os.__file__))
        return path == job["path"] or (path.startswith(folder) and not is_installed)

    def compile_(source: Any, filename: Any, mode: str, *more: Any, **named: Any) -> Any:
        if mode == "exec" and not more and not named and isinstance(source, bytes) and is_own(str(filename)):
            source = rewritten(source, filename)
        return plain_compile(source, filename, mode, *more, **named)

    def get_code(self: Any, name: str) -> Any:
        if not is_own(self.path) and (job["path"] or name != job["module"]):
            return plain_code(self, name)
        return plain_compile(rewritten(self.get_data(self.path), self.path), self.path, "exec", dont_inherit=True)

    vars(builtins)["compile"] = compile_
    loader.get_code = get_code  # type: ignore[method-assign,assignment]
