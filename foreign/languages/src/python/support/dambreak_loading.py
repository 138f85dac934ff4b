"""Imports the user's module, and finds the function in it."""

from __future__ import annotations

import importlib
import inspect
import os
import sys
import traceback
import types
from typing import Any, Callable

import dambreak_revision

GLUE = "dambreak_solver"
Function = Callable[..., Any]
# Each is shown every exception that is reported.
LISTENERS: list[Callable[[BaseException], None]] = []


class SetupError(Exception):
    """The solver cannot be used at all. This is no verdict on its mathematics."""


def describe(error: BaseException) -> str:
    """The exception, and the innermost place in the solver's code."""
    for listen in LISTENERS:
        listen(error)
    frames = [(frame.f_code.co_filename, number) for frame, number in traceback.walk_tb(error.__traceback__)]
    places = [f" at {os.path.basename(path)}:{number}" for path, number in frames if not path.startswith("<")]
    place = places[-1] if places else ""
    return f"{type(error).__name__}{place}: {error}"[:2000]


def required_arguments(function: Function) -> int:
    """How many arguments a call must give; 3 if that cannot be told."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return 3
    positional = [p for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    required = sum(p.default is p.empty for p in positional)
    if any(p.kind == p.VAR_POSITIONAL for p in parameters):
        return max(required, 3)
    return max(required, min(len(positional), 3))


def package_homes(path: str) -> list[str]:
    """The folders from which the file's own package is imported, and not another of that name, such as today's."""
    homes, folder = [], os.path.dirname(os.path.abspath(path))
    while (above := os.path.dirname(folder)) != folder:
        is_package, is_inner = (os.path.isfile(os.path.join(one, "__init__.py")) for one in (folder, above))
        # A package needs no `__init__.py`, and shows itself when the file's path repeats below the current folder.
        if (is_package and not is_inner) or os.path.isfile(os.path.relpath(path, above)):
            homes.append(above)
        folder = above
    return homes


def load_module(job: dict[str, Any]) -> types.ModuleType:
    """The user's module, or the glue around it."""
    sys.dont_write_bytecode = True
    if job["revision"]:
        dambreak_revision.enter(*job["revision"])
    try:
        sys.path[:0] = package_homes(job["path"]) if job["path"] else []
        sys.path.insert(0, os.path.dirname(job["path"]) if job["path"] else os.path.abspath(job["directory"]))
        if not job["path"] and not job["glue"]:
            return importlib.import_module(job["module"])
        module = types.ModuleType(os.path.splitext(os.path.basename(job["path"] or GLUE))[0])
        module.__file__ = job["path"]
        sys.modules.setdefault(module.__name__, module)
        if job["glue"]:
            exec(compile(job["glue"], "<call>", "exec"), vars(module))
        else:
            # Run from the source: cached bytecode can hide an edit made within the same second.
            with open(job["path"], "rb") as source:
                exec(compile(source.read(), job["path"], "exec"), vars(module))
    except (Exception, SystemExit) as error:
        raise SetupError(f"importing it with {sys.executable} raised {describe(error)}") from error
    return module


def own_functions(module: types.ModuleType) -> dict[str, Function]:
    return {
        name: value
        for name, value in vars(module).items()
        if inspect.isfunction(value) and value.__module__ == module.__name__ and not name.startswith("_")
    }


def usual_name(module: types.ModuleType, named: str | None) -> str:
    """The function to call with no more glue: the `named` one, or the only one that fits, or `flux`."""
    if not named and hasattr(module, GLUE):
        return GLUE
    fitting = [name for name, value in own_functions(module).items() if required_arguments(value) in (3, 4, 5)]
    return named or (fitting[0] if len(fitting) == 1 else "flux")


def find_function(module: types.ModuleType, name: str) -> Function:
    found: Any = module
    for part in name.split("."):
        found = getattr(found, part, None)
    if not callable(found):
        own = ", ".join(own_functions(module))
        raise SetupError(f"it has no function `{name}`; after a colon, name one of: {own}")
    function: Function = found
    return function
