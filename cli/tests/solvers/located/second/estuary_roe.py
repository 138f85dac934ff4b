"""Roe's flux with Harten's entropy fix, and Rusanov's where the water is thin or parting."""

from math import sqrt

THIN = 0.01


def physical(h, u, g):
    return [h * u, h * u * u + 0.5 * g * h * h]


def smoothed(speed, behind, ahead):
    """The magnitude of a wave's speed, kept away from zero in a rarefaction."""
    width = max(0.0, speed - behind, ahead - speed)
    if abs(speed) < width:
        return (speed * speed + width * width) / (2.0 * width)
    return abs(speed)


def roe_flux(h_left, hu_left, h_right, hu_right, g):
    if h_left <= 0.0 and h_right <= 0.0:
        return 0.0, 0.0

    u_left = hu_left / h_left if h_left > 0.0 else 0.0
    u_right = hu_right / h_right if h_right > 0.0 else 0.0
    c_left = sqrt(g * h_left)
    c_right = sqrt(g * h_right)
    f_left = physical(h_left, u_left, g)
    f_right = physical(h_right, u_right, g)
    dh = h_right - h_left
    dq = f_right[0] - f_left[0]

    thin = min(h_left, h_right) < THIN * max(h_left, h_right)
    parting = u_right - u_left > min(c_left, c_right)
    if thin or parting:
        reach = max(abs(u_left) + c_left, abs(u_right) + c_right)
        damping = [reach * dh, reach * dq]
    else:
        ratio = sqrt(h_right / h_left)
        u = (u_left + ratio * u_right) / (1.0 + ratio)
        c = sqrt(0.5 * g * (h_left + h_right))
        if min(u_left - c_left, u_right - c_right, u - c) > 0.0:
            return f_left[0], f_left[1]
        if max(u_left + c_left, u_right + c_right, u + c) < 0.0:
            return f_right[0], f_right[1]
        skew = (dq - u * dh) / c
        slow = 0.5 * (dh - skew) * smoothed(u - c, u_left - c_left, u_right - c_right)
        fast = 0.5 * (dh + skew) * smoothed(u + c, u_left + c_left, u_right + c_right)
        damping = [slow + fast, slow * (u - c) + fast * (u + c)]

    mass = 0.5 * (f_left[0] + f_right[0] - damping[0])
    momentum = 0.5 * (f_left[1] + f_right[1] - damping[1])
    return mass, momentum
