# A sound flux over a table of cells, in an object whose constructor needs a mesh.
import numpy as np


class Model:
    def __init__(self, mesh, options):
        self.x, self.options = mesh.centres, options

    def numerical_flux(self, U):
        g, h = self.options["g"], U[0]
        u = U[1] / np.maximum(h, self.options["h_dry"])
        f = np.array([h * u, h * u * u + g * h * h / 2])
        s = np.abs(u) + np.sqrt(g * h)
        a = np.maximum(s[:-1], s[1:])
        return (f[:, :-1] + f[:, 1:] - a * (U[:, 1:] - U[:, :-1])) / 2
