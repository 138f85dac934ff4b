"""A class with gravity in its constructor, that takes objects."""

from dataclasses import dataclass


@dataclass
class Cell:
    h: float
    u: float


class Rusanov:
    def __init__(self, gravity):
        self.g = gravity

    def momentum(self, cell):
        h, g = cell.h, self.g
        return h * cell.u * cell.u + g * h * h / 2

    def between(self, one, other):
        a = max(abs(cell.u) + (self.g * cell.h) ** 0.5 for cell in (one, other))
        q = [cell.h * cell.u for cell in (one, other)]
        mass = (q[0] + q[1] - a * (other.h - one.h)) / 2
        return mass, (self.momentum(one) + self.momentum(other) - a * (q[1] - q[0])) / 2
