"""Roe flux on arrays of faces, with Harten's smoothing of the eigenvalues.

Faces beside dry land, or in a strong expansion, get the local Lax-Friedrichs flux.
"""

from __future__ import annotations

import numpy as np


def velocity(h: np.ndarray, q: np.ndarray) -> np.ndarray:
    return np.divide(q, h, out=np.zeros_like(q), where=h > 0)


def smoothed(lam: np.ndarray, delta: np.ndarray) -> np.ndarray:
    """Return |lam|, rounded off within delta of zero."""
    out = np.abs(lam)
    near = out < delta
    out[near] = (lam[near] ** 2 + delta[near] ** 2) / (2 * delta[near])
    return out


def numerical_flux(
    hL: np.ndarray, qL: np.ndarray, hR: np.ndarray, qR: np.ndarray, g: float
) -> tuple[np.ndarray, np.ndarray]:
    uL, uR = velocity(hL, qL), velocity(hR, qR)
    cL, cR = np.sqrt(g * hL), np.sqrt(g * hR)
    dh, dq = hR - hL, qR - qL

    mass = 0.5 * (qL + qR)
    mom = 0.5 * (qL * uL + qR * uR) + 0.25 * g * (hL**2 + hR**2)

    wet = (hL > 0) & (hR > 0)
    roe = wet & (uR - uL < np.minimum(cL, cR))
    llf = ~roe

    if llf.any():
        a = np.maximum(np.abs(uL) + cL, np.abs(uR) + cR)
        a = np.where(hL > 0, a, np.abs(uR) + 2 * cR)
        a = np.where(hR > 0, a, np.abs(uL) + 2 * cL)
        mass[llf] -= 0.5 * a[llf] * dh[llf]
        mom[llf] -= 0.5 * a[llf] * dq[llf]

    if roe.any():
        u = (cL * uL + cR * uR)[roe] / (cL + cR)[roe]
        c = np.sqrt(0.5 * g * (hL + hR)[roe])
        alpha1 = ((u + c) * dh[roe] - dq[roe]) / (2 * c)
        alpha2 = (dq[roe] - (u - c) * dh[roe]) / (2 * c)

        delta1 = np.maximum(0.0, (uR - cR) - (uL - cL))[roe]
        delta2 = np.maximum(0.0, (uR + cR) - (uL + cL))[roe]
        w1 = smoothed(u - c, delta1) * alpha1
        w2 = smoothed(u + c, delta2) * alpha2

        mass[roe] -= 0.5 * (w1 + w2)
        mom[roe] -= 0.5 * (w1 * (u - c) + w2 * (u + c))

    return mass, mom
