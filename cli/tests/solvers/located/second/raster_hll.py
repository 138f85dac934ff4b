"""HLL fluxes for all the faces of a raster at once, with two-rarefaction wave speeds."""

import numpy as np


def velocity(h, q):
    u = np.zeros_like(h)
    np.divide(q, h, out=u, where=h > 0.0)
    return u


def wave_speeds(hl, ul, hr, ur, g):
    cl = np.sqrt(g * hl)
    cr = np.sqrt(g * hr)
    u_star = 0.5 * (ul + ur) + (cl - cr)
    c_star = np.maximum(0.5 * (cl + cr) + 0.25 * (ul - ur), 0.0)
    sl = np.minimum(ul - cl, u_star - c_star)
    sr = np.maximum(ur + cr, u_star + c_star)

    dry_l = hl <= 0.0
    dry_r = hr <= 0.0
    sl = np.where(dry_l, ur - 2.0 * cr, sl)
    sr = np.where(dry_l, ur + cr, sr)
    sl = np.where(dry_r, ul - cl, sl)
    sr = np.where(dry_r, ul + 2.0 * cl, sr)
    return sl, sr


def hll_flux(hl, ql, hr, qr, g):
    ul = velocity(hl, ql)
    ur = velocity(hr, qr)
    sl, sr = wave_speeds(hl, ul, hr, ur, g)
    ml = ql * ul + 0.5 * g * hl**2
    mr = qr * ur + 0.5 * g * hr**2

    span = np.where(sr > sl, sr - sl, 1.0)
    mass = (sr * ql - sl * qr + sl * sr * (hr - hl)) / span
    momentum = (sr * ml - sl * mr + sl * sr * (qr - ql)) / span

    rightward = sl >= 0.0
    mass[rightward] = ql[rightward]
    momentum[rightward] = ml[rightward]
    leftward = sr <= 0.0
    mass[leftward] = qr[leftward]
    momentum[leftward] = mr[leftward]
    return mass, momentum
