"""Scalars with a default gravity, and a helper that takes the same states."""

from math import sqrt


def wave_speed(hm, hp, um, up, g):
    return max(abs(um) + sqrt(g * hm), abs(up) + sqrt(g * hp))


def momentum(h, u, g):
    return h * u * u + g * h * h / 2


def rusanov(hm, hp, um, up, g=9.81):
    a = wave_speed(hm, hp, um, up, g)
    mass = (hm * um + hp * up - a * (hp - hm)) / 2
    return mass, (momentum(hm, um, g) + momentum(hp, up, g) - a * (hp * up - hm * um)) / 2, a
