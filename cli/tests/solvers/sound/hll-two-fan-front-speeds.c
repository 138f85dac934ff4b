/* HLL at two-rarefaction speeds, with exact front speeds; each side is dry below 1e-6; g is 9.81. */
#include <dambreak.h>
#include <math.h>

#define GRAV 9.81
#define HDRY 1e-6

DAMBREAK_SOLVER(DAMBREAK_SPEEDS, 0);

void dambreak_solve(const dambreak_problem *p, dambreak_answer *a) {
    double hl = p->left.h, hr = p->right.h, ul = 0, ur = 0, sl, sr;
    if (hl < HDRY) hl = 0; else ul = p->left.hu / hl;
    if (hr < HDRY) hr = 0; else ur = p->right.hu / hr;
    double cl = sqrt(GRAV * hl), cr = sqrt(GRAV * hr);

    if (hl == 0) {
        sl = ur - 2 * cr;
        sr = ur + cr;
    } else if (hr == 0) {
        sl = ul - cl;
        sr = ul + 2 * cl;
    } else {
        double us = 0.5 * (ul + ur) + (cl - cr);
        double cs = fmax(0, 0.5 * (cl + cr) + 0.25 * (ul - ur));
        sl = fmin(ul - cl, us - cs);
        sr = fmax(ur + cr, us + cs);
    }
    a->speeds[0] = sl;
    a->speeds[1] = sr;

    double ql = hl * ul, qr = hr * ur;
    double ml = ql * ul + 0.5 * GRAV * hl * hl, mr = qr * ur + 0.5 * GRAV * hr * hr;
    if (sl >= 0) {
        a->flux[0] = ql;
        a->flux[1] = ml;
    } else if (sr <= 0) {
        a->flux[0] = qr;
        a->flux[1] = mr;
    } else {
        a->flux[0] = (sr * ql - sl * qr + sl * sr * (hr - hl)) / (sr - sl);
        a->flux[1] = (sr * ml - sl * mr + sl * sr * (qr - ql)) / (sr - sl);
    }
}
