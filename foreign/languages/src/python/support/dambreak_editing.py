"""Runs copies of the user's files that hold edits. The record's layout is in src/tracing/record.rs."""

from __future__ import annotations

import builtins
import contextlib
import functools
import json
import mmap
import os
import re
import resource
import warnings
from typing import Any

import dambreak_importing
from dambreak_loading import SetupError, reduced
from dambreak_records import UNWRITTEN

RECORD = os.environ["DAMBREAK_RECORD"]
FLAGS_AT = 128
VALUE = re.compile(r"(\()(.*)(\) if __dambreak_chosen__ == \d+ else)")
ACTION = re.compile(r"(\s*elif __dambreak_chosen__ == \d+: )(.*)()")
SPARE_MEMORY = 1 << 30

with open(RECORD, "r+b") as file:
    record = mmap.mmap(file.fileno(), 0)
words: Any = memoryview(record).cast("Q")


class Endless(Exception):
    """The edit has made a loop that does not end."""


def version(piece: int) -> int:
    words[0] = steps = words[0] + 1
    # Nothing is allowed yet while the module is imported.
    if steps > words[1] > 0:
        raise Endless
    if words[2] != piece:
        return 0
    chosen: int = words[3]
    vars(builtins)["__dambreak_chosen__"] = chosen
    return chosen


def went(piece: int, test: Any) -> bool:
    truth = bool(test)
    record[FLAGS_AT + 2 * piece + truth] = 1
    return truth


def valid(text: str) -> str:
    """`text`, where each version that is not Python raises an exception instead."""
    lines = text.split("\n")
    for number, line in enumerate(lines):
        parts = VALUE.fullmatch(line) or ACTION.fullmatch(line)
        if not parts:
            continue
        try:
            compile(f"({parts[2]})" if parts.re is VALUE else parts[2], "", "exec")
        except SyntaxError:
            lines[number] = f"{parts[1]}1 // 0{parts[3]}"
    return "\n".join(lines)


def install(job: dict[str, Any]) -> None:
    with open(RECORD + ".edited", encoding="utf-8") as file:
        copies = dict(json.load(file))
    warnings.simplefilter("ignore", SyntaxWarning)
    copies = {path: valid(text) for path, text in copies.items()}
    vars(builtins).update(__dambreak_version__=version, __dambreak_went__=went)

    def edited(source: bytes, path: str) -> Any:
        copy = copies.get(os.path.realpath(path))
        return reduced(copy.encode(), job)[0].decode() if copy and path == job["path"] else copy or source

    dambreak_importing.install(job, edited)


@functools.cache
def limit_memory() -> None:
    """An edit can ask for an array of any size. What the imports have taken by now is allowed."""
    with open("/proc/self/statm", encoding="ascii") as sizes:
        most = int(sizes.read().split()[0]) * mmap.PAGESIZE + SPARE_MEMORY
    soft, hard = resource.getrlimit(resource.RLIMIT_AS)
    if soft == resource.RLIM_INFINITY or soft > most:
        resource.setrlimit(resource.RLIMIT_AS, (most, hard))


def solve(solver: Any, problems: bytes, count: int, raised: dict[int, str]) -> bytes:
    """An edit can give a result the wrong shape, which must not end the process."""
    with contextlib.suppress(OSError, ValueError):
        limit_memory()
    try:
        data: bytes = solver.solve(problems, raised)
    except SetupError as error:
        raised.update(dict.fromkeys(range(count), str(error)))
        return UNWRITTEN * count
    return data
