"""The forms of function that can be called, each turned into the protocol's records."""

from __future__ import annotations

import functools
import importlib
import inspect
import struct
import sys
import time
from typing import Any, Callable, Iterable, Sequence

from dambreak_loading import GLUE, Function, SetupError, describe, required_arguments
from dambreak_records import MAX_WAVES, UNWRITTEN, Records, numbers

Problem = Sequence[float]


def columns(data: bytes, width: int, first: int, count: int) -> Iterable[tuple[float, ...]]:
    """From each row of `width` doubles, `count` of them."""
    return struct.iter_unpack(f"{8 * first}x{count}d{8 * (width - first - count)}x", data)


def solve_groups(groups: list[list[int]], solve: Callable[[list[int]], None], raised: dict[int, str]) -> None:
    """Solves each group of problems. One that raises is tried again a problem at a time, to find which."""
    whole: dict[int, str] = {}
    for group in groups:
        try:
            solve(group)
        except SetupError:
            raise
        except (Exception, SystemExit) as error:
            if len(group) == 1:
                raised[group[0]] = describe(error)
            else:
                whole[group[0]] = f"{describe(error)}, in a batch but on no problem alone"
                groups += [[index] for index in group]
    if not raised:
        raised.update(whole)


class Plain:
    """`flux(left, right, g)`, with the two bed heights as a fourth argument if it takes one."""

    words: Sequence[str] = ()

    def __init__(self, function: Function, job: dict[str, Any]) -> None:
        self.function = function
        self.components = 3 if job["tracer"] else 2
        self.records = Records(self.components)
        self.bed = bool(job["bed"]) or required_arguments(function) == 4
        if job["parameters"]:
            self.function = lambda *arguments: function(*arguments, **job["parameters"])
        try:
            inspect.signature(function).bind(*[None] * (3 + self.bed), **job["parameters"])
        except ValueError:
            pass
        except TypeError as error:
            raise SetupError(f"it must take (left, right, g), or PyClaw's five arguments: {error}") from error

    def arguments(self, data: bytes) -> Iterable[tuple[Any, ...]]:
        values, n = memoryview(data).cast("d"), self.components
        beds = [zip(values[3::9], values[7::9])] * self.bed
        return zip(columns(data, 9, 0, n), columns(data, 9, 4, n), values[8::9], *beds)

    def solve(self, data: bytes, raised: dict[int, str]) -> bytes:
        return b"".join(self.records.of_calls(self.function, self.arguments(data), raised))

    def time(self, data: bytes, repeats: int) -> float:
        calls, function, start = list(self.arguments(data)), self.function, time.perf_counter()
        for _ in range(repeats):
            for arguments in calls:
                function(*arguments)
        return time.perf_counter() - start


