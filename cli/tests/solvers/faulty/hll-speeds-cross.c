/* HLL, dry below 1e-7, with each speed from its own side alone, so they cross in a collision. Breaks: speed-order. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_SPEEDS, 0);

void dambreak_solve(const dambreak_problem *p, dambreak_answer *a) {
    const double g = p->gravity, h1 = p->left.h < 1e-7 ? 0 : p->left.h, h2 = p->right.h < 1e-7 ? 0 : p->right.h;
    const double u1 = h1 ? p->left.hu / h1 : 0, u2 = h2 ? p->right.hu / h2 : 0;
    a->speeds[0] = h1 ? u1 - sqrt(g * h1) : u2 - 2 * sqrt(g * h2);
    a->speeds[1] = h2 ? u2 + sqrt(g * h2) : u1 + 2 * sqrt(g * h1);

    const double minus = fmin(a->speeds[0], 0), plus = fmax(a->speeds[1], 0);
    const double w1 = plus > minus ? plus / (plus - minus) : 0.5;
    const double w2 = plus > minus ? -minus / (plus - minus) : 0.5;
    const double m1 = w1 * h1 * (u1 - minus), m2 = w2 * h2 * (u2 - plus);
    a->flux[0] = m1 + m2;
    a->flux[1] = m1 * u1 + m2 * u2 + g * (w1 * h1 * h1 + w2 * h2 * h2) / 2;
}
