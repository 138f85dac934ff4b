"""Confirms each witness by calling a Clawpack `rpt2` directly: confirm_transverse.py RESULTS STAND_INS.

It shares no code with dambreak. It runs in Clawpack's `riemann` folder, and prints each check that it confirms.
"""

import ctypes
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

np.seterr(all="ignore")
results, scratch = json.loads(Path(sys.argv[1]).read_text()), tempfile.TemporaryDirectory()
path = Path(results["solvers"][0]["name"]).resolve()
geoclaw = "geoclaw_module" in path.read_text()
sources = [*Path(sys.argv[2]).glob("*.f90"), path] if geoclaw else [path]
subprocess.run(["gfortran", "-O2", "-shared", "-fPIC", *sources, "-o", "rpt2.so"], cwd=scratch.name, check=True)
library = ctypes.CDLL(f"{scratch.name}/rpt2.so")


def split(ixy, imp, left, right, g, vector):
    """The down and the up part. The outputs start as NaN, as their intent allows."""
    order = [0, 1, 2] if ixy == 1 else [0, 2, 1]
    ctypes.c_double.in_dll(library, "__geoclaw_module_MOD_grav" if geoclaw else "cparam_").value = g
    q = np.ascontiguousarray(np.array([left] * 3 + [right] * 3)[:, order])
    aux, given = np.zeros(6), np.ascontiguousarray(np.array([vector] * 6)[:, order])
    parts = [np.full((6, 3), np.nan) for _ in range(2)]
    counts = [ctypes.byref(ctypes.c_int(n)) for n in (ixy, imp, 2, 3, 3, 1, 2, 2)]
    library.rpt2_(*counts, *(ctypes.c_void_p(array.ctypes.data) for array in (q, q, aux, aux, aux, given, *parts)))
    return np.array([part[3][order] for part in parts])


def violated(check, ixy, left, right, g):
    h = max(left[0], right[0])
    c = np.sqrt(g * h)
    vector, mirror = h * np.array([1, 0.625 * c, 0.375 * c]), np.array([1, -1, 1])
    parts = [split(ixy, imp, left, right, g, vector * mirror ** (imp - 1)) for imp in (1, 2)]
    if not np.isfinite(parts).all():
        return True
    if check == "symmetry":
        mirrored = split(ixy, 2, right * mirror, left * mirror, g, vector * mirror) * mirror
        return np.any(np.abs(parts[0] - mirrored) > 1e-9 * c * np.abs(vector))
    if check == "transverse-consistency":
        u, v = left[1:] / left[0]
        jacobian = np.array([[0, 0, 1], [-u * v, v, u], [g * left[0] - v * v, 0, 2 * v]])
        total = split(ixy, 1, left, left, g, vector).sum(axis=0)
        return np.any(np.abs(total - jacobian @ vector) > 1e-9 * c * np.abs(vector))
    return False


for verdict in results["results"]:
    if witness := verdict["witness"]:
        left, right = (np.array([witness[side][key] for key in ("h", "hu", "hv")]) for side in ("left", "right"))
        assert violated(verdict["check"], 1 + verdict["solver"].endswith("@y"), left, right, witness["gravity"]), (
            verdict
        )
        print("confirmed", verdict["check"])
