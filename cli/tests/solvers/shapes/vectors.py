"""NumPy vectors for one edge, with a normal, and gravity as a constant."""

import numpy as np

g = 9.81


def _physical(q, normal):
    h = q[0]
    un = np.dot(q[1:], normal) / h if h > 0 else 0.0
    return q * un + g * h * h / 2 * np.array([0, *normal]), abs(un) + np.sqrt(g * h)


def edge_flux(UL, UR, normal):
    (fl, al), (fr, ar) = _physical(UL, normal), _physical(UR, normal)
    a = max(al, ar)
    return (fl + fr - a * (UR - UL)) / 2, a
