"""Roe with local Lax-Friedrichs viscosity in a transonic field; it raises an error on a dry cell."""

import math


def flux(left, right, g):
    (h0, q0), (h1, q1) = left, right
    if h0 <= 0 or h1 <= 0:
        raise ValueError("depths must be positive")
    u0, u1 = q0 / h0, q1 / h1
    c0, c1 = math.sqrt(g * h0), math.sqrt(g * h1)
    u = (c0 * u0 + c1 * u1) / (c0 + c1)
    c = math.sqrt(g * (h0 + h1) / 2)

    mass = (q0 + q1) / 2
    momentum = (q0 * u0 + q1 * u1) / 2 + g * (h0 * h0 + h1 * h1) / 4
    waves = []
    for sign in (-1, 1):
        speed = u + sign * c
        strength = ((h1 - h0) + sign * c0 * c1 * (u1 - u0) / (g * c)) / 2
        before, after = u0 + sign * c0, u1 + sign * c1
        viscosity = max(-before, after, abs(speed)) if before < 0 < after else abs(speed)
        mass -= viscosity * strength / 2
        momentum -= viscosity * strength * speed / 2
        waves.append((speed, (strength, strength * speed)))
    return {"flux": (mass, momentum), "waves": waves}
