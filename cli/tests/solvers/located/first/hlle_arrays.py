"""HLLE fluxes for all the edges of a channel at once."""

import numpy as np

DRY_DEPTH = 1e-10


def unpack(h, hu):
    """Return the wet mask, and depth and velocity with dry cells emptied."""
    wet = h > DRY_DEPTH
    depth = np.where(wet, h, 0.0)
    velocity = np.zeros_like(depth)
    velocity[wet] = hu[wet] / h[wet]
    return wet, depth, velocity


def hlle_flux(h_l, hu_l, h_r, hu_r, g):
    """Return the fluxes of mass and momentum, one of each for every edge."""
    wet_l, d_l, u_l = unpack(h_l, hu_l)
    wet_r, d_r, u_r = unpack(h_r, hu_r)
    c_l = np.sqrt(g * d_l)
    c_r = np.sqrt(g * d_r)

    weight = np.where(wet_l | wet_r, c_l + c_r, 1.0)
    u_hat = (c_l * u_l + c_r * u_r) / weight
    c_hat = np.sqrt(0.5 * g * (d_l + d_r))
    s_l = np.minimum(u_l - c_l, u_hat - c_hat)
    s_r = np.maximum(u_r + c_r, u_hat + c_hat)

    # Fronts that run over dry land
    s_l = np.where(wet_l, s_l, u_r - 2.0 * c_r)
    s_r = np.where(wet_r, s_r, u_l + 2.0 * c_l)

    q_l = np.array([d_l, d_l * u_l])
    q_r = np.array([d_r, d_r * u_r])
    f_l = np.array([q_l[1], q_l[1] * u_l + 0.5 * g * d_l**2])
    f_r = np.array([q_r[1], q_r[1] * u_r + 0.5 * g * d_r**2])

    rightward = s_l >= 0.0
    leftward = s_r <= 0.0
    width = np.where(rightward | leftward, 1.0, s_r - s_l)
    flux = (s_r * f_l - s_l * f_r + s_l * s_r * (q_r - q_l)) / width
    flux[:, rightward] = f_l[:, rightward]
    flux[:, leftward] = f_r[:, leftward]
    return flux[0], flux[1]
