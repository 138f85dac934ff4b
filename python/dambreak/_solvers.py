"""What may stand for a solver, and how the command is told of it."""

from __future__ import annotations

import json
import keyword
import os
import re
import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Callable, Union

from . import _pickling
from ._process import SetupError

Code = Union[str, "os.PathLike[str]", Callable[..., Any]]


class Solver:
    """A path or a callable, with a name and any keys of a `[solver.NAME]` table in dambreak.toml.

    >>> mine = Solver("flux.f90", dry_tolerance=1e-3, claims={"entropy": "wet"})
    """

    def __init__(self, code: Code, name: str | None = None, **settings: object) -> None:
        self.code, self.name, self.settings = code, name, settings

    def __repr__(self) -> str:
        return f"Solver({self.code!r}, {self.name!r}, **{self.settings!r})"


AnySolver = Union[Code, Solver]


def _toml(value: object) -> str:
    if isinstance(value, (str, bool, os.PathLike)):
        return json.dumps(value if isinstance(value, bool) else os.fspath(value), ensure_ascii=False)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_toml(key)} = {_toml(held)}" for key, held in value.items()) + "}"
    return "[" + ", ".join(map(_toml, value)) + "]" if isinstance(value, (list, tuple)) else str(value)


class Staged:
    """The solvers of one call, with whatever had to be written to `folder` for them."""

    def __init__(self, solvers: Sequence[AnySolver], folder: Path) -> None:
        self._folder = folder
        self._taken = {solver for solver in solvers if isinstance(solver, str)}
        self._tables: dict[str, dict[str, object]] = {}
        self._shown: dict[str, str] = {}
        self.names = [self._add(solver) for solver in solvers]
        self.options = []
        if self._tables:
            (folder / "solvers.toml").write_text(f"format_version = 2\nsolver = {_toml(self._tables)}\n", "utf-8")
            self.options = [f"--more-solvers={folder / 'solvers.toml'}"]

    def _add(self, given: AnySolver) -> str:
        if isinstance(given, (str, os.PathLike)):
            return os.fspath(given)
        solver = given if isinstance(given, Solver) else Solver(given)
        if callable(solver.code):
            usual = getattr(getattr(solver.code, "func", solver.code), "__name__", type(solver.code).__name__)
            usual = usual if usual.isidentifier() and not keyword.iskeyword(usual) else "solver"
            (folder := self._folder / f"callable-{len(self._tables)}").mkdir()
            try:
                module, sources = _pickling.store(solver.code, usual, folder)
            except Exception as error:
                raise SetupError(
                    f"{usual} runs in a process of its own, and cannot be copied to it: {error}. "
                    "Put it in a file, and give that as 'mine.py:flux'"
                ) from error
            self._shown.update({**sources, str(module): usual})
            table: dict[str, object] = {"path": f"{module}:{usual}"}
        elif isinstance(solver.code, (str, os.PathLike)):
            usual = os.fspath(solver.code)
            is_listed = re.fullmatch(r"[\w-]+", usual) and not os.path.exists(usual)
            table = {"builtin" if is_listed else "path": usual}
        else:
            raise TypeError(f"a solver is a name, a path or a callable, not {solver.code!r}")
        names = (f"{solver.name or usual}{f'_{k}' if k > 1 else ''}" for k in range(1, len(self._taken) + 2))
        name = next(name for name in names if name not in self._taken)
        self._taken.add(name)
        self._tables[name] = {**table, **solver.settings}
        return name

    def _as_call(self, line: re.Match[str]) -> str:
        """A printed command as a call, if the command line could not name its solver."""
        words = shlex.split(line[1])
        count = next((k for k, word in enumerate(words) if word.startswith("--")), len(words))
        names = [word.removesuffix("@y") for word in words[:count]]
        if self._tables.keys().isdisjoint(names):
            return line[0]
        parts = [name if name in self._tables and name.isidentifier() else f'"{name}"' for name in names]
        for key, value in re.findall(r"--(\w+)(?:[ =](?!--)(\S+))?", " ".join(words[count:])):
            is_text = key in ("config", "case")
            parts.append(f"{key}=" + (repr(value) if is_text else f"({value})" if "," in value else value or "True"))
        return f"dambreak.solve({', '.join(parts)})"

    def text(self, text: str) -> str:
        """`text`, with each copy of a source named as the user knows it."""
        for copy, shown in self._shown.items():
            for path in (os.path.realpath(copy), copy, os.path.relpath(copy)):
                text = text.replace(path, shown)
        return re.sub(r"dambreak solve (.*--left .*)", self._as_call, text)

    def data(self, value: Any) -> Any:
        """The same throughout a JSON value, with its infinities and NaNs as numbers."""
        if isinstance(value, dict):
            return {key: self.data(held) for key, held in value.items()}
        if isinstance(value, list):
            return list(map(self.data, value))
        if value in ("NaN", "inf", "-inf"):
            return float(value)
        return self.text(value) if isinstance(value, str) and "/" in value else value
