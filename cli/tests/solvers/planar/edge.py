import math


def rusanov(q_l, q_r, normal, g):
    nx, ny = normal

    def side(q):
        h, across, along = q[0], q[1] * nx + q[2] * ny, q[2] * nx - q[1] * ny
        u = across / h if h > 0 else 0.0
        return (h, across, along), (across, across * u + g * h * h / 2, along * u), abs(u) + math.sqrt(g * h)

    (w_l, f_l, a_l), (w_r, f_r, a_r) = side(q_l), side(q_r)
    f = [(f_l[k] + f_r[k] - max(a_l, a_r) * (w_r[k] - w_l[k])) / 2 for k in range(3)]
    return f[0], f[1] * nx - f[2] * ny, f[1] * ny + f[2] * nx
