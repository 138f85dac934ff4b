/* Rusanov, dry below 1e-4, whose advected momentum is 1% too great under half a metre. Breaks: consistency. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(0, 0);

static double momentum_flux(double h, double u, double g) {
    const double beta = h < 0.5 ? 1.01 : 1.0;
    return beta * h * u * u + 0.5 * g * h * h;
}

void dambreak_solve(const dambreak_problem *p, dambreak_answer *a) {
    const double g = p->gravity, h1 = p->left.h, h2 = p->right.h;
    const double u1 = h1 < 1e-4 ? 0 : p->left.hu / h1, u2 = h2 < 1e-4 ? 0 : p->right.hu / h2;
    const double lambda = fmax(fabs(u1) + sqrt(g * h1), fabs(u2) + sqrt(g * h2));
    a->flux[0] = 0.5 * (h1 * u1 + h2 * u2 - lambda * (h2 - h1));
    a->flux[1] = 0.5 * (momentum_flux(h1, u1, g) + momentum_flux(h2, u2, g) - lambda * (h2 * u2 - h1 * u1));
}
