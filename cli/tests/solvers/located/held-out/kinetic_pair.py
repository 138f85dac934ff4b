"""Kinetic flux for the Saint-Venant equations, with hydrostatic reconstruction.

Each cell is a box of particles whose velocities are spread evenly about the mean.
"""

from __future__ import annotations

import math

Pair = tuple[float, float]


def primitive(state: Pair) -> Pair:
    """Return the depth and velocity of (h, hu)."""
    depth, discharge = state
    if depth <= 0.0:
        return 0.0, 0.0
    return depth, discharge / depth


def moments(depth: float, low: float, high: float, spread: float) -> Pair:
    """Return the mass and momentum carried by particles with velocities from low to high."""
    share = depth * (high - low) / (2.0 * spread)
    return share * (high + low) / 2.0, share * (high * high + high * low + low * low) / 3.0


def outgoing(depth: float, vel: float, g: float, rightward: bool) -> Pair:
    """Return the flux of the particles that move one way."""
    if depth == 0.0:
        return 0.0, 0.0
    spread = math.sqrt(1.5 * g * depth)
    if abs(vel) >= spread:
        if (vel > 0.0) == rightward:
            return depth * vel, depth * vel**2 + 0.5 * g * depth**2
        return 0.0, 0.0
    if rightward:
        return moments(depth, 0.0, vel + spread, spread)
    return moments(depth, vel - spread, 0.0, spread)


def flux(left: Pair, right: Pair, g: float, bed: Pair) -> dict[str, Pair]:
    """Return the flux out of the left cell and the flux into the right one."""
    h_left, u_left = primitive(left)
    h_right, u_right = primitive(right)

    rise = bed[1] - bed[0]
    d_left, d_right = h_left, h_right
    if rise > 0.0:
        d_left = max(h_left - rise, 0.0)
    elif rise < 0.0:
        d_right = max(h_right + rise, 0.0)

    forward = outgoing(d_left, u_left, g, True)
    backward = outgoing(d_right, u_right, g, False)
    mass = forward[0] + backward[0]
    momentum = forward[1] + backward[1]

    push_left = 0.5 * g * (h_left**2 - d_left**2)
    push_right = 0.5 * g * (h_right**2 - d_right**2)
    return {"flux": (mass, momentum + push_left), "flux_right": (mass, momentum + push_right)}
