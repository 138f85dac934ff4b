"""Sends what the user's code writes to a scratch folder, while it is imported."""

from __future__ import annotations

import builtins
import contextlib
import io
import os
import shutil
import tempfile
from typing import Any, Callable, Iterator

# For each function: how many paths it takes first, and whether it changes them. With `None`, its next argument says.
FUNCTIONS: dict[tuple[Any, str], tuple[int, bool | None]] = {
    **{(module, "open"): (1, None) for module in (builtins, io, os)},
    **{(os, name): (1, False) for name in ("stat", "lstat", "listdir", "scandir", "chdir", "access")},
    **{(os, name): (1, True) for name in ("mkdir", "remove", "unlink", "rmdir", "utime", "chmod", "truncate")},
    **{(os, name): (2, True) for name in ("rename", "replace")},
    (shutil, "rmtree"): (1, True),
}


class Scratch:
    def __init__(self, guarded: list[str], folder: str) -> None:
        self.guarded = tuple(os.path.join(os.path.abspath(one), "") for one in guarded)
        self.folder = folder
        # The record of a trace is in the cache, which may be in the project.
        self.own = (folder, os.environ.get("DAMBREAK_RECORD") or folder)
        self.is_on = True

    def place(self, path: Any, writes: bool) -> Any:
        """Where `path` is for the user's code. A file that is changed starts as a copy."""
        whole = os.path.abspath(os.fsdecode(path)) if isinstance(path, (str, bytes, os.PathLike)) else ""
        if not whole.startswith(self.guarded) or whole.startswith(self.own) or "-packages" in whole:
            return path
        copy = self.folder + whole
        if writes and not os.path.exists(copy):
            os.makedirs(os.path.dirname(copy), exist_ok=True)
            if os.path.isfile(whole):
                shutil.copyfile(whole, copy)
        return copy if writes or (os.path.exists(copy) and not os.path.isdir(whole)) else path


class Redirected:
    """It is no function, since one that a class keeps would become a method."""

    def __init__(self, scratch: Scratch, plain: Callable[..., Any], paths: int, writes: bool | None) -> None:
        self.scratch, self.plain, self.paths, self.writes = scratch, plain, paths, writes

    def __getattr__(self, name: str) -> Any:
        return getattr(self.plain, name)

    def __call__(self, *given: Any, **named: Any) -> Any:
        if not self.scratch.is_on or named.get("dir_fd") is not None:
            return self.plain(*given, **named)
        writes = self.writes
        if writes is None:
            mode = given[1] if len(given) > 1 else named.get("mode", "r")
            writes = bool(
                mode & (os.O_WRONLY | os.O_RDWR | os.O_CREAT) if isinstance(mode, int) else set(mode) - set("rbt")
            )
        self.scratch.is_on = False
        try:
            moved = [self.scratch.place(path, writes) for path in given[: self.paths]]
            # The scratch folder may lack what the code has seen, and now removes.
            is_moved = self.writes and moved != list(given[: self.paths])
            with contextlib.suppress(*[OSError] if is_moved else []):
                return self.plain(*moved, *given[self.paths :], **named)
        finally:
            self.scratch.is_on = True


@contextlib.contextmanager
def guarding(folders: list[str]) -> Iterator[None]:
    """Within this, nothing below `folders` is written through Python's own functions."""
    with tempfile.TemporaryDirectory(prefix="dambreak-") as folder:
        scratch, here = Scratch(folders, os.path.realpath(folder)), os.getcwd()
        old = {key: getattr(*key) for key in FUNCTIONS if folders}
        for key, plain in old.items():
            setattr(*key, Redirected(scratch, plain, *FUNCTIONS[key]))
        try:
            yield
        finally:
            # A module may have kept one of them.
            scratch.is_on = False
            for key, plain in old.items():
                setattr(*key, plain)
            if os.getcwd().startswith(scratch.folder):
                os.chdir(here)
