"""Rusanov, dry below 1e-6, whose celerity is g sqrt(h). Breaks: scaling."""

from math import sqrt


def _velocity(h, hu):
    return hu / h if h > 1e-6 else 0.0


def flux(left, right, g):
    (h_l, q_l), (h_r, q_r) = left, right
    u_l, u_r = _velocity(*left), _velocity(*right)
    a = max(abs(u_l) + g * sqrt(h_l), abs(u_r) + g * sqrt(h_r))
    mass = (q_l + q_r - a * (h_r - h_l)) / 2
    momentum = (q_l * u_l + q_r * u_r - a * (q_r - q_l)) / 2 + g * (h_l**2 + h_r**2) / 4
    return mass, momentum
