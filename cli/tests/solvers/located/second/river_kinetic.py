"""Kinetic flux splitting for a river model, with a semicircular spread of particle speeds."""

import math

DRY_DEPTH = 1e-7


def moments(cut):
    """The first three moments of the unit semicircle distribution, above `cut`."""
    if cut <= -1.0:
        return 1.0, 0.0, 0.25
    if cut >= 1.0:
        return 0.0, 0.0, 0.0
    angle = math.acos(cut)
    height = math.sqrt(1.0 - cut * cut)
    zeroth = (angle - cut * height) / math.pi
    first = 2.0 * height**3 / (3.0 * math.pi)
    second = 0.25 * zeroth + 0.75 * cut * first
    return zeroth, first, second


def outflow(depth, velocity, g):
    """What the particles that move in the positive direction carry."""
    if depth < DRY_DEPTH:
        return 0.0, 0.0
    radius = math.sqrt(2.0 * g * depth)
    m0, m1, m2 = moments(-velocity / radius)
    mass = depth * (velocity * m0 + radius * m1)
    momentum = depth * (velocity**2 * m0 + 2.0 * velocity * radius * m1 + radius**2 * m2)
    return mass, momentum


def primitive(state):
    depth, discharge = state
    if depth <= 0.0:
        return 0.0, 0.0
    return depth, discharge / depth


def flux(left, right, g):
    h_l, u_l = primitive(left)
    h_r, u_r = primitive(right)
    mass_l, momentum_l = outflow(h_l, u_l, g)
    mass_r, momentum_r = outflow(h_r, -u_r, g)

    fastest = 0.0
    if h_l >= DRY_DEPTH:
        fastest = abs(u_l) + 2.0 * math.sqrt(g * h_l)
    if h_r >= DRY_DEPTH:
        fastest = max(fastest, abs(u_r) + 2.0 * math.sqrt(g * h_r))
    return {"flux": (mass_l - mass_r, momentum_l + momentum_r), "max_speed": fastest}
