"""Kinetic flux-vector splitting, with particle speeds spread evenly about the flow velocity."""

from math import sqrt

GRAVITY = 9.80665
MIN_DEPTH = 1e-9


def spread(depth):
    """Half the width of the range of particle speeds."""
    return sqrt(1.5 * GRAVITY * depth)


def moments(density, low, high):
    """Mass and momentum carried by the particles with speeds from low to high."""
    first = density * (high**2 - low**2) / 2.0
    second = density * (high**3 - low**3) / 3.0
    return first, second


def whole(depth, speed):
    discharge = depth * speed
    return discharge, discharge * speed + 0.5 * GRAVITY * depth**2


def forward_part(h, q):
    if h < MIN_DEPTH:
        return 0.0, 0.0
    u = q / h
    width = spread(h)
    if u >= width:
        return whole(h, u)
    if u <= -width:
        return 0.0, 0.0
    return moments(0.5 * h / width, 0.0, u + width)


def backward_part(h, q):
    mass = 0.0
    momentum = 0.0
    if h >= MIN_DEPTH:
        u = q / h
        width = spread(h)
        froude = u / width
        if froude <= -1.0:
            mass, momentum = whole(h, u)
        elif froude < 1.0:
            density = h / (2.0 * width)
            mass, momentum = moments(density, u - width, 0.0)
    return mass, momentum


def kinetic_flux(h_left, q_left, h_right, q_right):
    """Return the fluxes of mass and momentum between two cells."""
    plus = forward_part(h_left, q_left)
    minus = backward_part(h_right, q_right)
    mass_flux = plus[0] + minus[0]
    momentum_flux = plus[1] + minus[1]
    return mass_flux, momentum_flux
