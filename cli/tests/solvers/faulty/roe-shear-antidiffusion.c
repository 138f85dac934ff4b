/* Wet-only Roe with g of 9.8, which adds the shear wave's dissipation instead of subtracting it. Breaks: dissipation. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_TRACER, 0);

void dambreak_solve(const dambreak_problem *p, dambreak_answer *a) {
    const double g = 9.8;
    const dambreak_state L = p->left, R = p->right;
    const double uL = L.hu / L.h, vL = L.hv / L.h, rootL = sqrt(L.h);
    const double uR = R.hu / R.h, vR = R.hv / R.h, rootR = sqrt(R.h);
    const double u = (rootL * uL + rootR * uR) / (rootL + rootR), v = (rootL * vL + rootR * vR) / (rootL + rootR);
    const double h = rootL * rootR, c = sqrt(g * (L.h + R.h) / 2);

    const double slow = fabs(u - c) * ((R.h - L.h) - h * (uR - uL) / c) / 2;
    const double shear = fabs(u) * h * (vR - vL);
    const double fast = fabs(u + c) * ((R.h - L.h) + h * (uR - uL) / c) / 2;

    a->flux[0] = (L.hu + R.hu - (slow + fast)) / 2;
    a->flux[1] = (L.hu * uL + R.hu * uR + g * (L.h * L.h + R.h * R.h) / 2 - (slow * (u - c) + fast * (u + c))) / 2;
    a->flux[2] = (L.hu * vL + R.hu * vR - (slow + fast) * v + shear) / 2;
}
