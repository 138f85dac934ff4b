"""NumPy arrays of many edges, which one edge's numbers cannot stand in for."""

import numpy as np


def _side(h, hu, g):
    u = np.zeros(len(h))
    u[h > 0] = hu[h > 0] / h[h > 0]
    return np.stack([h, hu]), np.stack([hu, hu * u + g * h * h / 2]), np.abs(u) + np.sqrt(g * h)


def fluxes(h_left, hu_left, h_right, hu_right, gravity):
    (ql, fl, al), (qr, fr, ar) = _side(h_left, hu_left, gravity), _side(h_right, hu_right, gravity)
    a = np.maximum(al, ar)
    return {"flux": (fl + fr - a * (qr - ql)) / 2, "s_min": -a, "s_max": a}
