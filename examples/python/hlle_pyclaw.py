"""The HLLE solver in PyClaw's vectorised form. Try: dambreak check hlle_pyclaw.py:hlle"""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def hlle(
    q_l: Array, q_r: Array, aux_l: Array, aux_r: Array, problem_data: dict[str, float]
) -> tuple[Array, Array, Array, Array]:
    g, tiny = problem_data["grav"], np.finfo(float).tiny
    u_l, u_r = q_l[1] / np.maximum(q_l[0], tiny), q_r[1] / np.maximum(q_r[0], tiny)
    c_l, c_r = np.sqrt(g * q_l[0]), np.sqrt(g * q_r[0])

    u_roe = (c_l * u_l + c_r * u_r) / np.maximum(c_l + c_r, tiny)
    c_roe = np.sqrt(g * (q_l[0] + q_r[0]) / 2)
    s = np.array([np.minimum(u_l - c_l, u_roe - c_roe), np.maximum(u_r + c_r, u_roe + c_roe)])

    gathered = q_l * (u_l - s[0]) + q_r * (s[1] - u_r)
    gathered[1] += g * (q_l[0] ** 2 - q_r[0] ** 2) / 2
    # With no water, or in a thin moving film, the two speeds are one.
    middle = np.divide(gathered, s[1] - s[0], out=(q_l + q_r) / 2, where=s[1] > s[0])

    wave = np.stack([middle - q_l, q_r - middle], axis=1)
    return wave, s, (wave * np.minimum(s, 0)).sum(axis=1), (wave * np.maximum(s, 0)).sum(axis=1)
