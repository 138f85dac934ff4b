/* Rusanov without branches: the velocity is hu/(h + 1e-10). */
#include <dambreak.h>
#include <math.h>

#define EPS 1e-10

DAMBREAK_SOLVER(DAMBREAK_MAX_SPEED, 0);

void dambreak_solve(const dambreak_problem *p, dambreak_answer *f) {
    const dambreak_state m = p->left, n = p->right;
    const double um = m.hu / (m.h + EPS), un = n.hu / (n.h + EPS);
    const double amax = fmax(fabs(um) + sqrt(p->gravity * m.h), fabs(un) + sqrt(p->gravity * n.h));

    f->flux[0] = 0.5 * (m.hu + n.hu) - 0.5 * amax * (n.h - m.h);
    f->flux[1] = 0.5 * (m.hu * um + n.hu * un) + 0.25 * p->gravity * (m.h * m.h + n.h * n.h)
                 - 0.5 * amax * (n.hu - m.hu);
    f->max_speed = amax;
}
