/* Rusanov as net updates over a bed, diffusing the surface; the velocity is hu h/(h^2 + eps^2) with eps = 1e-6. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_NET_UPDATES | DAMBREAK_BED, 0);

static inline double smooth_velocity(double h, double hu, double eps) { return hu * h / (h * h + eps * eps); }

void dambreak_solve(const dambreak_problem *p, dambreak_answer *d) {
    const dambreak_state l = p->left, r = p->right;
    const double g = p->gravity, step = r.bed - l.bed;
    const double ul = smooth_velocity(l.h, l.hu, 1e-6), ur = smooth_velocity(r.h, r.hu, 1e-6);
    const double nu = fmax(fabs(ul) + sqrt(g * l.h), fabs(ur) + sqrt(g * r.h));

    /* Only the water above the higher bed crosses the edge. */
    const double dl = fmax(l.h - fmax(step, 0), 0), dr = fmax(r.h + fmin(step, 0), 0);
    const double mass = (dl * ul + dr * ur - nu * (dr - dl)) / 2;
    const double carried = (dl * ul * ul + dr * ur * ur - nu * (dr * ur - dl * ul)) / 2;
    const double slope = g * (dl + dr) * (dr - dl) / 4;

    d->left_going[0] = mass - l.hu;
    d->right_going[0] = r.hu - mass;
    d->left_going[1] = carried - l.hu * ul + slope;
    d->right_going[1] = r.hu * ur - carried + slope;
}
