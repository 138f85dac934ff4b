"""Imports the user's module, and finds the function in it."""

from __future__ import annotations

import ast
import builtins
import importlib.util
import inspect
import os
import sys
import traceback
import types
from importlib.machinery import PathFinder
from typing import Any, Callable

import dambreak_revision
import dambreak_scratch
import dambreak_statements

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


def package_of(path: str) -> str:
    """The package of a file that imports by relative names, whose home is put first on the path. Otherwise empty."""
    with open(path, "rb") as source:
        nodes = ast.walk(ast.parse(source.read(), path))
    levels = max((node.level for node in nodes if isinstance(node, ast.ImportFrom)), default=0)
    if not levels:
        return ""
    home = os.path.dirname(path)
    names: list[str] = []
    while os.path.basename(home) and (len(names) < levels or os.path.isfile(os.path.join(home, "__init__.py"))):
        home, name = os.path.split(home)
        names.insert(0, name)
    sys.path.insert(0, home)
    # Where it has no `__init__.py`, any module of its name would come first.
    spec = PathFinder.find_spec(names[0], [home]) if names else None
    if spec and not spec.origin:
        sys.modules.setdefault(spec.name, importlib.util.module_from_spec(spec))
    return ".".join(names)


def reduced(source: bytes, job: dict[str, Any]) -> tuple[bytes, list[int]]:
    """What the job needs of its file, and the line of each statement that it does not."""
    if job["import_all"]:
        return source, []
    roots = {GLUE, (job["function"] or job["usual"] or "flux").partition(".")[0]}
    glue = compile(job["glue"] or "", "<call>", "exec")
    roots |= {name for name, is_later in dambreak_statements.names(glue, "LOAD") if is_later}
    return dambreak_statements.reduced(source, roots)


def run_file(job: dict[str, Any], skipped: list[int]) -> types.ModuleType:
    module = types.ModuleType(os.path.splitext(os.path.basename(job["path"] or GLUE))[0])
    module.__file__ = job["path"]
    if package := job["path"] and package_of(job["path"]):
        importlib.import_module(package)
        module.__package__, module.__name__ = package, f"{package}.{module.__name__}"
        sys.modules[module.__name__] = module
    sys.modules.setdefault(module.__name__, module)
    plain = builtins.compile

    # Glue compiles the file itself, so that it works when it is printed and kept.
    def compile_(source: Any, filename: Any, *more: Any, **named: Any) -> Any:
        if filename == job["path"] and isinstance(source, bytes):
            vars(builtins)["compile"] = plain
            source, skipped[:] = reduced(source, job)
        return plain(source, filename, *more, **named)

    if job["path"]:
        vars(builtins)["compile"] = compile_
    if job["glue"]:
        exec(plain(job["glue"], "<call>", "exec"), vars(module))
    else:
        # Run from the source: cached bytecode can hide an edit made within the same second.
        with open(job["path"], "rb") as source:
            exec(compile(source.read(), job["path"], "exec"), vars(module))
    return module


def enter(job: dict[str, Any]) -> str:
    """Sets where modules are sought, and returns the first folder."""
    sys.dont_write_bytecode = True
    if job["revision"]:
        dambreak_revision.enter(*job["revision"])
    sys.path[:0] = package_homes(job["path"]) if job["path"] else []
    sys.path.insert(0, os.path.dirname(job["path"]) if job["path"] else os.path.abspath(job["directory"]))
    return sys.path[0]


def load_module(job: dict[str, Any]) -> types.ModuleType:
    """The user's module, or the glue around it."""
    os.environ["MPLBACKEND"] = "Agg"
    skipped: list[int] = []
    try:
        folders = [enter(job), os.path.abspath(job["directory"]), os.getcwd()]
        with dambreak_scratch.guarding([] if job["import_all"] else folders):
            return run_file(job, skipped) if job["path"] or job["glue"] else importlib.import_module(job["module"])
    except (Exception, SystemExit) as error:
        hint = (
            "; `import_all = true` runs all of it, and lets it write" if skipped or isinstance(error, OSError) else ""
        )
        raise SetupError(f"importing it with {sys.executable} raised {describe(error)}{hint}") from error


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
