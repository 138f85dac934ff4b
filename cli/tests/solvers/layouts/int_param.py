import numpy as np


def rp(q_l, q_r, aux_l, aux_r, problem_data):
    g = problem_data["grav"]

    def speed(q):
        return np.abs(q[1] / np.where(q[0] > 0, q[0], 1)) + np.sqrt(g * q[0])

    def flux(q):
        return np.array([q[1], q[1] * (q[1] / np.where(q[0] > 0, q[0], 1)) + g * q[0] ** 2 / 2])

    a = np.maximum(speed(q_l), speed(q_r))
    if (q_r[0] == 0).any():
        for _ in range(problem_data["sweeps"]):  # needs an int
            pass
    dq, df = q_r - q_l, flux(q_r) - flux(q_l)
    k = df / np.where(a > 0, a, 1)
    return np.stack([(dq - k) / 2, (dq + k) / 2], axis=1), np.array([-a, a]), (df - a * dq) / 2, (df + a * dq) / 2
