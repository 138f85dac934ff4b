/* Rusanov with walls at cells below 1e-3, whose ghost cell keeps the sign of its discharge, so walls leak. Breaks: wetting. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(0, 0);

void dambreak_solve(const dambreak_problem *p, dambreak_answer *a) {
    dambreak_state west = p->left, east = p->right;
    const int west_is_wall = west.h < 1e-3, east_is_wall = east.h < 1e-3;
    if (west_is_wall && east_is_wall) {
        a->flux[0] = a->flux[1] = 0;
        return;
    }
    if (west_is_wall) west = east;
    if (east_is_wall) east = west;

    const double g = p->gravity, uw = west.hu / west.h, ue = east.hu / east.h;
    const double s = fmax(fabs(uw) + sqrt(g * west.h), fabs(ue) + sqrt(g * east.h));
    a->flux[0] = (west.hu + east.hu - s * (east.h - west.h)) / 2;
    a->flux[1] = (west.hu * uw + east.hu * ue - s * (east.hu - west.hu)) / 2 + g * (west.h * west.h + east.h * east.h) / 4;
}
