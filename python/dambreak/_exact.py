"""The exact solution of a Riemann problem, as a reference for the user's own code."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ._process import flags, run
from ._results import Solution

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray


class Profile(NamedTuple):
    """The depth, the velocities and the momenta at each point."""

    h: NDArray[np.float64]
    u: NDArray[np.float64]
    hu: NDArray[np.float64]
    v: NDArray[np.float64]
    hv: NDArray[np.float64]


class ExactSolution:
    """What `exact` gives. The jump starts at `x = 0`."""

    def __init__(self, left: Iterable[float], right: Iterable[float], g: float) -> None:
        self._problem = flags({"left": left, "right": right, "gravity": g})
        answer = Solution._of(json.loads(run(["solve", *self._problem, "--format=json"]).stdout)["solutions"][0])
        self.flux, self.speeds, self.middle = answer.flux, answer.speeds, answer.middle

    def __repr__(self) -> str:
        return run(["solve", *self._problem]).stdout.rstrip()

    def sample(self, x: ArrayLike, t: ArrayLike) -> Profile:
        """The solution at the places `x` and the times `t`, which are broadcast together."""
        # Imported here, or a solver's process would have it too, and pass arrays to a function of tuples.
        import numpy as np

        places, times = np.broadcast_arrays(np.asarray(x, dtype=float), np.asarray(t, dtype=float))
        with tempfile.TemporaryDirectory(prefix="dambreak-") as scratch:
            points = Path(scratch, "points")
            points.write_text("".join(map("{} {}\n".format, places.ravel().tolist(), times.ravel().tolist())))
            rows = run(["solve", *self._problem, "--profile=-", f"--points={points}"]).stdout.splitlines()[1:]
        table = np.loadtxt(rows, delimiter=",", ndmin=2) if rows else np.empty((0, 7))
        return Profile(*(column.reshape(places.shape) for column in table.T[2:]))


def exact(left: Iterable[float], right: Iterable[float], g: float = 9.81) -> ExactSolution:
    """The exact solution between two states, each `(h, u)` or `(h, u, v)`, over a level bed."""
    return ExactSolution(left, right, g)
