/* Wraps an existing flux function. Try: dambreak check wrap_flux.c */
#include <dambreak.h>
#include <math.h>

/* The code under test, which would usually be in another file: Rusanov's flux. */
static double model_flux(double g, const double l[2], const double r[2], double flux[2]) {
    const double u_l = l[1] / l[0], u_r = r[1] / r[0];
    const double a = fmax(fabs(u_l) + sqrt(g * l[0]), fabs(u_r) + sqrt(g * r[0]));
    flux[0] = (l[1] + r[1] - a * (r[0] - l[0])) / 2;
    flux[1] = (l[1] * u_l + r[1] * u_r + g * (l[0] * l[0] + r[0] * r[0]) / 2 - a * (r[1] - l[1])) / 2;
    return a;
}

DAMBREAK_SOLVER(DAMBREAK_MAX_SPEED, 0);

void dambreak_solve(const dambreak_problem *p, dambreak_answer *answer) {
    const double left[2] = {p->left.h, p->left.hu}, right[2] = {p->right.h, p->right.hu};
    answer->max_speed = model_flux(p->gravity, left, right, answer->flux);
}
