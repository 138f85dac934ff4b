"""Verifies shallow-water Riemann solvers. Every number comes from the `dambreak` command.

>>> import dambreak
>>> dambreak.check("hlle", samples=100).passed
True
"""

from ._commands import assert_claims, check, compare, converge, fuzz, solve
from ._exact import ExactSolution, Profile, exact
from ._process import SetupError
from ._results import (
    CheckResult,
    CompareResult,
    ConvergeResult,
    Difference,
    Location,
    Run,
    Solution,
    SolveResult,
    State,
    Study,
    Verdict,
    Witness,
)
from ._solvers import Solver

__all__ = [
    "CheckResult",
    "CompareResult",
    "ConvergeResult",
    "Difference",
    "ExactSolution",
    "Location",
    "Profile",
    "Run",
    "SetupError",
    "Solution",
    "SolveResult",
    "Solver",
    "State",
    "Study",
    "Verdict",
    "Witness",
    "assert_claims",
    "check",
    "compare",
    "converge",
    "exact",
    "fuzz",
    "solve",
]
