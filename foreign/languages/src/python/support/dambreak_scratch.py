"""Sends what the user's code writes to a scratch folder, while it is imported."""

from __future__ import annotations

import builtins
import contextlib
import functools
import io
import os
import shutil
import tempfile
from typing import Any, Callable, Iterator


class Scratch:
    def __init__(self, guarded: list[str], folder: str) -> None:
        self.guarded = tuple(os.path.join(os.path.abspath(one), "") for one in guarded)
        self.folder = folder
        self.is_on = True

    @contextlib.contextmanager
    def paused(self) -> Iterator[None]:
        self.is_on = False
        try:
            yield
        finally:
            self.is_on = True

    def place(self, path: Any, writes: bool, keeps: bool = True) -> Any:
        """Where `path` is for the user's code. A file that is changed in part starts as a copy."""
        if not self.is_on or not isinstance(path, (str, bytes, os.PathLike)):
            return path
        whole = os.path.abspath(os.fsdecode(path))
        if not whole.startswith(self.guarded) or whole.startswith(self.folder) or "-packages" in whole:
            return path
        copy = self.folder + whole
        if writes and not os.path.exists(copy):
            with self.paused():
                os.makedirs(os.path.dirname(copy), exist_ok=True)
                if keeps and os.path.isfile(whole):
                    shutil.copyfile(whole, copy)
        return copy if writes or os.path.isfile(copy) else path

    def opening(self, plain: Callable[..., Any]) -> Callable[..., Any]:
        def open_(file: Any, mode: str = "r", *more: Any, **named: Any) -> Any:
            return plain(self.place(file, bool(set(mode) & set("wax+")), "w" not in mode), mode, *more, **named)

        return functools.wraps(plain)(open_)

    def changing(self, plain: Callable[..., Any], paths: int) -> Callable[..., Any]:
        def change(*given: Any, **named: Any) -> Any:
            moved = [self.place(path, True) for path in given[:paths]]
            if moved == list(given[:paths]):
                return plain(*given, **named)
            # The scratch folder has other contents than the one that the code has looked at.
            with self.paused(), contextlib.suppress(OSError):
                return plain(*moved, *given[paths:], **named)

        return functools.wraps(plain)(change)


@contextlib.contextmanager
def guarding(folders: list[str]) -> Iterator[None]:
    """Within this, nothing below `folders` is written through Python's own functions."""
    with tempfile.TemporaryDirectory(prefix="dambreak-") as folder:
        scratch = Scratch(folders, folder)
        opened = scratch.opening(io.open)
        new: dict[tuple[Any, str], Any] = {(builtins, "open"): opened, (io, "open"): opened}
        for module, paths, names in [
            (os, 1, "mkdir remove unlink rmdir"),
            (os, 2, "rename replace"),
            (shutil, 1, "rmtree"),
        ]:
            new.update({(module, name): scratch.changing(getattr(module, name), paths) for name in names.split()})
        old = {key: getattr(*key) for key in new}
        for (module, name), function in new.items():
            setattr(module, name, function)
        try:
            yield
        finally:
            # A module may have kept one of them.
            scratch.is_on = False
            for (module, name), function in old.items():
                setattr(module, name, function)
