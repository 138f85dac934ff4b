"""HLL at Davis speeds; below 1 mm the velocity is damped as 2 h hu/(h^2 + eps^2)."""

from math import sqrt

EPS = 1e-3


def _side(state, g):
    h, hu = state
    u = 2 * h * hu / (h * h + max(h, EPS) ** 2)
    c = sqrt(g * h)
    return (h, h * u), (h * u, h * u * u + g * h * h / 2), u - c, u + c


def flux(left, right, g):
    q_l, f_l, slow_l, fast_l = _side(left, g)
    q_r, f_r, slow_r, fast_r = _side(right, g)
    lo, hi = min(slow_l, slow_r), max(fast_l, fast_r)
    if lo >= 0:
        result = f_l
    elif hi <= 0:
        result = f_r
    else:
        result = [(hi * f_l[k] - lo * f_r[k] + lo * hi * (q_r[k] - q_l[k])) / (hi - lo) for k in range(2)]
    return {"flux": result, "speeds": (lo, hi)}
