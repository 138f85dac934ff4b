"""A Godunov-type flux that treats both waves as rarefactions, as in Osher's scheme."""

import math


def _physical(c, u, g):
    h = c * c / g
    return h * u, h * u * u + 0.5 * g * h * h


def _add(total, plus, minus):
    return total[0] + plus[0] - minus[0], total[1] + plus[1] - minus[1]


def _unpack(state, g):
    h, hu = state
    if h <= 0.0:
        return 0.0, 0.0
    return math.sqrt(g * h), hu / h


def flux(left, right, g):
    c_l, u_l = _unpack(left, g)
    c_r, u_r = _unpack(right, g)
    if c_l == 0.0 and c_r == 0.0:
        return 0.0, 0.0

    forward = u_l + 2.0 * c_l
    backward = u_r - 2.0 * c_r
    if c_l > 0.0 and c_r > 0.0 and forward > backward:
        c_mid = 0.25 * (forward - backward)
        u_mid = 0.5 * (forward + backward)
        tail_l = u_mid - c_mid
        tail_r = u_mid + c_mid
        f_mid = _physical(c_mid, u_mid, g)
    else:
        # The middle is dry, and each fan ends at its own front.
        tail_l = forward
        tail_r = backward
        f_mid = (0.0, 0.0)

    total = f_mid
    if c_l > 0.0:
        # Take off the part of the left fan that moves to the right.
        sonic_l = _physical(forward / 3.0, forward / 3.0, g)
        start = _physical(c_l, u_l, g) if u_l > c_l else sonic_l
        end = f_mid if tail_l > 0.0 else sonic_l
        if u_l > c_l or tail_l > 0.0:
            total = _add(total, start, end)
    if c_r > 0.0:
        # Add the part of the right fan that moves to the left.
        sonic_r = _physical(-backward / 3.0, backward / 3.0, g)
        start = f_mid if tail_r < 0.0 else sonic_r
        end = _physical(c_r, u_r, g) if u_r < -c_r else sonic_r
        if u_r < -c_r or tail_r < 0.0:
            total = _add(total, end, start)
    return total
