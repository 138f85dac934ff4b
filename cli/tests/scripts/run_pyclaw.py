"""Runs PyClaw at a fixed time step: run_pyclaw.py CASE CELLS STEP LIMITER.

It prints the seconds that the steps took, then the cells at the end, with x running fastest.
"""

import importlib
import sys
import time

import numpy as np
from clawpack import pyclaw

case, cells, step, limiter = sys.argv[1], int(sys.argv[2]), float(sys.argv[3]), sys.argv[4]
module, ends, gravity = {
    "transonic-dam-break": ("shallow_roe_with_efix_1D", (-5, 5), 1),
    "step-dam-break": ("shallow_bathymetry_fwave_1D", (0, 20), 9.81),
    "circular-dam-break": ("shallow_roe_with_efix_2D", (-2.5, 2.5), 1),
}[case]
planar, stepped = module.endswith("2D"), case == "step-dam-break"
solver = (pyclaw.ClawSolver2D if planar else pyclaw.ClawSolver1D)(importlib.import_module(f"clawpack.riemann.{module}"))
solver.num_eqn = solver.num_waves = 2 + planar
solver.limiters = ["none", "minmod", "superbee", "van-leer", "mc"].index(limiter)
solver.fwave, solver.dt_variable, solver.dt_initial, solver.dt = stepped, False, step, step
solver.all_bcs = pyclaw.BC.extrap
solver.aux_bc_lower = solver.aux_bc_upper = [pyclaw.BC.extrap] * (1 + planar)
if planar:
    solver.dimensional_split, solver.transverse_waves = False, 2

domain = pyclaw.Domain([pyclaw.Dimension(*ends, cells, name=name) for name in "xy"[: 1 + planar]])
state = pyclaw.State(domain, 2 + planar, int(stepped))
state.problem_data.update(grav=gravity, dry_tolerance=0.0, sea_level=0.0)
x, state.q[:] = domain.grid.x.centers, 0
if planar:
    # Each cell takes the mean over 8 by 8 points.
    points = np.linspace(*ends, 16 * cells + 1)[1::2]
    inside = points[:, None] ** 2 + points**2 < 0.25
    state.q[0] = 1 + inside.reshape(cells, 8, cells, 8).mean(axis=(1, 3))
elif stepped:
    state.q[0], state.aux[0] = np.where(x < 10, 4, 1), x > 10
else:
    state.q[:] = np.where(x < 0, 4, 1)

solution = pyclaw.Solution(state, domain)
solver.setup(solution)
start = time.perf_counter()
for _ in range(round(1 / step)):
    solver.evolve_to_time(solution)
print("#", time.perf_counter() - start)
np.savetxt(sys.stdout, solution.state.q.T.reshape(-1, 2 + planar))
