from math import sqrt

from pkg.k import K


def rus(hl, ul, hr, ur, g):
    s = max(abs(ul) + sqrt(g * hl), abs(ur) + sqrt(g * hr))
    return (
        0.5 * (hl * ul + hr * ur) - K * s * (hr - hl),
        0.5 * (hl * ul * ul + 0.5 * g * hl * hl + hr * ur * ur + 0.5 * g * hr * hr) - K * s * (hr * ur - hl * ul),
    )
