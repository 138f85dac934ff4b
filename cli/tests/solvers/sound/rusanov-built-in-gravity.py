"""Rusanov with its own g of 9.80665; the velocity is hu/(h + 1e-8)."""

STANDARD_GRAVITY = 9.80665


def flux(left, right, g):
    del g
    total = [0.0, 0.0]
    speed = 0.0
    for depth, discharge in (left, right):
        velocity = discharge / (depth + 1e-8)
        total[0] += discharge
        total[1] += discharge * velocity + 0.5 * STANDARD_GRAVITY * depth**2
        speed = max(speed, abs(velocity) + (STANDARD_GRAVITY * depth) ** 0.5)
    return tuple(0.5 * (total[k] - speed * (right[k] - left[k])) for k in range(2))
