"""Confirms each witness by calling Clawpack's routine directly: confirm_clawpack.py RESULTS STAND_INS.

It shares no code with dambreak: the routine gets a plain row of cells, as Clawpack itself would give
it, and each property is worked out again here. It runs in Clawpack's `riemann` folder.
"""

import ctypes
import json
import math
import re
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

np.seterr(all="ignore")
scratch = tempfile.TemporaryDirectory()


def fortran(path, direction):
    text, library, sources = Path(path).read_text(), f"{scratch.name}/{Path(path).stem}.so", [Path(path).resolve()]
    geoclaw = "geoclaw_module" in text
    if geoclaw:
        sources = [*Path(sys.argv[2]).glob("*.f90"), *sources, Path("src/geoclaw_riemann_utils.f").resolve()]
    if not Path(library).exists():
        subprocess.run(["gfortran", "-O2", "-shared", "-fPIC", *sources, "-o", library], cwd=scratch.name, check=True)
    loaded, planar = ctypes.CDLL(library), "rpn2" in path
    meqn, mwaves = (3, 3) if geoclaw else [int(re.search(rf"{key}: +(\d)", text)[1]) for key in ("equations", "waves")]
    order = [0, 2, 1] if direction == 2 else [0, 1, 2][:meqn]

    def call(left, right, g):
        ctypes.c_double.in_dll(loaded, "__geoclaw_module_MOD_grav" if geoclaw else "cparam_").value = g
        cells = np.array([left, left, left, right, right, right])
        q, aux = np.ascontiguousarray(cells[:, order]), np.ascontiguousarray(cells[:, 3])
        out = [np.full((6, *shape), np.nan) for shape in [(mwaves, meqn), (mwaves,), (meqn,), (meqn,)]]
        counts = [ctypes.byref(ctypes.c_int(n)) for n in [direction] * planar + [2, meqn, mwaves, 1, 2, 2]]
        arrays = [ctypes.c_void_p(array.ctypes.data) for array in (q, q, aux, aux, *out)]
        getattr(loaded, "rpn2_" if planar else "rp1_")(*counts, *arrays)
        return out[0][3][:, order], out[1][3], out[2][3][order], out[3][3][order]

    return call


def python(path, name):
    function = runpy.run_path(path)[name]

    def call(left, right, g):
        wave, s, amdq, apdq = function(left[:2, None], right[:2, None], None, None, {"grav": g, "efix": False})
        return wave[:, :, 0].T, s[:, 0], amdq[:, 0], apdq[:, 0]

    return call


def primitive(q, g):
    return (q[1] / q[0], q[2] / q[0], math.sqrt(g * q[0])) if q[0] else (0.0, 0.0, 0.0)


def flux(q, g):
    return primitive(q, g)[0] * q[:3] + [0, g * q[0] ** 2 / 2, 0]


def exact_speeds(left, right, g):
    (u_l, _, c_l), (u_r, _, c_r), low, high = primitive(left, g), primitive(right, g), 1e-150, 1e10
    if not (left[0] and right[0]):
        return u_l - c_l if left[0] else u_r - 2 * c_r, u_r + c_r if right[0] else u_l + 2 * c_l

    def curve(h, k):
        return 2 * (math.sqrt(g * h) - math.sqrt(g * k)) if h <= k else (h - k) * math.sqrt(g * (1 / h + 1 / k) / 2)

    for _ in range(100):
        h = math.sqrt(low * high)
        low, high = (low, h) if curve(h, left[0]) + curve(h, right[0]) > u_l - u_r else (h, high)
    lead = [math.sqrt(g * max(h, k) * (max(h, k) + k) / (2 * k)) for k in (left[0], right[0])]
    return u_l - lead[0], u_r + lead[1]


