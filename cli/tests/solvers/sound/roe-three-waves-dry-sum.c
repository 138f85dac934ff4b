/* Roe with three reported waves and an entropy fix as wide as the fan; dry when the depths sum to under 1e-8. */
#include <dambreak.h>
#include <math.h>
#include <string.h>

DAMBREAK_SOLVER(DAMBREAK_TRACER | DAMBREAK_SPEEDS, 3);

static double per_depth(double amount, double h) { return h > 0 ? amount / h : 0; }

void dambreak_solve(const dambreak_problem *rp, dambreak_answer *sol) {
    const dambreak_state *l = &rp->left, *r = &rp->right;
    const double g = rp->gravity;
    if (l->h + r->h < 1e-8) {
        memset(sol, 0, sizeof *sol);
        return;
    }
    const double ul = per_depth(l->hu, l->h), vl = per_depth(l->hv, l->h), wl = sqrt(l->h);
    const double ur = per_depth(r->hu, r->h), vr = per_depth(r->hv, r->h), wr = sqrt(r->h);
    const double u = (wl * ul + wr * ur) / (wl + wr), v = (wl * vl + wr * vr) / (wl + wr);
    const double c = sqrt(g * (l->h + r->h) / 2), dh = r->h - l->h, push = wl * wr * (ur - ul) / c;

    const double lambda[3] = {u - c, u, u + c};
    const double alpha[3] = {(dh - push) / 2, wl * wr * (vr - vl), (dh + push) / 2};
    const double vectors[3][3] = {{1, u - c, v}, {0, 0, 1}, {1, u + c, v}};
    const double dc = sqrt(g) * (wr - wl);
    const double spread[3] = {(ur - ul) - dc, 0, (ur - ul) + dc};

    sol->flux[0] = (l->hu + r->hu) / 2;
    sol->flux[1] = (l->hu * ul + r->hu * ur) / 2 + g * (l->h * l->h + r->h * r->h) / 4;
    sol->flux[2] = (l->hu * vl + r->hu * vr) / 2;
    for (int w = 0; w < 3; ++w) {
        const double viscosity = fmax(fabs(lambda[w]), spread[w] / 2);
        sol->waves[w].speed = lambda[w];
        for (int m = 0; m < 3; ++m) {
            sol->waves[w].jump[m] = alpha[w] * vectors[w][m];
            sol->flux[m] -= viscosity * sol->waves[w].jump[m] / 2;
        }
    }
    sol->speeds[0] = lambda[0];
    sol->speeds[1] = lambda[2];
}
