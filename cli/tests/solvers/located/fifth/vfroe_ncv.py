"""VFRoe in the variables (2c, u), with Rusanov's flux at sonic points and dry fronts."""

import math
from typing import NamedTuple


class _Water(NamedTuple):
    c: float
    u: float

    def depth(self, g):
        return self.c**2 / g

    def speed(self, family):
        """Characteristic speed of family -1 or +1."""
        return self.u + family * self.c

    def conserved(self, g):
        h = self.depth(g)
        return h, h * self.u

    def physical(self, g):
        h, q = self.conserved(g)
        return [q, q * self.u + g * h * h / 2]


def _water(h, q, g):
    try:
        u = q / h
    except ZeroDivisionError:
        u = 0.0
    return _Water(math.sqrt(g * h), u)


def _expands_through_zero(*speeds):
    return any(before < 0 < after for before, after in zip(speeds, speeds[1:]))


def _rusanov(pair, g):
    fastest = max(abs(w.u) + w.c for w in pair)
    total = [0.0, 0.0]
    for sign, w in zip((1, -1), pair):
        for k, (f, q) in enumerate(zip(w.physical(g), w.conserved(g))):
            total[k] += 0.5 * (f + sign * fastest * q)
    return total


def _linearised(pair):
    """The state on the interface, or None where the linearisation is unsafe."""
    a, b = pair
    mean = _Water(c=(a.c + b.c) / 2, u=(a.u + b.u) / 2)
    middle = _Water(c=mean.c - (b.u - a.u) / 4, u=mean.u - (b.c - a.c))
    if middle.c <= 0:
        return None
    for family in (-1, 1):
        if _expands_through_zero(a.speed(family), middle.speed(family), b.speed(family)):
            return None

    slow, fast = mean.speed(-1), mean.speed(1)
    if min(abs(slow), abs(fast)) < 1e-9 * mean.c:
        return None  # The flux jumps where a wave stands still.
    if slow > 0:
        return a
    elif fast < 0:
        return b
    return middle


def vfroe_flux(h_left, q_left, h_right, q_right, g=9.81):
    """Return the fluxes of mass and momentum."""
    if h_left == 0 and h_right == 0:
        return 0.0, 0.0
    pair = _water(h_left, q_left, g), _water(h_right, q_right, g)

    face = None
    if all(w.c > 0 for w in pair):
        face = _linearised(pair)
    if face is None:
        mass, momentum = _rusanov(pair, g)
    else:
        mass, momentum = face.physical(g)
    return mass, momentum