class Vectorised:
    """PyClaw's `rp(q_l, q_r, aux_l, aux_r, problem_data)`, returning `wave, s, amdq, apdq`."""

    words: Sequence[str] = ()

    def __init__(self, function: Function, job: dict[str, Any]) -> None:
        try:
            self.np: Any = importlib.import_module("numpy")
        except ImportError as error:
            raise SetupError(f"PyClaw's form needs numpy in {sys.executable}") from error
        self.np.seterr(all="ignore")
        self.function, self.job = function, job
        stated = getattr(function, "__globals__", {}).get("num_eqn", 2)
        self.equations: int = job["equations"] or (3 if job["tracer"] else stated)
        self.components = min(self.equations, 3)
        self.f_waves = False
        has_bed, has_f_waves = self.behaviour()
        self.bed = has_bed if job["bed"] is None else job["bed"]
        self.f_waves = has_f_waves if job["f_waves"] is None else job["f_waves"]

    def behaviour(self) -> tuple[bool, bool]:
        """Whether a step in the bed changes its answer, and whether its waves add up to its updates."""
        np = self.np
        level = np.array([[2.5, 1.5, 0.875, 0.0, 1.5, 0.375, -0.75, 0.0, 9.81]] * 2)
        step = level + [0, 0, 0, -0.25, 0, 0, 0, 0.5, 0]
        try:
            answers = [self.outputs(self.function(*self.arguments(rows)), 2) for rows in (level, step)]
        except (Exception, SystemExit):
            return False, False
        wave, _, amdq, apdq = (part[..., 0] for part in answers[0])
        total = wave[:2].sum(axis=1)
        state, flux = (
            np.isclose(total, jump[:2], rtol=2e-3).sum() for jump in (level[0, 4:] - level[0, :5], amdq + apdq)
        )
        is_level = all(np.array_equal(a, b, equal_nan=True) for a, b in zip(answers[0][2:], answers[1][2:]))
        return not is_level, bool(flux > state)

    def velocity(self, depth: Any, momentum: Any) -> Any:
        return self.np.where(depth > 0, momentum / depth, 0.0)

    def arguments(self, rows: Any) -> list[Any]:
        states, fields = [], []
        for side in (rows[:, :4].T, rows[:, 4:8].T):
            q = self.np.zeros((self.equations, len(rows)))
            q[: self.components] = side[: self.components]
            if self.job["concentration"]:
                q[2] = self.velocity(q[0], q[2])
            aux = self.np.zeros((self.job["aux"] or 1, len(rows)))
            aux[0] = side[3]
            states.append(q)
            fields.append(aux)
        g = float(rows[0, 8])
        data = {"grav": g, "g": g, "efix": False, "sea_level": 0.0}
        data.update(self.job["parameters"], dry_tolerance=self.job["dry_tolerance"])
        return [*states, *fields, data]

    def outputs(self, result: Any, count: int) -> list[Any]:
        try:
            arrays = [self.np.asarray(part, dtype=float) for part in result]
        except (TypeError, ValueError):
            arrays = []
        shapes, m = [part.shape for part in arrays], self.equations
        for w in range(1, MAX_WAVES + 1):
            if shapes == [(m, w, count), (w, count), (m, count), (m, count)]:
                return arrays
        raise SetupError(
            f"it must return wave, s, amdq and apdq with the shapes ({m}, waves, {count}), "
            f"(waves, {count}), ({m}, {count}) and ({m}, {count}), not {shapes}"
        )

    def records(self, rows: Any) -> Any:
        np, n = self.np, self.components
        wave, s, amdq, apdq = self.outputs(self.function(*self.arguments(rows)), len(rows))
        if len(s) > 2:
            # A contact may be listed last. Two waves stay, so that crossed speeds show.
            order = np.argsort(s, axis=0, kind="stable")
            s, wave = np.take_along_axis(s, order, 0), np.take_along_axis(wave, order[None], 1)
        out = np.zeros((len(rows), 11 + 4 * len(s)))
        out[:, :3] = 2, len(s), self.f_waves
        for first, (h, hu, hv), update in ((3, rows[:, :3].T, amdq), (6, rows[:, 4:7].T, -apdq)):
            u, update = self.velocity(h, hu), update[:n].copy()
            if self.job["concentration"]:
                update[2] = h * update[2] + self.velocity(h, hv) * update[0]
            flux = np.array([hu, hu * u + 0.5 * rows[:, 8] * h * h, hv * u])
            out[:, first : first + n] = (flux[:n] + update).T
        out[:, 9], out[:, 10], out[:, 11::4] = s[0], s[-1], s.T
        for k in range(n):
            out[:, 12 + k :: 4] = wave[k].T
        return out

    def solve(self, data: bytes, raised: dict[int, str]) -> bytes:
        rows = self.np.frombuffer(data).reshape(-1, 9)
        records = [UNWRITTEN] * len(rows)
        # Gravity is one number, so each call takes problems that share it.
        groups = [self.np.flatnonzero(rows[:, 8] == g) for g in self.np.unique(rows[:, 8])]

        def solve_group(group: list[int]) -> None:
            for index, record in zip(group, self.records(rows[group])):
                records[index] = record.tobytes()

        solve_groups([group.tolist() for group in groups], solve_group, raised)
        return b"".join(records)

    def time(self, data: bytes, repeats: int) -> float:
        arguments, start = self.arguments(self.np.frombuffer(data).reshape(-1, 9)), time.perf_counter()
        for _ in range(repeats):
            self.function(*arguments)
        return time.perf_counter() - start


