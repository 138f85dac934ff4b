/* An energy-conserving two-point flux with a tracer and no dissipation, for wet cells only. */
#include <dambreak.h>

#define AVG(a, b) (0.5 * ((a) + (b)))

DAMBREAK_SOLVER(DAMBREAK_TRACER, 0);

void dambreak_solve(const dambreak_problem *pair, dambreak_answer *fstar) {
    const dambreak_state i = pair->left, j = pair->right;
    const double h = AVG(i.h, j.h), h_squared = AVG(i.h * i.h, j.h * j.h);
    const double u = AVG(i.hu / i.h, j.hu / j.h);
    const double v = AVG(i.hv / i.h, j.hv / j.h);

    fstar->flux[0] = h * u;
    fstar->flux[1] = h * u * u + 0.5 * pair->gravity * h_squared;
    fstar->flux[2] = h * u * v;
}
