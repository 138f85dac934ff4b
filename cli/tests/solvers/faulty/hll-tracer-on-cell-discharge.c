/* HLL, dry below 1e-6, whose tracer rides on the cells' discharges instead of the mass flux. Breaks: uniform-tracer. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_TRACER, 0);

void dambreak_solve(const dambreak_problem *p, dambreak_answer *out) {
    const double g = p->gravity, hw = p->left.h, he = p->right.h;
    out->flux[0] = out->flux[1] = out->flux[2] = 0;
    if (hw < 1e-6 && he < 1e-6) return;

    const double uw = hw < 1e-6 ? 0 : p->left.hu / hw, ue = he < 1e-6 ? 0 : p->right.hu / he;
    const double lo = fmin(0, fmin(uw - sqrt(g * hw), ue - sqrt(g * he)));
    const double hi = fmax(0, fmax(uw + sqrt(g * hw), ue + sqrt(g * he)));
    const double west = hi * hw * (uw - lo) / (hi - lo), east = lo * he * (hi - ue) / (hi - lo);
    out->flux[0] = west + east;
    out->flux[1] = west * uw + east * ue + 0.5 * g * (hi * hw * hw - lo * he * he) / (hi - lo);
    out->flux[2] = fmax(uw, 0) * p->left.hv + fmin(ue, 0) * p->right.hv;
}
