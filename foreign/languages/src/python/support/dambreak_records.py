"""Turns what a plain function returns into the protocol's records."""

from __future__ import annotations

import functools
import struct
import warnings
from typing import Any, Callable, Iterable

from dambreak_loading import SetupError, describe

MAX_WAVES = 5
UNWRITTEN = struct.pack("11d", *[0.0] * 3, *[float("nan")] * 6, 0.0, 0.0)
KEYS = frozenset(["flux", "flux_right", "speeds", "max_speed", "waves", "f_waves"])
Packer = Callable[[Any], bytes]

# NumPy would only warn as it drops an imaginary part.
warnings.filterwarnings("error", "Casting complex", module=__name__)


class NotRealError(ArithmeticError):
    """The solver took the root of a negative number with `**`, which gives a complex one."""


def numbers(values: Any, count: int, what: str) -> list[float]:
    try:
        if len(values) == count and not isinstance(values, (str, bytes, dict)):
            for value in values:
                if isinstance(value, complex):
                    raise NotRealError(f"{what} holds {value}")
            return [float(value) for value in values]
    except (TypeError, ValueError):
        pass
    raise SetupError(f"{what} must be {count} numbers, but it returned {values!r:.200}")


def checked(result: Any, n: int) -> list[float]:
    """The record of a result with `n` components, or an error that says what is wrong with it."""
    pad = [0.0] * (3 - n)
    if not isinstance(result, dict):
        result = {"flux": result}
    if "flux" not in result or not KEYS.issuperset(result):
        raise SetupError(
            f"its dict has the keys {list(result)}; it needs 'flux', and may have only "
            + ", ".join(sorted(KEYS - {"flux"}))
        )
    left = numbers(result["flux"], n, "the flux") + pad
    right = numbers(result["flux_right"], n, "flux_right") + pad if "flux_right" in result else left
    count, speeds = 0.0, [0.0, 0.0]
    if result.get("speeds") is not None:
        count, speeds = 2.0, numbers(result["speeds"], 2, "speeds")
    elif result.get("max_speed") is not None:
        count, speeds = 1.0, numbers([result["max_speed"]], 1, "max_speed") * 2
    waves: list[float] = []
    try:
        for speed, jump in result.get("f_waves", result.get("waves", ())):
            waves += numbers([speed, *jump], n + 1, "a wave's speed and jump") + pad
    except (TypeError, ValueError) as error:
        raise SetupError("waves must be a list of (speed, jump) pairs") from error
    if len(waves) > 4 * MAX_WAVES:
        raise SetupError(f"an answer holds at most {MAX_WAVES} waves")
    return [count, len(waves) // 4, "f_waves" in result, *left, *right, *speeds, *waves]


@functools.cache
def packer(keys: frozenset[str], waves: int, n: int) -> Packer:
    """Compiles what `checked` does for one shape of result, several times faster. It raises on any other shape.

    With no `keys`, the result is a bare flux.
    """

    def vector(name: str) -> str:
        return "".join(f"{name}{k}, " for k in range(n))

    lines = [f"if len(result) != {len(keys)}: raise TypeError" if keys else "if type(result) is dict: raise TypeError"]
    lines.append(f"{vector('f')} = result" + ("['flux']" if keys else ""))
    right, speeds, count = vector("f"), "0.0, 0.0, ", 0.0
    if "flux_right" in keys:
        right = vector("r")
        lines.append(f"{right} = result['flux_right']")
    if "speeds" in keys:
        speeds, count = "a, b, ", 2.0
        lines.append("a, b = result['speeds']")
    elif "max_speed" in keys:
        speeds, count = "a, a, ", 1.0
        lines.append("a = result['max_speed']")
    jumps = [(f"s{k}", vector(f"w{k}")) for k in range(waves)]
    for key in sorted(keys & {"f_waves", "waves"})[:1]:
        lines.append(f"[{', '.join(f'({speed}, ({jump}))' for speed, jump in jumps)}] = result['{key}']")
    values = vector("f") + right + speeds + "".join(f"{speed}, {jump}" for speed, jump in jumps)
    lines.append(f"return pack({count}, {waves}.0, {float('f_waves' in keys)}, {values})")
    padded = f"{n}d{8 * (3 - n)}x"
    names: dict[str, Any] = {
        "__name__": __name__,
        "pack": struct.Struct(f"3d{padded * 2}2d" + f"d{padded}" * waves).pack,
    }
    exec("def quick(result):\n    " + "\n    ".join(lines), names)
    quick: Packer = names["quick"]
    return quick


class Records:
    """Packs results with `n` components. Each is expected to have the shape of the last."""

    def __init__(self, n: int) -> None:
        self.n, self.quick = n, packer(frozenset(), 0, n)

    def of_new_shape(self, result: Any) -> bytes:
        record = checked(result, self.n)
        self.quick = packer(frozenset(result if isinstance(result, dict) else ()), int(record[1]), self.n)
        return struct.pack(f"{len(record)}d", *record)

    def of(self, result: Any) -> bytes:
        try:
            return self.quick(result)
        except Exception:
            return self.of_new_shape(result)

    def of_calls(
        self,
        function: Callable[..., Any],
        calls: Iterable[tuple[Any, ...]],
        raised: dict[int, str],
        convert: Callable[[Any, Any], Any] = lambda _, result: result,
    ) -> list[bytes]:
        """A record for each call. `convert` gets the arguments and the result, if that has a new shape."""
        records: list[bytes] = []
        quick = self.quick
        for arguments in calls:
            try:
                result = function(*arguments)
                try:
                    records.append(quick(result))
                except Exception:
                    records.append(self.of_new_shape(convert(arguments, result)))
                    quick = self.quick
            except SetupError as error:
                raise SetupError(f"{error}, on {arguments}") from error
            except (Exception, SystemExit) as error:
                raised[len(records)] = describe(error)
                records.append(UNWRITTEN)
        return records
