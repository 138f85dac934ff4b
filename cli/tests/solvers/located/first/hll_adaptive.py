"""HLL flux whose speeds come from an adaptive estimate of the middle depth."""

import math


def velocity(h, hu):
    if h <= 0.0:
        return 0.0
    return hu / h


def shock_weight(estimate, h, g):
    return math.sqrt(0.5 * g * (1.0 / estimate + 1.0 / h))


def middle_depth(hl, ul, hr, ur, g):
    """Two rarefactions, or two shocks if the first estimate is above the shallower side."""
    celerity = 0.5 * (math.sqrt(g * hl) + math.sqrt(g * hr)) + 0.25 * (ul - ur)
    if celerity <= 0.0:
        return 0.0
    guess = celerity**2 / g
    if guess <= min(hl, hr):
        return guess
    wl = shock_weight(guess, hl, g)
    wr = shock_weight(guess, hr, g)
    return (wl * hl + wr * hr + (ul - ur)) / (wl + wr)


def relative_speed(middle, h, g):
    """How fast a wave moves into water of depth h."""
    if middle > h:
        return math.sqrt(0.5 * g * middle * (middle + h) / h)
    return math.sqrt(g * h)


def flux(left, right, g):
    hl, ql = left
    hr, qr = right
    if hl <= 0.0 and hr <= 0.0:
        return {"flux": (0.0, 0.0), "speeds": (0.0, 0.0)}
    ul = velocity(hl, ql)
    ur = velocity(hr, qr)

    if hl <= 0.0:
        sl = ur - 2.0 * math.sqrt(g * hr)
        sr = ur + math.sqrt(g * hr)
    elif hr <= 0.0:
        sl = ul - math.sqrt(g * hl)
        sr = ul + 2.0 * math.sqrt(g * hl)
    else:
        hm = middle_depth(hl, ul, hr, ur, g)
        sl = min(ul - relative_speed(hm, hl, g), ur - math.sqrt(g * hr))
        sr = max(ur + relative_speed(hm, hr, g), ul + math.sqrt(g * hl))

    fl = (ql, ql * ul + 0.5 * g * hl * hl)
    fr = (qr, qr * ur + 0.5 * g * hr * hr)
    if sl >= 0.0:
        result = fl
    elif sr <= 0.0:
        result = fr
    else:
        mass = (sr * fl[0] - sl * fr[0] + sl * sr * (hr - hl)) / (sr - sl)
        momentum = (sr * fl[1] - sl * fr[1] + sl * sr * (qr - ql)) / (sr - sl)
        result = (mass, momentum)
    return {"flux": result, "speeds": (sl, sr)}
