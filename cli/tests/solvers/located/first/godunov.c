/* Godunov flux from the exact solution of the Riemann problem, found by Newton's method. */
#include <math.h>

#define MAX_ITERATIONS 100

/* The jump in velocity across one wave, and its derivative with respect to the middle depth. */
static double wave_curve(double g, double h, double h0, double *slope) {
    if (h <= h0) {
        *slope = sqrt(g / h);
        return 2.0 * (sqrt(g * h) - sqrt(g * h0));
    }
    double root = sqrt(0.5 * g * (1.0 / h + 1.0 / h0));
    *slope = root - 0.25 * g * (h - h0) / (root * h * h);
    return (h - h0) * root;
}

static void store(double g, double h, double u, double *out) {
    out[0] = h * u;
    out[1] = h * u * u + 0.5 * g * h * h;
}

void godunov_flux(double g, double hl, double ul, double hr, double ur, double flux[2]) {
    double cl = sqrt(g * hl);
    double cr = sqrt(g * hr);
    double fan_l = (ul + 2.0 * cl) / 3.0;
    double fan_r = (ur - 2.0 * cr) / 3.0;
    double h = 0.0;
    double u = 0.0;

    if (hl <= 0.0 || hr <= 0.0 || ur - ul >= 2.0 * (cl + cr)) {
        /* Some of the bed is dry, or becomes so. */
        if (hl > 0.0 && fan_l > 0.0) {
            u = ul >= cl ? ul : fan_l;
            h = ul >= cl ? hl : fan_l * fan_l / g;
        } else if (hr > 0.0 && fan_r < 0.0) {
            u = ur <= -cr ? ur : fan_r;
            h = ur <= -cr ? hr : fan_r * fan_r / g;
        }
        store(g, h, u, flux);
        return;
    }

    double cs = 0.5 * (cl + cr) - 0.25 * (ur - ul);
    double hs = fmin(cs * cs / g, fmin(hl, hr));
    double dl, dr;
    for (int k = 0; k < MAX_ITERATIONS && hs > 0.0; k++) {
        double residual = wave_curve(g, hs, hl, &dl) + wave_curve(g, hs, hr, &dr) + (ur - ul);
        double step = residual / (dl + dr);
        hs = fmax(hs - step, 0.1 * hs);
        if (fabs(step) <= 1e-15 * hs)
            break;
    }
    double from_l = ul - wave_curve(g, hs, hl, &dl);
    double from_r = ur + wave_curve(g, hs, hr, &dr);
    double us = hs > 0.0 ? (dr * from_l + dl * from_r) / (dl + dr) : 0.5 * (from_l + from_r);
    cs = sqrt(g * hs);

    h = hs;
    u = us;
    if (us >= 0.0) {
        double lead = ul - cl;
        if (hs > hl)
            lead = ul - sqrt(0.5 * g * hs * (hs + hl) / hl);
        if (lead >= 0.0) {
            h = hl;
            u = ul;
        } else if (hs <= hl && us - cs > 0.0) {
            u = fan_l;
            h = u * u / g;
        }
    } else {
        double lead = ur + cr;
        if (hs > hr)
            lead = ur + sqrt(0.5 * g * hs * (hs + hr) / hr);
        if (lead <= 0.0) {
            h = hr;
            u = ur;
        } else if (hs <= hr && us + cs < 0.0) {
            u = fan_r;
            h = u * u / g;
        }
    }
    store(g, h, u, flux);
}
