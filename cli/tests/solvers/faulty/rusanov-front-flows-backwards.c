/* Rusanov, dry below 1e-5, whose dam-break formula at a front draws water out of the dry cell. Breaks: wetting. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(0, 0);

/* The flux from a wet cell to a dry one; the normal points at the dry one. */
static void front(dambreak_state wet, double normal, double g, double *flux) {
    double h = wet.h, u = normal * wet.hu / wet.h;
    if (u < sqrt(g * h)) {
        u = fmax(0, u + 2 * sqrt(g * h)) / 3;
        h = u * u / g;
    }
    flux[0] = -normal * h * u;
    flux[1] = h * u * u + g * h * h / 2;
}

void dambreak_solve(const dambreak_problem *p, dambreak_answer *a) {
    const dambreak_state l = p->left, r = p->right;
    const double g = p->gravity;
    if (l.h < 1e-5 && r.h < 1e-5) {
        a->flux[0] = a->flux[1] = 0;
    } else if (r.h < 1e-5) {
        front(l, 1, g, a->flux);
    } else if (l.h < 1e-5) {
        front(r, -1, g, a->flux);
    } else {
        const double ul = l.hu / l.h, ur = r.hu / r.h, s = fmax(fabs(ul) + sqrt(g * l.h), fabs(ur) + sqrt(g * r.h));
        a->flux[0] = (l.hu + r.hu - s * (r.h - l.h)) / 2;
        a->flux[1] = (l.hu * ul + r.hu * ur - s * (r.hu - l.hu)) / 2 + g * (l.h * l.h + r.h * r.h) / 4;
    }
}
