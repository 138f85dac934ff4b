"""The shape of `flux(left, right, g)`, but on depth and velocity."""


def flux(left, right, g):
    a = max(abs(u) + (g * h) ** 0.5 for h, u in (left, right))
    f = [(h * u, h * u * u + g * h * h / 2) for h, u in (left, right)]
    q = [(h, h * u) for h, u in (left, right)]
    return [(f[0][k] + f[1][k] - a * (q[1][k] - q[0][k])) / 2 for k in range(2)]
