"""The command's JSON as typed values. docs/json.md defines each field."""

from __future__ import annotations

import base64
import html
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple


class State(NamedTuple):
    h: float
    hu: float
    hv: float
    bed: float


@dataclass(frozen=True)
class Location:
    """A line that may be at fault."""

    file: str
    line: int
    text: str
    why: str


@dataclass(frozen=True)
class Witness:
    """A small problem that fails a check."""

    left: State
    right: State
    gravity: float
    explanation: str
    locations: tuple[Location, ...]

    @classmethod
    def _of(cls, data: Any) -> Witness:
        left, right = (State(*(data[side][key] for key in State._fields)) for side in ("left", "right"))
        places = (Location(p["file"], p["line"], p["text"], p["why"]) for p in data.get("locations", ()))
        return cls(left, right, data["gravity"], data["explanation"], tuple(places))


@dataclass(frozen=True)
class Verdict:
    """One check on one solver."""

    solver: str
    check: str
    status: Literal["holds", "fails", "not-applicable"]
    claimed: bool
    tested: int
    violations: int
    witness: Witness | None

    @property
    def broken(self) -> bool:
        """Whether it fails where it is claimed. Any other failure is a known limit."""
        return self.claimed and self.status == "fails"

    @classmethod
    def _of(cls, data: Any) -> Verdict:
        witness = Witness._of(data["witness"]) if data["witness"] else None
        return cls(
            data["solver"], data["check"], data["status"], data["claimed"], data["tested"], data["violations"], witness
        )


@dataclass(frozen=True)
class Solution:
    """One solver's answer to one problem. Each flux is of `(h, hu, hv)`."""

    solver: str
    flux: tuple[float, ...]
    flux_right: tuple[float, ...]
    speeds: tuple[float, float] | None
    middle: tuple[float, float] | None
    """The depth and the velocity between the waves."""
    error: str | None

    @classmethod
    def _of(cls, data: Any) -> Solution:
        speeds = data["speeds"] and (data["speeds"][0], data["speeds"][1])
        middle = data["middle"] and (data["middle"]["h"], data["middle"]["u"])
        return cls(data["solver"], tuple(data["flux"]), tuple(data["flux_right"]), speeds, middle, data.get("error"))


@dataclass(frozen=True)
class Difference:
    """How two solvers differ on one family of problems."""

    family: str
    tested: int
    differing: int
    largest: float


@dataclass(frozen=True)
class Run:
    """One grid. Its errors are L1, L2 and L∞, or `None` if it broke down."""

    cells: int
    steps: int
    errors: tuple[float, ...] | None


@dataclass(frozen=True)
class Study:
    """One solver on one case, over finer and finer grids."""

    solver: str
    case: str
    outcome: str
    order: float | None
    runs: tuple[Run, ...]

    @classmethod
    def _of(cls, data: Any) -> Study:
        runs = (Run(run["cells"], run["steps"], run["errors"] and tuple(run["errors"])) for run in data["runs"])
        return cls(data["solver"], data["case"], data["outcome"], data["order"] and data["order"]["value"], tuple(runs))


@dataclass(frozen=True, repr=False)
class _Result:
    passed: bool
    """Whether the command exited with 0. It is the result's truth value too."""
    text: str
    """What the command prints."""
    svg: str | None
    """Its picture."""
    data: dict[str, Any]
    """All of its JSON."""

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        source = base64.b64encode((self.svg or "").encode()).decode()
        picture = (
            f'<img alt="A picture of the text below" style="max-width:100%" src="data:image/svg+xml;base64,{source}">'
        )
        # A notebook would set what stands between two dollar signs as mathematics.
        text = (
            f'<pre class="tex2jax_ignore mathjax_ignore" style="font-family:monospace">{html.escape(self.text)}</pre>'
        )
        return picture + text if self.svg else text


class CheckResult(_Result):
    """The outcome of `check` or `fuzz`."""

    @property
    def verdicts(self) -> list[Verdict]:
        return list(map(Verdict._of, self.data["results"]))

    @property
    def broken(self) -> list[Verdict]:
        return [verdict for verdict in self.verdicts if verdict.broken]

    def verdict(self, check: str, solver: str | None = None) -> Verdict:
        """The verdict of `check` on `solver`, or on the first solver."""
        for verdict in self.verdicts:
            if verdict.check == check and solver in (None, verdict.solver):
                return verdict
        raise KeyError(check if solver is None else (check, solver))


class SolveResult(_Result):
    """The outcome of `solve`."""

    @property
    def solutions(self) -> list[Solution]:
        return list(map(Solution._of, self.data["solutions"]))


class CompareResult(_Result):
    """The outcome of `compare`. It has passed if the solvers agree."""

    @property
    def families(self) -> list[Difference]:
        comparisons = self.data.get("comparisons", [self.data])
        rows = [row for comparison in comparisons for row in comparison["families"]]
        return [Difference(row["family"], row["tested"], row["differing"], row["largest"]) for row in rows]


class ConvergeResult(_Result):
    """The outcome of `converge`. It has failed only if a `min_order` is not reached."""

    @property
    def studies(self) -> list[Study]:
        return list(map(Study._of, self.data["studies"]))
