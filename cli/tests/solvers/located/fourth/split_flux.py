"""A kinetic flux splitting, with a passive transverse velocity.

Each cell's particles have speeds spread evenly about its velocity. The flux is
what the left cell sends rightwards, plus what the right cell sends leftwards.
"""

import math


def _whole(h, u, g):
    return h * u, h * u * u + 0.5 * g * h * h


def _rightwards(h, u, g):
    if h <= 0.0:
        return 0.0, 0.0
    spread = math.sqrt(1.5 * g * h)
    froude = u / spread
    if froude >= 1.0:
        return _whole(h, u, g)
    if froude <= -1.0:
        return 0.0, 0.0
    top = u + spread
    density = h / (2.0 * spread)
    return density * top**2 / 2.0, density * top**3 / 3.0


def _leftwards(h, u, g):
    spread = math.sqrt(1.5 * g * h)
    bottom = u - spread
    if spread == 0.0 or bottom >= 0.0:
        mass = 0.0
        momentum = 0.0
    elif u + spread <= 0.0:
        mass, momentum = _whole(h, u, g)
    else:
        mass = -h * bottom**2 / (4.0 * spread)
        momentum = 2.0 * mass * bottom / 3.0
    return mass, momentum


def kinetic_flux(h_left, u_left, v_left, h_right, u_right, v_right, g):
    mass_out, push_out = _rightwards(h_left, u_left, g)
    mass_in, push_in = _leftwards(h_right, u_right, g)
    mass = mass_out + mass_in
    momentum = push_out + push_in
    if mass > 0.0:
        transverse = mass * v_left
    else:
        transverse = mass * v_right
    return mass, momentum, transverse
