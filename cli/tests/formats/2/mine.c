/* Rusanov with velocities capped at 100 m/s, far above any flood's; no velocity below 1e-6; g is 9.81. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_MAX_SPEED, 0);

static const struct {
    double g, h_min, u_max;
} config = {9.81, 1e-6, 100.0};

static double limited_velocity(const dambreak_state *s) {
    if (s->h < config.h_min) return 0.0;
    return fmax(-config.u_max, fmin(config.u_max, s->hu / s->h));
}

void dambreak_solve(const dambreak_problem *p, dambreak_answer *a) {
    const double hi = p->left.h, ui = limited_velocity(&p->left);
    const double hj = p->right.h, uj = limited_velocity(&p->right);
    const double s = fmax(fabs(ui) + sqrt(config.g * hi), fabs(uj) + sqrt(config.g * hj));
    const double forward = hi * (ui + s) / 2, backward = hj * (uj - s) / 2;

    a->flux[0] = forward + backward;
    a->flux[1] = forward * ui + backward * uj + config.g * (hi * hi + hj * hj) / 4;
    a->max_speed = s;
}
