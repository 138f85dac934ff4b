"""Suliciu relaxation with Bouchut's speeds; each side is dry below 1e-10."""

from math import sqrt


def _unpack(state, g):
    h, hu = state
    return (h, hu / h, g * h * h / 2, sqrt(g * h)) if h >= 1e-10 else (0.0, 0.0, 0.0, 0.0)


def flux(left, right, g):
    hl, ul, pl, cl = _unpack(left, g)
    hr, ur, pr, cr = _unpack(right, g)
    if not (hl or hr):
        return {"flux": (0.0, 0.0), "max_speed": 0.0}

    # al and ar are the outer waves' speeds relative to the water.
    if pr >= pl:
        al = cl + 1.5 * max(0.0, (pr - pl) / (hr * cr) + (ul - ur))
        ar = cr + 1.5 * max(0.0, (pl - pr) / (hl * al) + (ul - ur)) if hl else cr
    else:
        ar = cr + 1.5 * max(0.0, (pl - pr) / (hl * cl) + (ul - ur))
        al = cl + 1.5 * max(0.0, (pr - pl) / (hr * ar) + (ul - ur)) if hr else cl
    zl, zr = hl * al, hr * ar
    u = (zl * ul + zr * ur + (pl - pr)) / (zl + zr)
    p = (zr * pl + zl * pr + zl * zr * (ul - ur)) / (zl + zr)

    if hl and ul >= al:
        h, u, p = hl, ul, pl
    elif hr and ur <= -ar:
        h, u, p = hr, ur, pr
    elif u >= 0:
        h = zl / (al + (u - ul)) if hl else 0.0
    else:
        h = zr / (ar - (u - ur)) if hr else 0.0
    return {"flux": (h * u, h * u * u + p), "max_speed": max(abs(ul) + al, abs(ur) + ar)}
