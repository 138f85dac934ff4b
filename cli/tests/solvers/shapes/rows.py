"""NumPy arrays with a row for each edge."""

import numpy as np


def _side(q, g):
    h, hu = q[:, 0], q[:, 1]
    u = np.where(h > 0, hu / h, 0.0)
    return np.column_stack([hu, hu * u + g * h * h / 2]), np.abs(u) + np.sqrt(g * h)


def rusanov(g, q_l, q_r):
    (fl, al), (fr, ar) = _side(q_l, g), _side(q_r, g)
    a = np.maximum(al, ar)[:, None]
    return (fl + fr - a * (q_r - q_l)) / 2
