/* Roe with Harten's parabolic entropy fix, for wet cells only: it divides by each depth unguarded. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(0, 0);

static double harten(double lambda, double delta) {
    return fabs(lambda) >= delta ? fabs(lambda) : (lambda * lambda + delta * delta) / (2 * delta);
}

void dambreak_solve(const dambreak_problem *in, dambreak_answer *out) {
    double g = in->gravity;
    double h1 = in->left.h, q1 = in->left.hu, u1 = q1 / h1;
    double h2 = in->right.h, q2 = in->right.hu, u2 = q2 / h2;

    double u = (sqrt(h1) * u1 + sqrt(h2) * u2) / (sqrt(h1) + sqrt(h2));
    double c = sqrt(0.5 * g * (h1 + h2));
    double acoustic = sqrt(h1) * sqrt(h2) * (u2 - u1) / c;
    double d1 = harten(u - c, 0.2 * c) * 0.5 * ((h2 - h1) - acoustic);
    double d2 = harten(u + c, 0.2 * c) * 0.5 * ((h2 - h1) + acoustic);

    out->flux[0] = 0.5 * ((q1 + q2) - (d1 + d2));
    out->flux[1] = 0.5 * ((q1 * u1 + q2 * u2) + 0.5 * g * (h1 * h1 + h2 * h2) - (d1 * (u - c) + d2 * (u + c)));
}
