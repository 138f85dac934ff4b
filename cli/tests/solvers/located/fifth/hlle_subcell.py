"""HLLE over arrays of edges, with Chen and Noelle's subcell reconstruction of the bed."""

import numpy as np


def _ratio(top, bottom):
    """top / bottom, and zero where bottom is not positive."""
    return np.divide(top, bottom, out=np.zeros_like(top), where=bottom > 0)


def _bounds(depth, vel, g):
    """Einfeldt's speeds. Row 0 of each argument is the left side, and row 1 the right."""
    c = np.sqrt(g * depth)
    u_roe = _ratio((c * vel).sum(axis=0), c.sum(axis=0))
    c_roe = np.sqrt(g * depth.mean(axis=0))
    lo = np.minimum(vel[0] - c[0], u_roe - c_roe)
    hi = np.maximum(vel[1] + c[1], u_roe + c_roe)

    dry = depth <= 0
    floods_left = dry[0] & ~dry[1]
    lo[floods_left] = (vel[1] - 2 * c[1])[floods_left]
    hi[floods_left] = (vel[1] + c[1])[floods_left]
    k = np.flatnonzero(dry[1] & ~dry[0])
    lo[k] = vel[0, k] - c[0, k]
    hi[k] = vel[0, k] + 2 * c[0, k]
    return lo, hi


def edge_fluxes(h_l, hu_l, z_l, h_r, hu_r, z_r, g):
    """Return the fluxes out of the left cells and into the right cells, each of shape (2, n)."""
    h = np.stack([h_l, h_r])
    z = np.stack([z_l, z_r])
    u = _ratio(np.stack([hu_l, hu_r]), h)

    # Heights are measured from the higher bed. The edge's bed drops to a surface below that.
    z = z - z.max(axis=0)
    surface = h + z
    z_edge = np.minimum(surface.min(axis=0), 0.0)
    depth = np.minimum(surface - z_edge, h)

    lo, hi = _bounds(depth, u, g)
    q = np.stack([depth, depth * u], axis=1)
    f = q * u[:, np.newaxis, :]
    f[:, 1] += 0.5 * g * depth**2

    flux = np.where(lo >= 0, f[0], f[1])
    fan = (lo < 0) & (hi > 0)
    if fan.any():
        a, b = lo[fan], hi[fan]
        jump = np.diff(q[..., fan], axis=0)[0]
        flux[:, fan] = (b * f[0][:, fan] - a * f[1][:, fan] + a * b * jump) / (b - a)

    flux_left, flux_right = flux, flux.copy()
    step = z_l != z_r
    if np.any(step):
        push = 0.5 * g * (h + depth) * (z_edge - z)
        flux_left[1, step] += push[0, step]
        flux_right[1, step] += push[1, step]
    return flux_left, flux_right
