/* FORCE, the mean of Lax-Friedrichs and Richtmyer, at a local time step; no flux when both sides are below 1e-5. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(0, 0);

typedef struct {
    double h, q;
} vec2;

static double velocity(vec2 w) { return w.h > 0 ? w.q / w.h : 0; }
static double signal_speed(vec2 w, double g) { return fabs(velocity(w)) + sqrt(g * w.h); }
static vec2 physical(vec2 w, double g) { return (vec2){w.q, w.q * velocity(w) + g * w.h * w.h / 2}; }

/* The mean of a and b, less k times half the jump from c to d. */
static vec2 centred(vec2 a, vec2 b, double k, vec2 c, vec2 d) {
    return (vec2){(a.h + b.h - k * (d.h - c.h)) / 2, (a.q + b.q - k * (d.q - c.q)) / 2};
}

void dambreak_solve(const dambreak_problem *p, dambreak_answer *result) {
    const double g = p->gravity;
    const vec2 a = {p->left.h, p->left.hu}, b = {p->right.h, p->right.hu};
    result->flux[0] = result->flux[1] = 0;
    if (fmax(a.h, b.h) < 1e-5) return;

    const double grid_speed = fmax(signal_speed(a, g), signal_speed(b, g)) / 0.9;
    const vec2 fa = physical(a, g), fb = physical(b, g);
    const vec2 friedrichs = centred(fa, fb, grid_speed, a, b);
    const vec2 richtmyer = physical(centred(a, b, 1 / grid_speed, fa, fb), g);
    result->flux[0] = (friedrichs.h + richtmyer.h) / 2;
    result->flux[1] = (friedrichs.q + richtmyer.q) / 2;
}
