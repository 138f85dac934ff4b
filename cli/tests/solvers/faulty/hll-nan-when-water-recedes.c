/* HLL, dry below 1e-6, which takes the root of a negative middle depth when water draws back from a dry side. Breaks: finite. */
#include <dambreak.h>
#include <math.h>

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

DAMBREAK_SOLVER(DAMBREAK_SPEEDS, 0);

void dambreak_solve(const dambreak_problem *p, dambreak_answer *a) {
    double g = p->gravity;
    double hl = p->left.h < 1e-6 ? 0 : p->left.h, ul = hl > 0 ? p->left.hu / hl : 0, cl = sqrt(g * hl);
    double hr = p->right.h < 1e-6 ? 0 : p->right.h, ur = hr > 0 ? p->right.hu / hr : 0, cr = sqrt(g * hr);
    double sl = MIN(ul - cl, ur - cr), sr = MAX(ul + cl, ur + cr);

    if ((hl > 0) != (hr > 0)) {
        double h_star = 0.5 * (hl + hr) * (1 - 0.5 * (ur - ul) / (cl + cr));
        sl = MIN(sl, (ul + ur) - 2 * sqrt(g * h_star));
        sr = MAX(sr, (ul + ur) + 2 * sqrt(g * h_star));
    }
    double ul_vec[2] = {hl, hl * ul}, fl[2] = {hl * ul, hl * (ul * ul + 0.5 * g * hl)};
    double ur_vec[2] = {hr, hr * ur}, fr[2] = {hr * ur, hr * (ur * ur + 0.5 * g * hr)};
    for (int i = 0; i < 2; i++) {
        if (sl >= 0) a->flux[i] = fl[i];
        else if (sr <= 0) a->flux[i] = fr[i];
        else a->flux[i] = (sr * fl[i] - sl * fr[i] + sl * sr * (ur_vec[i] - ul_vec[i])) / (sr - sl);
    }
    a->speeds[0] = sl;
    a->speeds[1] = sr;
}
