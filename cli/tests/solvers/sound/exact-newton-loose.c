/* Godunov's flux by Newton's method, stopped at a relative change of 1e-4; each side is dry below 1e-7. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(0, 0);

static double curve(double h, double hk, double g, double *slope) {
    if (h <= hk) {
        *slope = sqrt(g / h);
        return 2 * (sqrt(g * h) - sqrt(g * hk));
    }
    double root = sqrt(0.5 * g * (h + hk) / (h * hk));
    *slope = root - 0.25 * g * (h - hk) / (root * h * h);
    return (h - hk) * root;
}

/* The flux at x = 0 across a left wave from (h, u) to (hs, us); a sign of -1 mirrors it. */
static void sample(double h, double u, double hs, double us, double g, double sign, double *flux) {
    double c = sqrt(g * h);
    if (hs > h) {
        if (u - sqrt(0.5 * g * hs * (hs + h) / h) < 0) h = hs, u = us;
    } else if (u < c) {
        if (us <= sqrt(g * hs)) h = hs, u = us;
        else u = (u + 2 * c) / 3, h = u * u / g;
    }
    flux[0] = sign * h * u;
    flux[1] = h * u * u + 0.5 * g * h * h;
}

void dambreak_solve(const dambreak_problem *p, dambreak_answer *a) {
    double g = p->gravity, hl = p->left.h < 1e-7 ? 0 : p->left.h, hr = p->right.h < 1e-7 ? 0 : p->right.h;
    double ul = hl ? p->left.hu / hl : 0, ur = hr ? p->right.hu / hr : 0;
    double cl = sqrt(g * hl), cr = sqrt(g * hr), cs = 0.5 * (cl + cr) + 0.25 * (ul - ur);

    if (!hl || !hr || cs <= 0) {
        if (hl && ul + 2 * cl > 0) sample(hl, ul, 0, ul + 2 * cl, g, 1, a->flux);
        else if (hr && ur - 2 * cr < 0) sample(hr, -ur, 0, 2 * cr - ur, g, -1, a->flux);
        else a->flux[0] = a->flux[1] = 0;
        return;
    }
    double hs = cs * cs / g, dl, dr;
    for (int iteration = 0; iteration < 50; iteration++) {
        double residual = curve(hs, hl, g, &dl) + curve(hs, hr, g, &dr) + (ur - ul);
        double previous = hs;
        hs = fmax(hs - residual / (dl + dr), 0.1 * hs);
        if (fabs(hs - previous) < 1e-4 * hs) break;
    }
    double us = 0.5 * (ul + ur) + 0.5 * (curve(hs, hr, g, &dr) - curve(hs, hl, g, &dl));
    if (us >= 0) sample(hl, ul, hs, us, g, 1, a->flux);
    else sample(hr, -ur, hs, -us, g, -1, a->flux);
}
