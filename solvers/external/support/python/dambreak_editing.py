"""Runs copies of the user's files that hold edits. The record's layout is in src/instrument/record.rs."""

from __future__ import annotations

import builtins
import json
import mmap
import os
import warnings
from typing import Any

import dambreak_importing
from dambreak_loading import SetupError
from dambreak_records import UNWRITTEN

RECORD = os.environ["DAMBREAK_RECORD"]
FLAGS_AT = 128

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


def install(job: dict[str, Any]) -> None:
    with open(RECORD + ".edited", encoding="utf-8") as file:
        copies = dict(json.load(file))
    warnings.simplefilter("ignore", SyntaxWarning)
    vars(builtins).update(__dambreak_version__=version, __dambreak_went__=went)
    dambreak_importing.install(job, lambda source, path: copies.get(os.path.realpath(path), source))


def solve(solver: Any, problems: bytes, count: int, raised: dict[int, str]) -> bytes:
    """An edit can give a result the wrong shape, which must not end the process."""
    try:
        data: bytes = solver.solve(problems, raised)
    except SetupError as error:
        raised.update(dict.fromkeys(range(count), str(error)))
        return UNWRITTEN * count
    return data
