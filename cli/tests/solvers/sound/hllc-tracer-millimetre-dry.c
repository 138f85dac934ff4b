/* HLLC with a tracer, at Davis speeds; no velocity below 1 mm, and no flux when both sides are below it. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_TRACER | DAMBREAK_MAX_SPEED, 0);

static const double depth_threshold = 1e-3;

struct cell {
    double h, u, v, c;
};

static struct cell primitives(dambreak_state q, double g) {
    struct cell w = {q.h, 0, 0, sqrt(g * q.h)};
    if (q.h > depth_threshold) {
        w.u = q.hu / q.h;
        w.v = q.hv / q.h;
    }
    return w;
}

void dambreak_solve(const dambreak_problem *edge, dambreak_answer *out) {
    const double g = edge->gravity;
    const struct cell L = primitives(edge->left, g), R = primitives(edge->right, g);
    if (L.h <= depth_threshold && R.h <= depth_threshold) {
        out->flux[0] = out->flux[1] = out->flux[2] = out->max_speed = 0;
        return;
    }
    const double west = fmin(0, fmin(L.u - L.c, R.u - R.c)), east = fmax(0, fmax(L.u + L.c, R.u + R.c));
    const double from_left = east * L.h * (L.u - west), from_right = west * R.h * (east - R.u);
    const double pressure = 0.5 * g * (east * L.h * L.h - west * R.h * R.h);

    out->flux[0] = (from_left + from_right) / (east - west);
    out->flux[1] = (from_left * L.u + from_right * R.u + pressure) / (east - west);
    /* The contact moves the way the water does. */
    out->flux[2] = out->flux[0] * (out->flux[0] > 0 ? L.v : R.v);
    out->max_speed = fmax(east, -west);
}
