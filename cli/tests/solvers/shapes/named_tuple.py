"""Named tuples in and out, known by their annotations."""

from typing import NamedTuple


class State(NamedTuple):
    hu: float
    h: float


def _side(q, g):
    h, u = q.h, q.hu / q.h if q.h > 0 else 0.0
    return q.hu * u + g * h * h / 2, abs(u) + (g * h) ** 0.5


def flux(L: State, R: State, g: float) -> State:
    (fl, al), (fr, ar) = _side(L, g), _side(R, g)
    a = max(al, ar)
    return State(h=(L.hu + R.hu - a * (R.h - L.h)) / 2, hu=(fl + fr - a * (R.hu - L.hu)) / 2)
