/* HLL at Davis speeds, where a cell below 1e-4 is a reflecting wall and takes no flux itself. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_TWO_SIDED, 0);

static int is_land(dambreak_state s) { return s.h < 1e-4; }

static dambreak_state ghost(dambreak_state s) {
    s.hu = -s.hu;
    return s;
}

static void sea_flux(dambreak_state w, dambreak_state e, double g, double f[2]) {
    double uw = w.hu / w.h, ue = e.hu / e.h, cw = sqrt(g * w.h), ce = sqrt(g * e.h);
    double bm = fmin(fmin(uw - cw, ue - ce), 0), bp = fmax(fmax(uw + cw, ue + ce), 0);
    double fw = w.hu * uw + g * w.h * w.h / 2, fe = e.hu * ue + g * e.h * e.h / 2;
    f[0] = (bp * w.hu - bm * e.hu + bp * bm * (e.h - w.h)) / (bp - bm);
    f[1] = (bp * fw - bm * fe + bp * bm * (e.hu - w.hu)) / (bp - bm);
}

void dambreak_solve(const dambreak_problem *p, dambreak_answer *a) {
    a->flux[0] = a->flux[1] = a->flux_right[0] = a->flux_right[1] = 0;
    if (!is_land(p->left)) sea_flux(p->left, is_land(p->right) ? ghost(p->left) : p->right, p->gravity, a->flux);
    if (!is_land(p->right)) sea_flux(is_land(p->left) ? ghost(p->right) : p->left, p->right, p->gravity, a->flux_right);
}