def violated(check, call, left, right, g):
    (u_l, v_l, c_l), (u_r, v_r, c_r) = primitive(left, g), primitive(right, g)
    depth, speed = max(left[0], right[0]), max(abs(u_l) + c_l, abs(u_r) + c_r)

    def solve(left, right, g):
        wave, s, amdq, apdq = call(left, right, g)
        n = len(amdq)
        fluxes = np.array([flux(left, g)[:n] + amdq, flux(right, g)[:n] - apdq])
        return fluxes, np.array([s.min(), s.max()]), wave

    fluxes, speeds, wave = solve(left, right, g)
    n = fluxes.shape[1]
    units = depth * speed * np.array([1, speed, max(speed, abs(v_l), abs(v_r))])[:n]

    def differs(got, expected, unit):
        return not np.all(np.abs(got - expected) <= 2e-14 * unit)

    def rescaled(k, heavier):
        pace = math.sqrt(k * heavier)
        other = solve(*[q * k * [1, pace, pace, 1] for q in (left, right)], g * heavier)
        back = other[0] / (k * pace * np.array([1, pace, pace])[:n])
        return differs(fluxes, back, units) or differs(speeds, other[1] / pace, speed)

    def mirrored():
        other = solve(right * [1, -1, 1, 1], left * [1, -1, 1, 1], g)
        return differs(fluxes, other[0][::-1] * [-1, 1, -1][:n], units) or differs(speeds, -other[1][::-1], speed)

    def energy(q, seen):
        u, v, c = primitive(q, g)
        return np.dot([c * c - (u * u + v * v) / 2, u, v][:n], seen) - g * q[0] ** 2 * u / 2

    sigma, bounds = max(*np.abs(speeds), abs(u_l) + c_l, abs(u_r) + c_r), exact_speeds(left, right, g)
    after = [left[0] - (fluxes[0, 0] - left[1]) / sigma, right[0] + (fluxes[1, 0] - right[1]) / sigma]
    upwind = flux(left if u_l + u_r > 0 else right, g)[:n]
    force = -g * left[0] * (right[3] - left[3])

    def stray_shear():
        s = call(left, right, g)[1]
        return len(s) > 2 and np.abs(wave[:, 2] * (s - u_l)).max() > 2e-14 * units[2] * speed

    judges = {
        "dissipation": lambda: energy(right, fluxes[1]) - energy(left, fluxes[0]) > 0,
        "uniform-tracer": lambda: differs(fluxes[:, 2], fluxes[:, 0] * v_l, units[2]),
        "bed-source": lambda: abs(fluxes[1, 1] - fluxes[0, 1] - force) > 4e-4 * abs(force),
        "speed-order": lambda: max(speeds[0] - (u_l - c_l), u_l + c_l - speeds[1]) > 2e-14 * speed,
        "consistency": lambda: differs(fluxes, flux(left, g)[:n], units),
        "conservation": lambda: differs(fluxes[0], fluxes[1], units),
        "positivity": lambda: left[0] + wave[0, 0] < -2e-14 * depth,
        "step-positivity": lambda: min(after) < -2e-14 * depth,
        "entropy": lambda: energy(right, fluxes[1]) - energy(left, fluxes[0]) > 2e-14 * depth * speed**3,
        "expansion-shock": lambda: not differs(fluxes[:, 0], left[1], units[0]),
        "speed-bounds": lambda: max(speeds[0] - bounds[0], bounds[1] - speeds[1]) > 2e-14 * speed,
        "speed-consistency": lambda: differs(speeds, [u_l - c_l, u_l + c_l], speed),
        "symmetry": mirrored,
        "scaling": lambda: any(rescaled(4.0**k, 1) for k in range(-5, 6)) or rescaled(1, 4) or rescaled(1, 0.25),
        "upwinding": lambda: differs(fluxes, upwind, units),
        "contact-exactness": lambda: differs(fluxes, upwind, units) or stray_shear(),
        "tracer-upwinding": lambda: differs(fluxes[0, 2], fluxes[0, 0] * (v_l if fluxes[0, 0] > 0 else v_r), units[2]),
        "lake-at-rest": lambda: differs(fluxes, [flux(left, g)[:n], flux(right, g)[:n]], units),
        "steady-flow": lambda: differs(fluxes, [flux(left, g)[:n], flux(right, g)[:n]], units),
    }
    finite = np.isfinite(fluxes).all() and np.isfinite(speeds).all() and np.isfinite(wave).all()
    return not finite or (check in judges and judges[check]())


confirmed = 0
for verdict in json.loads(Path(sys.argv[1]).read_text())["results"]:
    if witness := verdict["witness"]:
        path, _, function = verdict["solver"].removesuffix("@y").partition(":")
        call = python(path, function) if function else fortran(path, 2 if verdict["solver"].endswith("@y") else 1)
        left, right = (np.array([witness[side][key] for key in ("h", "hu", "hv", "bed")]) for side in ("left", "right"))
        assert violated(verdict["check"], call, left, right, witness["gravity"]), verdict
        confirmed += 1
print(f"confirmed {confirmed} witnesses")
