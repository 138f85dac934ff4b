"""Imports modules as they were at an earlier revision, even those of a package that is installed as editable."""

from __future__ import annotations

import filecmp
import importlib.util
import os
import sys
from importlib.machinery import ModuleSpec, PathFinder
from typing import Any


class Revision:
    """A finder that asks the others, and turns a file of the working tree to its copy."""

    def __init__(self, today: str, then: str) -> None:
        self.today, self.then = os.path.join(today, ""), os.path.join(then, "")
        self.is_comparing = False

    def copy_of(self, path: str) -> str:
        """What has no copy, such as a virtual environment, stays as it is."""
        whole = os.path.realpath(path)
        copy = os.path.normpath(self.then + whole[len(self.today) :])
        return copy if (whole + os.sep).startswith(self.today) and os.path.exists(copy) else path

    def original(self, path: str) -> str:
        whole = os.path.join(os.path.realpath(path), "")
        return self.today + whole[len(self.then) :] if whole.startswith(self.then) else path

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        others = (finder for finder in sys.meta_path if finder is not self and hasattr(finder, "find_spec"))
        found = next(filter(None, (finder.find_spec(name, path, target) for finder in others)), None)
        # What git does not track, such as a generated `_version.py`, is only in the working tree.
        found = found or PathFinder.find_spec(name, [self.original(folder) for folder in path or sys.path])
        if found and found.has_location and found.origin and (copy := self.copy_of(found.origin)) != found.origin:
            return importlib.util.spec_from_file_location(name, copy)
        return found

    def hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        """Refuses today's version of a data file, which an absolute path leads to."""
        if event != "open" or self.is_comparing or not isinstance(arguments[0], (str, bytes, os.PathLike)):
            return
        path = os.fsdecode(arguments[0])
        if (copy := self.copy_of(path)) != path and os.path.isfile(copy):
            self.is_comparing = True
            is_same = filecmp.cmp(path, copy, shallow=False)
            self.is_comparing = False
            if not is_same:
                raise RuntimeError(f"it would read today's {path}, which has changed since: name it by a relative path")


def enter(today: str, then: str) -> None:
    revision = Revision(today, then)
    sys.path[:] = map(revision.copy_of, sys.path)
    sys.meta_path.insert(0, revision)
    sys.addaudithook(revision.hear)
