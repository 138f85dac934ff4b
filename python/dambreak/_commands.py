"""A function for each subcommand. Any other keyword becomes the option of that name, as `threads=1` does."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TypeVar

from ._process import SetupError, flags, run
from ._results import CheckResult, CompareResult, ConvergeResult, SolveResult, _Result
from ._solvers import AnySolver, Staged

R = TypeVar("R", bound=_Result)


def _call(kind: type[R], command: str, solvers: Sequence[AnySolver], options: Mapping[str, object]) -> R:
    with tempfile.TemporaryDirectory(prefix="dambreak-") as scratch:
        data, picture = Path(scratch, "result.json"), Path(scratch, "picture.svg")
        staged = Staged(solvers, Path(scratch))
        words = [command, *staged.options, *flags(options)]
        try:
            if command == "solve":
                data.write_text(run([*words, "--format=json", "--", *staged.names]).stdout, "utf-8")
                words += [f"--plot={picture}"] * (options.get("cases") is None)
            else:
                words += [f"--format=json={data}"] + [f"--format=svg={picture}"] * (command != "compare")
            finished = run([*words, "--", *staged.names])
        except SetupError as error:
            raise SetupError(staged.text(str(error))) from None
        return kind(
            passed=finished.code == 0,
            text=staged.text(finished.stderr + finished.stdout).rstrip(),
            svg=picture.read_text("utf-8") if picture.exists() else None,
            data=staged.data(json.loads(data.read_text("utf-8"))),
        )


def check(
    *solvers: AnySolver,
    checks: str | Iterable[str] | None = None,
    families: str | Iterable[str] | None = None,
    samples: int | None = None,
    seed: int | None = None,
    **options: object,
) -> CheckResult:
    """Checks the solvers' claims; with none, those in dambreak.toml. `samples` are for each family."""
    given = {"check": checks, "family": families, "samples": samples, "seed": seed}
    return _call(CheckResult, "check", solvers, {**given, **options})


def assert_claims(
    solver: AnySolver,
    *,
    checks: str | Iterable[str] | None = None,
    families: str | Iterable[str] | None = None,
    samples: int | None = None,
    seed: int | None = None,
    **options: object,
) -> None:
    """Raises `AssertionError`, with the diagnosis, if `solver` breaks a claim."""
    __tracebackhide__ = True
    result = check(solver, checks=checks, families=families, samples=samples, seed=seed, **options)
    if not result.passed:
        raise AssertionError(f"{result.text.splitlines()[-1]}\n\n{result.text}")


def fuzz(
    *solvers: AnySolver,
    time: float | str | None = None,
    checks: str | Iterable[str] | None = None,
    families: str | Iterable[str] | None = None,
    samples: int | None = None,
    seed: int | None = None,
    save: bool = False,
    **options: object,
) -> CheckResult:
    """Searches for failures, for `time` seconds or as in `"5m"`. With `save`, it keeps each counterexample."""
    given = {"time": time, "check": checks, "family": families, "samples": samples, "seed": seed, "no_save": not save}
    return _call(CheckResult, "fuzz", solvers, {**given, **options})


def solve(
    *solvers: AnySolver,
    left: Iterable[float] | None = None,
    right: Iterable[float] | None = None,
    gravity: float | None = None,
    bed: Iterable[float] | None = None,
    case: str | None = None,
    **options: object,
) -> SolveResult:
    """Solves one problem: two states `(h, u)` or `(h, u, v)`, or a named `case`. The default solver is `exact`."""
    given = {"left": left, "right": right, "gravity": gravity, "bed": bed, "case": case}
    return _call(SolveResult, "solve", solvers, {**given, **options})


def compare(
    *solvers: AnySolver,
    since: str | None = None,
    tolerance: float | None = None,
    families: str | Iterable[str] | None = None,
    samples: int | None = None,
    **options: object,
) -> CompareResult:
    """Says where two solvers differ, or where a file differs from its own version at the git revision `since`."""
    given = {"since": since, "tolerance": tolerance, "family": families, "samples": samples}
    return _call(CompareResult, "compare", solvers, {**given, **options})


def converge(
    *solvers: AnySolver,
    case: str | None = None,
    cells: int | Iterable[int] | None = None,
    order: int | None = None,
    scheme: str | None = None,
    min_order: float | None = None,
    **options: object,
) -> ConvergeResult:
    """Runs a finite-volume scheme with each solver on finer and finer grids."""
    given = {"case": case, "cells": cells, "order": order, "scheme": scheme, "min_order": min_order}
    return _call(ConvergeResult, "converge", solvers, {**given, **options})