class Glue:
    """`dambreak_solver(g)`, which gives a function of the two sides that returns a dict."""

    def __init__(self, module: Any, job: dict[str, Any]) -> None:
        features = getattr(module, "dambreak_features", [])
        self.prepare, self.batch = getattr(module, GLUE), job["batch"] if "arrays" in features else 0
        self.components, self.bed = 3 if "tracer" in features else 2, "bed" in features
        self.module, self.words = module, [word for word in ("normal", "updates") if word in features]
        self.width, self.records = 11 if "normal" in features else 9, Records(self.components)
        self.np: Any = sys.modules.get("numpy")
        if self.np:
            self.np.seterr(all="ignore")

    def with_fluxes(self, problem: Problem, result: Any) -> Any:
        """`result`, with any net updates turned into the flux on each side."""
        if isinstance(result, dict) and "left_going" in result:
            for key, going, side, sign in (
                ("flux", "left_going", problem, 1),
                ("flux_right", "right_going", problem[4:], -1),
            ):
                h, hu, hv = side[:3]
                u = hu / h if h > 0 else 0.0
                flux = (hu, hu * u + 0.5 * problem[8] * h * h, hv * u)
                update = numbers(result.pop(going, None), self.components, going)
                result[key] = [f + sign * d for f, d in zip(flux, update)]
        return result

    def split(self, value: Any, count: int) -> list[Any]:
        """From a result that holds arrays over `count` edges, one for each edge."""
        if isinstance(value, dict):
            return [dict(zip(value, row)) for row in self.split(list(value.values()), count)]
        if isinstance(value, (tuple, list)) or self.np.ndim(value) > 1:
            return list(zip(*(self.split(part, count) for part in value)))
        edges: list[Any] = self.np.broadcast_to(value, count).tolist()
        return edges

    def groups(self, data: bytes) -> dict[float, list[int]]:
        """The problems that have each gravity."""
        groups: dict[float, list[int]] = {}
        for index, g in enumerate(memoryview(data).cast("d")[8 :: self.width]):
            groups.setdefault(g, []).append(index)
        return groups

    def rows(self, data: bytes) -> list[tuple[float, list[int]]]:
        """The problems that go in each call."""
        size, groups = self.batch or 1, self.groups(data).items()
        return [(g, group[k : k + size]) for g, group in groups for k in range(0, len(group), size)]

    def sides(self, row: list[Problem]) -> tuple[Any, Any]:
        values = self.np.array(row).T.copy() if self.batch else row[0]
        self.module.dambreak_normal = values[9:]
        return values[:4], values[4:8]

    def solve_singly(self, data: bytes, raised: dict[int, str]) -> bytes:
        """The same as `solve`, and quicker, for a function of one edge with no normal."""
        sides = list(zip(columns(data, 9, 0, 4), columns(data, 9, 4, 4)))
        records = [UNWRITTEN] * len(sides)
        for g, group in self.groups(data).items():

            def convert(pair: Any, result: Any, g: float = g) -> Any:
                return self.with_fluxes((*pair[0], *pair[1], g), result)

            errors: dict[int, str] = {}
            try:
                answers = self.records.of_calls(self.prepare(g), map(sides.__getitem__, group), errors, convert)
            except SetupError:
                raise
            except (Exception, SystemExit) as error:
                answers, errors = [], dict.fromkeys(range(len(group)), describe(error))
            for index, record in zip(group, answers):
                records[index] = record
            raised.update((group[place], text) for place, text in errors.items())
        return b"".join(records)

    def solve(self, data: bytes, raised: dict[int, str]) -> bytes:
        if not self.batch and self.width == 9:
            return self.solve_singly(data, raised)
        problems: list[Problem] = list(columns(data, self.width, 0, self.width))
        # Preparing may set a global gravity, so only the last function can be used again.
        records, prepare = [UNWRITTEN] * len(problems), functools.lru_cache(1)(self.prepare)

        def solve_row(row: list[int]) -> None:
            result = prepare(problems[row[0]][8])(*self.sides([problems[index] for index in row]))
            for index, one in zip(row, self.split(result, len(row)) if self.batch else [result]):
                records[index] = self.records.of(self.with_fluxes(problems[index], one))

        solve_groups([row for _, row in self.rows(data)], solve_row, raised)
        return b"".join(records)

    def time(self, data: bytes, repeats: int) -> float:
        problems: list[Problem] = list(columns(data, self.width, 0, self.width))
        calls = [(self.prepare(g), self.sides([problems[k] for k in row])) for g, row in self.rows(data)]
        start = time.perf_counter()
        for _ in range(repeats):
            for function, sides in calls:
                function(*sides)
        return time.perf_counter() - start
