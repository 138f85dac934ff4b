"""Carries a callable to the process that runs it, with the source that lets its lines be named."""

from __future__ import annotations

import ast
import contextlib
import functools
import inspect
import io
import linecache
import marshal
import os
import pickle
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import cloudpickle  # type: ignore[import-untyped]


def _namesakes(module: CodeType, code: CodeType) -> list[CodeType]:
    """The functions in `module` that have the name and the first line of `code`."""
    found = [module] * ((module.co_name, module.co_firstlineno) == (code.co_name, code.co_firstlineno))
    inner = [constant for constant in module.co_consts if isinstance(constant, CodeType)]
    return found + [one for constant in inner for one in _namesakes(constant, code)]


@functools.cache
def _compiled(path: str) -> CodeType:
    module: CodeType = compile(Path(path).read_bytes(), path, "exec")
    return module


def _restore(stored: bytes, path: str, ordinal: int) -> CodeType:
    """The very code that was given. In a run that explains a failure, `compile` instruments its source instead."""
    code: CodeType = marshal.loads(stored)
    if "dambreak_rewriting" in sys.modules:
        for traced in _namesakes(_compiled(path), code)[ordinal:]:
            if traced.co_freevars == code.co_freevars:
                return traced
    return code.replace(co_filename=path)


def _is_installed(path: str) -> bool:
    return "-packages" in path or path.startswith((sysconfig.get_path("stdlib"), os.path.dirname(__file__)))


def _shown(filename: str) -> str:
    """A file as its user knows it: `In[3]` for a notebook's cell."""
    with contextlib.suppress(AttributeError, KeyError, TypeError):
        return str(sys.modules["IPython"].get_ipython().compile.format_code_name(filename)[1])
    return filename.removeprefix(os.path.join(os.getcwd(), ""))


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def __init__(self, file: io.BytesIO, folder: Path) -> None:
        super().__init__(file)
        self.folder = folder
        # For each source file, where its copy goes, and the lines at which the functions taken from it start.
        self.sources: dict[str, tuple[Path, set[int]]] = {}

    def reducer_override(self, value: object) -> Any:
        if not isinstance(value, CodeType) or _is_installed(value.co_filename):
            return super().reducer_override(value)
        filename = value.co_filename
        try:
            namesakes = _namesakes(compile("".join(linecache.getlines(filename)), filename, "exec"), value)
        except (SyntaxError, ValueError):
            return NotImplemented
        # Two lambdas may share a line.
        same = [k for k, one in enumerate(namesakes) if len(namesakes) == 1 or one == value]
        if not same:
            return NotImplemented
        place = self.folder / str(len(self.sources)) / os.path.basename(_shown(filename))
        place, starts = self.sources.setdefault(filename, (place, set()))
        starts.add(value.co_firstlineno)
        return _restore, (marshal.dumps(value), str(place), same[0])


def _excerpt(filename: str, starts: set[int]) -> str:
    """The file with only the statements that hold one of the lines `starts`, each in its place."""
    lines, kept = linecache.getlines(filename), set[int]()
    for statement in ast.parse("".join(lines)).body:
        first = min(node.lineno for node in [statement, *getattr(statement, "decorator_list", [])])
        span = range(first, (statement.end_lineno or first) + 1)
        if not starts.isdisjoint(span):
            kept.update(span)
    return "".join(line if number in kept else "\n" for number, line in enumerate(lines, 1))


@contextlib.contextmanager
def _by_value(modules: list[ModuleType]) -> Iterator[None]:
    added = [module for module in modules if module.__name__ not in cloudpickle.list_registry_pickle_by_value()]
    for module in added:
        cloudpickle.register_pickle_by_value(module)
    try:
        yield
    finally:
        for module in added:
            cloudpickle.unregister_pickle_by_value(module)


def _own_modules() -> list[ModuleType]:
    """The modules in the user's own Python files."""
    loaded = [(name, module) for name, module in list(sys.modules.items()) if type(module) is ModuleType]
    files = [(vars(module).get("__file__"), module) for name, module in loaded if module.__name__ == name]
    return [
        module for file, module in files if isinstance(file, str) and file.endswith(".py") and not _is_installed(file)
    ]


def _records(function: Any) -> dict[str, type]:
    """The classes that the arguments are annotated with, which the call may have to build."""
    known, found = getattr(function, "__globals__", {}), {}
    with contextlib.suppress(TypeError, ValueError):
        for parameter in inspect.signature(function).parameters.values():
            kind = known.get(parameter.annotation) if isinstance(parameter.annotation, str) else parameter.annotation
            if hasattr(kind, "_fields") or hasattr(kind, "__dataclass_fields__"):
                found[getattr(kind, "__name__", "")] = kind
    return {name: kind for name, kind in found.items() if isinstance(kind, type)}


def store(function: Any, name: str, folder: Path) -> tuple[Path, dict[str, str]]:
    """Writes a module that holds `function` as `name`. Returns it, and what each copied source stands for."""

    def pickled(modules: list[ModuleType]) -> tuple[io.BytesIO, _Pickler]:
        pickler = _Pickler(data := io.BytesIO(), folder)
        with _by_value(modules):
            pickler.dump({**_records(function), name: function})
        return data, pickler

    # The user's modules go as they are now, with any variable that has been set since they were imported.
    # One that holds what cannot be copied is imported again instead.
    own = _own_modules()
    try:
        data, pickler = pickled(own)
    except Exception:
        try:
            data, pickler = pickled(
                [module for module in own if module.__name__ == getattr(function, "__module__", "")]
            )
        except Exception:
            data, pickler = pickled([])
    for filename, (place, starts) in pickler.sources.items():
        place.parent.mkdir()
        place.write_text(_excerpt(filename, starts), encoding="utf-8")
    module = folder / "dambreak_callable.py"
    module.with_suffix(".pickle").write_bytes(data.getvalue())
    module.write_text('globals().update(__import__("dambreak._pickling")._pickling.load(__file__))\n')
    return module, {str(place): _shown(filename) for filename, (place, _) in pickler.sources.items()}


def load(module: str) -> Any:
    return pickle.loads(Path(module).with_suffix(".pickle").read_bytes())
