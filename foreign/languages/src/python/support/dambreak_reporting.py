"""The functions that instrumented code calls. The record's layout is in src/tracing/record.rs."""

from __future__ import annotations

import math
import mmap
import os
import struct
import sys
from typing import Any, Callable

from dambreak_loading import LISTENERS
from dambreak_records import NotRealError

RECORD = os.environ["DAMBREAK_RECORD"]
FLAGS_AT, MAX_SITES, MAX_EVENTS = 128, 1 << 19, 1 << 18
EVENTS_AT = FLAGS_AT + 2 * MAX_SITES
EVENT = struct.Struct("Q3d")
# An array with more elements is a table, and no part of one problem.
FEW = 16

with open(RECORD, "r+b") as file:
    record = mmap.mmap(file.fileno(), 0)
words: Any = memoryview(record).cast("Q")
reals: Any = memoryview(record).cast("d")
reached = memoryview(record)[FLAGS_AT:EVENTS_AT]
held: dict[int, Any] = {}


class Endless(Exception):
    """The solver has done more on one problem than any that ends."""


def note_kind(error: BaseException) -> None:
    """Python has no class for a root of a negative number, nor for the misuse of a complex one."""
    if isinstance(error, NotRealError) or (isinstance(error, (TypeError, Warning)) and "complex" in str(error)):
        words[9] = 2
    elif isinstance(error, (ArithmeticError, ValueError)):
        words[9] = 1


LISTENERS.append(note_kind)


def event(site: int, a: float, b: float, value: float) -> float:
    """Records an event, and returns the value to go on with."""
    number = words[0]
    if number >= MAX_EVENTS:
        raise Endless("it does not end")
    if value != value and struct.unpack("Q", struct.pack("d", value))[0] >> 49 & 3 != 1:
        (value,) = struct.unpack("d", struct.pack("Q", 0x7FFA << 48 | number << 29))
    if words[1] and words[2] == site and record[16:48] == EVENT.pack(site, a, b, value):
        value = reals[6]
    EVENT.pack_into(record, EVENTS_AT + 32 * number, site, a, b, value)
    words[0] = number + 1
    return value


def is_array(value: Any) -> bool:
    np = sys.modules.get("numpy")
    return np is not None and isinstance(value, (np.ndarray, np.generic))


def elements(value: Any) -> list[float]:
    """The reals in a number or a small array."""
    if isinstance(value, (float, int)):
        return [float(value) if abs(value) < 1e308 or isinstance(value, float) else math.inf]
    if is_array(value) and value.dtype.kind in "fiub" and value.size <= FEW:
        return list(map(float, value.ravel().tolist()))
    return []


def report(site: int, a: list[float], b: list[float], result: Any) -> Any:
    """Records each element of `result`, and returns it with any that the record changes."""
    if isinstance(result, complex):
        event(site, a[0] if a else 0.0, b[0] if b else 0.0, math.nan)
    old, a, b = elements(result), a or [0.0], b or [0.0]
    new = [event(site, a[k % len(a)], b[k % len(b)], value) for k, value in enumerate(old)]
    if new == old and not any(map(math.isnan, new)):
        return result
    if not is_array(result):
        return bool(new[0]) if isinstance(result, bool) else new[0]
    changed = sys.modules["numpy"].array(new).astype(result.dtype).reshape(result.shape)
    return changed if result.shape else changed[()]


def line(site: int) -> None:
    event(site, 0.0, 0.0, 0.0)


def store(site: int, value: Any) -> Any:
    if type(value) is float:
        return event(site, 0.0, 0.0, value)
    if type(value) in (tuple, list) and len(value) <= FEW:
        parts = [store(site, part) for part in value]
        is_same = all(new is old for new, old in zip(parts, value))
        return value if is_same else type(value)(parts)
    is_truth = isinstance(value, bool) or (is_array(value) and value.dtype.kind != "f")
    return value if is_truth else report(site, [], [], value)


def operate(site: int, function: Callable[..., Any], *arguments: Any) -> Any:
    if len(arguments) == 2 and type(arguments[0]) is float and type(arguments[1]) is float:
        a, b = [arguments[0]], [arguments[1]]
    else:
        a, b = elements(arguments[0]), elements(arguments[1]) if len(arguments) > 1 else []
    try:
        result = function(*arguments)
    except (ArithmeticError, ValueError):
        report(site, a, b, math.nan)
        raise
    if type(result) is float and a:
        return event(site, a[0], b[0] if b else 0.0, result)
    return result if isinstance(result, int) else report(site, a, b, result)


def hold(site: int, value: Any) -> Any:
    """Keeps the left side of a comparison."""
    held[site] = value
    return value


def compare(site: int, value: Any) -> Any:
    """Records a comparison whose right side is `value`."""
    left = held.pop(site, None)
    a, b = elements(left), elements(value)
    if a and b and not (isinstance(left, int) and isinstance(value, int)):
        for k in range(max(len(a), len(b))):
            reals[7], reals[8] = a[k % len(a)], b[k % len(b)]
            event(site, reals[7], reals[8], 0.0)
    return value


def branch(site: int, test: Any) -> bool:
    return bool(event(site, reals[7], reals[8], 1.0 if test else 0.0))


def mask(site: int, truth: Any) -> Any:
    """A comparison outside a test, which in NumPy does the work of a branch."""
    return report(site, [reals[7]], [reals[8]], truth)


def reach_branch(site: int, test: Any) -> bool:
    truth = bool(test)
    reached[2 * site + truth] = 1
    return truth


def reach_mask(site: int, truth: Any) -> Any:
    if isinstance(truth, bool) or is_array(truth):
        array: Any = truth
        for way in {truth} if isinstance(truth, bool) else {bool(array.any()), bool(array.all())}:
            reached[2 * site + way] = 1
    return truth
