"""Tells dambreak what a Python module holds, or what a trial call of it returns."""

from __future__ import annotations

import dataclasses
import importlib.util
import inspect
import json
import struct
import sys
from numbers import Number
from typing import Any, BinaryIO, Iterator, List, Optional, Tuple

from dambreak_forms import Plain
from dambreak_loading import GLUE, SetupError, describe, enter, find_function, load_module, reduced, usual_name
from dambreak_streams import line, run

Record = Optional[Tuple[str, List[str]]]
# A name, whether it is given by name if at all, and its class.
Argument = Tuple[str, bool, Record]

EDGES = 7
LEFT, RIGHT = (2.5, 1.5, 0.875, 0.0), (1.5, 0.375, -0.75, 0.0)


def record(module: Any, annotation: Any) -> Record:
    """The name and fields of the named tuple or dataclass that `annotation` stands for."""
    name = annotation if isinstance(annotation, str) else getattr(annotation, "__name__", "")
    kind = vars(module).get(name)
    fields = getattr(kind, "_fields", None) or getattr(kind, "__dataclass_fields__", None)
    return (name, list(fields)) if fields else None


def arguments(module: Any, function: Any) -> list[Argument] | None:
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    named = [p for p in parameters if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
    return [(p.name, p.default is not p.empty or p.kind == p.KEYWORD_ONLY, record(module, p.annotation)) for p in named]


def first_line(function: Any) -> int:
    plain = getattr(function, "py_func", None) or inspect.unwrap(function)
    return int(getattr(getattr(plain, "__code__", None), "co_firstlineno", 0))


def functions(module: Any, wanted: str | None) -> Iterator[tuple[str, bool, list[Argument], int]]:
    """The functions and methods that the module defines, and the one that is `wanted`."""
    found: dict[str, tuple[Any, bool]] = {}
    for name, value in vars(module).items():
        if name.startswith("__") or getattr(value, "__module__", None) != module.__name__:
            continue
        if inspect.isclass(value):
            for member in ("__init__", *vars(value)):
                held = inspect.getattr_static(value, member)
                if inspect.isroutine(held) and (member in ("__call__", "__init__") or not member.startswith("__")):
                    found[f"{name}.{member}"] = getattr(value, member), inspect.isfunction(held)
        elif callable(value):
            found[name] = value, False
    # A method may be named without its class.
    if wanted and wanted not in found and (hasattr(module, wanted) or not any(n.endswith(f".{wanted}") for n in found)):
        found[wanted] = find_function(module, wanted), False
    for name, (function, is_method) in found.items():
        names = arguments(module, function)
        if names is not None:
            yield name, is_method, names[is_method:], first_line(function)


def is_number(value: Any, edges: int | None) -> bool:
    """Whether `value` is one number, or one for each edge."""
    return isinstance(value, Number) or getattr(value, "shape", None) in ((), (edges,))


def members(value: Any) -> list[tuple[str, Any]]:
    """How each member of `value` is reached, and the member."""
    if isinstance(value, dict):
        return [(f"[{key!r}]", held) for key, held in value.items()]
    if hasattr(value, "_fields"):
        return [(f".{name}", getattr(value, name)) for name in value._fields]
    if isinstance(value, (tuple, list)):
        return [(f"[{index}]", held) for index, held in enumerate(value)]
    if dataclasses.is_dataclass(value):
        return [(f".{field.name}", getattr(value, field.name)) for field in dataclasses.fields(value)]
    return [(f".{name}", held) for name, held in getattr(value, "__dict__", {}).items()]


def layout(value: Any, edges: int | None, access: str = "") -> Iterator[tuple[str, int | None]]:
    """How each number or vector in `value` is reached, and a vector's length."""
    shape = getattr(value, "shape", None)
    if is_number(value, edges):
        yield access, None
    elif shape is not None:
        if len(shape) == 1 + bool(edges) and (not edges or edges in shape):
            yield (f"{access}.T", shape[1]) if shape[0] == edges else (access, shape[0])
        elif not edges:
            yield f"{access}.ravel()", int(value.size)
    elif access and type(value) in (tuple, list) and all(is_number(held, edges) for held in value):
        yield access, len(value)
    elif len(access) < 64:
        for step, held in members(value):
            yield from layout(held, edges, access + step)


def trial(module: Any) -> list[tuple[str, int | None]]:
    left: Any = LEFT
    right: Any = RIGHT
    edges = EDGES if "arrays" in module.dambreak_features else None
    if edges:
        left, right = (module.db_np.array([side] * edges).T.copy() for side in (LEFT, RIGHT))
    try:
        return list(layout(getattr(module, GLUE)(9.81)(left, right), edges))
    except (Exception, SystemExit) as error:
        raise SetupError(f"it raised {describe(error)}") from error


class NoMember(AttributeError):
    pass


class State(Tuple[float, ...]):
    def __getattr__(self, name: str) -> Any:
        raise NoMember(name)


def wants_objects(plain: Plain) -> bool:
    """Whether the function fails because it asks a state for a member."""
    left, right, *rest = next(iter(plain.arguments(struct.pack("9d", *LEFT, *LEFT, 9.81))))
    try:
        plain.function(State(left), State(right), *rest)
    except (Exception, SystemExit) as error:
        return isinstance(error, NoMember)
    return False


def account(job: dict[str, Any]) -> Any:
    if job.get("skipped"):
        enter(job)
        with open(job["path"], "rb") as source:
            return reduced(source.read(), job)[1]
    module = load_module(job)
    usual = usual_name(module, job["function"])
    if job["glue"]:
        return trial(module)
    if job.get("objects"):
        return wants_objects(Plain(find_function(module, usual), job))
    return {
        "numpy": "numpy" in sys.modules,
        "has_numpy": importlib.util.find_spec("numpy") is not None,
        "usual": usual if "." in usual or callable(getattr(module, usual, None)) else None,
        "functions": list(functions(module, job["function"])),
    }


def reply(job: dict[str, Any], _: BinaryIO, replies: BinaryIO) -> None:
    replies.write(line(json.dumps(account(job))))
    replies.flush()


run(reply)
