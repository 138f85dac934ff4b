/* HLL with g of 9.81, whose dry tolerance of 1e-3 guards the left side alone. Breaks: symmetry. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_SPEEDS, 0);

void dambreak_solve(const dambreak_problem *p, dambreak_answer *a) {
    const double g = 9.81, dry = 1e-3;
    const double hl = p->left.h, hr = p->right.h;
    const double ul = hl > dry ? p->left.hu / hl : 0;
    const double ur = hr > 0 ? p->right.hu / hr : 0;
    const double sl = a->speeds[0] = fmin(ul - sqrt(g * hl), ur - sqrt(g * hr));
    const double sr = a->speeds[1] = fmax(ul + sqrt(g * hl), ur + sqrt(g * hr));
    const double ql[2] = {hl, hl * ul}, fl[2] = {hl * ul, hl * ul * ul + g * hl * hl / 2};
    const double qr[2] = {hr, hr * ur}, fr[2] = {hr * ur, hr * ur * ur + g * hr * hr / 2};

    for (int k = 0; k < 2; k++)
        a->flux[k] = sl >= 0 ? fl[k] : sr <= 0 ? fr[k] : (sr * fl[k] - sl * fr[k] + sl * sr * (qr[k] - ql[k])) / (sr - sl);
}
