"""A kinetic flux for sewer overflow on streets, carrying a pollutant with the water."""

from math import sqrt

THIN = 1e-12


def _moments(depth, speed, g, rightward):
    """Mass and momentum carried one way by particles spread evenly about the mean speed."""
    if depth < THIN:
        return 0.0, 0.0
    half_width = sqrt(1.5 * g * depth)
    low = speed - half_width
    high = speed + half_width
    if rightward:
        all_cross = low >= 0.0
        low = max(low, 0.0)
    else:
        all_cross = high <= 0.0
        high = min(high, 0.0)

    if all_cross:
        return depth * speed, depth * speed**2 + 0.5 * g * depth**2
    if high <= low:
        return 0.0, 0.0
    density = depth / (2.0 * half_width)
    mass = density * (high**2 - low**2) / 2.0
    momentum = density * (high**3 - low**3) / 3.0
    return mass, momentum


def _per_depth(amount, depth):
    return amount / depth if depth >= THIN else 0.0


def kinetic_flux(hL, huL, hvL, hR, huR, hvR, g):
    if hL < THIN and hR < THIN:
        return 0.0, 0.0, 0.0
    uL = _per_depth(huL, hL)
    uR = _per_depth(huR, hR)
    mass_out, push_out = _moments(hL, uL, g, True)
    mass_in, push_in = _moments(hR, uR, g, False)
    mass = mass_out + mass_in
    momentum = push_out + push_in
    if mass > 0.0:
        carried = mass * _per_depth(hvL, hL)
    elif mass < 0.0:
        carried = mass * _per_depth(hvR, hR)
    else:
        carried = 0.0
    return mass, momentum, carried
