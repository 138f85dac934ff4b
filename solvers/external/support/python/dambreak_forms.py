"""The forms of function that can be called, each turned into the protocol's records."""

from __future__ import annotations

import importlib
import inspect
import sys
import time
from array import array
from typing import Any, Callable, Sequence

from dambreak_loading import GLUE, Function, SetupError, describe, required_arguments

MAX_WAVES = 5
UNWRITTEN = [0.0] * 3 + [float("nan")] * 6 + [0.0] * 2
Problem = Sequence[float]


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
    KEYS = frozenset(["flux", "flux_right", "speeds", "max_speed", "waves", "f_waves"])

    def __init__(self, function: Function, job: dict[str, Any]) -> None:
        self.function = function
        self.components = 3 if job["tracer"] else 2
        self.bed = bool(job["bed"]) or required_arguments(function) == 4
        if job["parameters"]:
            self.function = lambda *arguments: function(*arguments, **job["parameters"])
        try:
            inspect.signature(function).bind(*[None] * (3 + self.bed), **job["parameters"])
        except ValueError:
            pass
        except TypeError as error:
            raise SetupError(f"it must take (left, right, g), or PyClaw's five arguments: {error}") from error

    def arguments(self, problems: list[Problem]) -> list[tuple[Any, ...]]:
        n, count = self.components, 3 + self.bed
        return [(p[:n], p[4 : 4 + n], p[8], (p[3], p[7]))[:count] for p in problems]

    def record(self, result: Any) -> list[float]:
        n, pad = self.components, [0.0] * (3 - self.components)
        if not isinstance(result, dict):
            result = {"flux": result}
        if "flux" not in result or not self.KEYS.issuperset(result):
            raise SetupError(
                f"its dict has the keys {list(result)}; it needs 'flux', and may have only "
                + ", ".join(sorted(self.KEYS - {"flux"}))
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

    def solve(self, problems: list[Problem], raised: dict[int, str]) -> bytes:
        records: list[float] = []
        for index, arguments in enumerate(self.arguments(problems)):
            try:
                records += self.record(self.function(*arguments))
            except SetupError as error:
                raise SetupError(f"{error}, on {arguments}") from error
            except (Exception, SystemExit) as error:
                raised[index] = describe(error)
                records += UNWRITTEN
        return array("d", records).tobytes()

    def time(self, problems: list[Problem], repeats: int) -> float:
        calls, function, start = self.arguments(problems), self.function, time.perf_counter()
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

    def solve(self, problems: list[Problem], raised: dict[int, str]) -> bytes:
        rows, records = self.np.array(problems), [b""] * len(problems)
        # Gravity is one number, so each call takes problems that share it.
        groups = [self.np.flatnonzero(rows[:, 8] == g) for g in self.np.unique(rows[:, 8])]

        def solve_group(group: list[int]) -> None:
            for index, record in zip(group, self.records(rows[group])):
                records[index] = record.tobytes()

        solve_groups([group.tolist() for group in groups], solve_group, raised)
        unwritten = array("d", UNWRITTEN).tobytes()
        return b"".join(record or unwritten for record in records)

    def time(self, problems: list[Problem], repeats: int) -> float:
        arguments, start = self.arguments(self.np.array(problems)), time.perf_counter()
        for _ in range(repeats):
            self.function(*arguments)
        return time.perf_counter() - start


class Glue(Plain):
    """`dambreak_solver(g)`, which gives a function of the two sides that returns a dict."""

    def __init__(self, module: Any, job: dict[str, Any]) -> None:
        features = getattr(module, "dambreak_features", [])
        self.prepare, self.batch = getattr(module, GLUE), job["batch"] if "arrays" in features else 0
        self.components, self.bed = 3 if "tracer" in features else 2, "bed" in features
        self.module, self.words = module, [word for word in ("normal", "updates") if word in features]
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

    def rows(self, problems: list[Problem]) -> list[tuple[float, list[int]]]:
        """The problems that go in each call: they share a gravity."""
        groups: dict[float, list[int]] = {}
        for index, problem in enumerate(problems):
            groups.setdefault(problem[8], []).append(index)
        size = self.batch or 1
        return [(g, group[k : k + size]) for g, group in groups.items() for k in range(0, len(group), size)]

    def sides(self, row: list[Problem]) -> tuple[Any, Any]:
        values = self.np.array(row).T.copy() if self.batch else row[0]
        self.module.dambreak_normal = values[9:]
        return values[:4], values[4:8]

    def solve(self, problems: list[Problem], raised: dict[int, str]) -> bytes:
        records, prepared = [UNWRITTEN] * len(problems), {}

        def solve_row(row: list[int]) -> None:
            g = problems[row[0]][8]
            if g not in prepared:
                prepared[g] = self.prepare(g)
            result = prepared[g](*self.sides([problems[index] for index in row]))
            for index, one in zip(row, self.split(result, len(row)) if self.batch else [result]):
                records[index] = self.record(self.with_fluxes(problems[index], one))

        solve_groups([row for _, row in self.rows(problems)], solve_row, raised)
        return array("d", [value for record in records for value in record]).tobytes()

    def time(self, problems: list[Problem], repeats: int) -> float:
        calls = [(self.prepare(g), self.sides([problems[k] for k in row])) for g, row in self.rows(problems)]
        start = time.perf_counter()
        for _ in range(repeats):
            for function, sides in calls:
                function(*sides)
        return time.perf_counter() - start
