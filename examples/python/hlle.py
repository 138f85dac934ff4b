"""The HLLE solver as a plain function. Try: dambreak check hlle.py:flux"""

from math import sqrt

State = tuple[float, float]


def flux(left: State, right: State, g: float) -> dict[str, object]:
    """Only "flux" is required; speeds and waves let more checks apply."""
    (h_l, hu_l), (h_r, hu_r) = left, right
    u_l, u_r = hu_l / h_l if h_l else 0.0, hu_r / h_r if h_r else 0.0
    c_l, c_r = sqrt(g * h_l), sqrt(g * h_r)
    f_l, f_r = (hu_l, hu_l * u_l + g * h_l**2 / 2), (hu_r, hu_r * u_r + g * h_r**2 / 2)

    u_roe = (c_l * u_l + c_r * u_r) / (c_l + c_r) if c_l + c_r else 0.0
    c_roe = sqrt(g * (h_l + h_r) / 2)
    slow, fast = min(u_l - c_l, u_roe - c_roe), max(u_r + c_r, u_roe + c_roe)

    # With no water, or in a thin moving film, the two speeds are one.
    middle = [(left[k] + right[k]) / 2 for k in (0, 1)]
    if fast > slow:
        middle = [(fast * right[k] - slow * left[k] - (f_r[k] - f_l[k])) / (fast - slow) for k in (0, 1)]
    first, second = [middle[k] - left[k] for k in (0, 1)], [right[k] - middle[k] for k in (0, 1)]
    inner = [f_l[k] + slow * first[k] for k in (0, 1)]
    return {
        "flux": f_l if slow >= 0 else f_r if fast <= 0 else inner,
        "speeds": (slow, fast),
        "waves": [(slow, first), (fast, second)],
    }
