"""Roe's flux with Harten's entropy fix, and Rusanov's where the linearisation empties the middle state."""

from math import sqrt


def _primitives(state, g):
    h, hu = state
    if h <= 0.0:
        return 0.0, 0.0, 0.0
    return h, hu / h, sqrt(g * h)


def _smooth_abs(speed, before, after):
    """The magnitude of a speed, kept away from zero inside a rarefaction."""
    delta = max(0.0, speed - before, after - speed)
    if abs(speed) < delta:
        return 0.5 * (speed * speed / delta + delta)
    return abs(speed)


def flux(left, right, g):
    hl, ul, cl = _primitives(left, g)
    hr, ur, cr = _primitives(right, g)
    if hl == 0.0 and hr == 0.0:
        return 0.0, 0.0

    mass = 0.5 * (hl * ul + hr * ur)
    momentum = 0.5 * (hl * ul * ul + hr * ur * ur) + 0.25 * g * (hl * hl + hr * hr)
    dh = hr - hl
    dq = hr * ur - hl * ul

    if hl == 0.0:
        viscosity = abs(ur) + 2.0 * cr
    elif hr == 0.0:
        viscosity = abs(ul) + 2.0 * cl
    else:
        u = (cl * ul + cr * ur) / (cl + cr)
        c = sqrt(0.5 * g * (hl + hr))
        shear = sqrt(hl * hr) * (ur - ul) / c
        if shear < 0.9 * (hl + hr):
            slow = _smooth_abs(u - c, ul - cl, ur - cr) * 0.5 * (dh - shear)
            fast = _smooth_abs(u + c, ul + cl, ur + cr) * 0.5 * (dh + shear)
            mass -= 0.5 * (slow + fast)
            momentum -= 0.5 * (slow * (u - c) + fast * (u + c))
            return mass, momentum
        viscosity = max(abs(ul) + cl, abs(ur) + cr)

    mass -= 0.5 * viscosity * dh
    momentum -= 0.5 * viscosity * dq
    return mass, momentum
