"""The central-upwind flux of a floodplain model, over arrays of edges."""

import numpy as np

DRY = 1e-10


def _primitive(h, hu):
    """Depth and velocity, with films thinner than DRY taken as dry land."""
    wet = h > DRY
    depth = np.where(wet, h, 0.0)
    velocity = np.zeros_like(depth)
    velocity[wet] = hu[wet] / h[wet]
    return depth, velocity


def central_upwind(h_l, hu_l, h_r, hu_r, g):
    """Return the fluxes of mass and momentum at each edge."""
    h_l, u_l = _primitive(h_l, hu_l)
    h_r, u_r = _primitive(h_r, hu_r)
    c_l = np.sqrt(g * h_l)
    c_r = np.sqrt(g * h_r)

    a_plus = np.maximum(u_l + c_l, u_r + c_r)
    a_minus = np.minimum(u_l - c_l, u_r - c_r)
    a_plus = np.where(h_r == 0.0, u_l + 2.0 * c_l, a_plus)
    a_minus = np.where(h_l == 0.0, u_r - 2.0 * c_r, a_minus)
    a_plus[a_plus < 0.0] = 0.0
    a_minus[a_minus > 0.0] = 0.0

    spread = a_plus - a_minus
    moving = spread > 0.0
    spread = np.where(moving, spread, 1.0)

    q_l = h_l * u_l
    q_r = h_r * u_r
    m_l = q_l * u_l + 0.5 * g * h_l**2
    m_r = q_r * u_r + 0.5 * g * h_r**2
    viscosity = a_plus * a_minus / spread
    mass = (a_plus * q_l - a_minus * q_r) / spread + viscosity * (h_r - h_l)
    momentum = (a_plus * m_l - a_minus * m_r) / spread + viscosity * (q_r - q_l)
    mass[~moving] = 0.0
    momentum[~moving] = 0.0
    return mass, momentum
