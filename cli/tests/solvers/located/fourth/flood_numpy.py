"""HLL flux over arrays of cell faces, with two-rarefaction speed estimates."""

import numpy as np


def _velocity(depth, discharge):
    out = np.zeros_like(depth)
    np.divide(discharge, depth, out=out, where=depth > 0.0)
    return out


def face_flux(h_l, hu_l, h_r, hu_r, g):
    """Return the fluxes of mass and momentum through each face."""
    u_l = _velocity(h_l, hu_l)
    u_r = _velocity(h_r, hu_r)
    c_l = np.sqrt(g * h_l)
    c_r = np.sqrt(g * h_r)

    u_star = 0.5 * (u_l + u_r) + (c_l - c_r)
    c_star = 0.5 * (c_l + c_r) + 0.25 * (u_l - u_r)
    c_star = np.maximum(c_star, 0.0)
    s_l = np.minimum(u_l - c_l, u_star - c_star)
    s_r = np.maximum(u_r + c_r, u_star + c_star)

    # Wetting fronts
    dry_l = h_l <= 0.0
    dry_r = h_r <= 0.0
    s_l[dry_l] = u_r[dry_l] - 2.0 * c_r[dry_l]
    s_r[dry_l] = u_r[dry_l] + c_r[dry_l]
    s_l[dry_r] = u_l[dry_r] - c_l[dry_r]
    s_r[dry_r] = u_l[dry_r] + 2.0 * c_l[dry_r]

    mom_l = hu_l * u_l + 0.5 * g * h_l**2
    mom_r = hu_r * u_r + 0.5 * g * h_r**2
    width = np.where(s_r > s_l, s_r - s_l, 1.0)
    mass = (s_r * hu_l - s_l * hu_r + s_l * s_r * (h_r - h_l)) / width
    mom = (s_r * mom_l - s_l * mom_r + s_l * s_r * (hu_r - hu_l)) / width

    # Supercritical faces
    eastward = s_l >= 0.0
    westward = s_r <= 0.0
    mass = np.where(eastward, hu_l, mass)
    mom = np.where(eastward, mom_l, mom)
    mass = np.where(westward, hu_r, mass)
    mom = np.where(westward, mom_r, mom)
    return mass, mom
