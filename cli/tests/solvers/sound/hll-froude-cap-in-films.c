/* HLL in viscosity form, with the Froude number capped at 2 in water under 5 mm deep. */
#include <dambreak.h>
#include <math.h>

#define FILM 0.005
#define FROUDE_MAX 2.0

DAMBREAK_SOLVER(DAMBREAK_SPEEDS, 0);

static void load(const dambreak_state *s, double g, double q[2], double f[2], double lambda[2]) {
    double c = sqrt(g * s->h), u = s->h > 0 ? s->hu / s->h : 0;
    if (s->h < FILM && fabs(u) > FROUDE_MAX * c) u = copysign(FROUDE_MAX * c, u);
    q[0] = s->h;
    q[1] = f[0] = s->h * u;
    f[1] = s->h * (u * u + 0.5 * g * s->h);
    lambda[0] = u - c;
    lambda[1] = u + c;
}

void dambreak_solve(const dambreak_problem *p, dambreak_answer *a) {
    double qa[2], fa[2], la[2], qb[2], fb[2], lb[2];
    load(&p->left, p->gravity, qa, fa, la);
    load(&p->right, p->gravity, qb, fb, lb);
    double s1 = a->speeds[0] = fmin(la[0], lb[0]);
    double s2 = a->speeds[1] = fmax(la[1], lb[1]);

    double alpha0 = 0, alpha1 = 0;
    if (s2 > s1) {
        alpha0 = (s2 * fabs(s1) - s1 * fabs(s2)) / (s2 - s1);
        alpha1 = (fabs(s2) - fabs(s1)) / (s2 - s1);
    }
    for (int n = 0; n < 2; n++) a->flux[n] = 0.5 * (fa[n] + fb[n] - alpha0 * (qb[n] - qa[n]) - alpha1 * (fb[n] - fa[n]));
}
