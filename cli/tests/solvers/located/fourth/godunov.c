/* Godunov's flux: the exact Riemann solution by Newton's method, sampled at the interface. */
#include <math.h>

#define MAX_ITER 100
#define TOL 1e-14

/* Velocity change across the wave that joins depth hk to depth h, and its slope. */
static double wave_curve(double g, double h, double hk, double *slope)
{
    if (h <= hk) {
        *slope = sqrt(g / h);
        return 2.0 * (sqrt(g * h) - sqrt(g * hk));
    }
    double w = sqrt(0.5 * g * (1.0 / h + 1.0 / hk));
    *slope = w - 0.25 * g * (1.0 - hk / h) / (w * h);
    return (h - hk) * w;
}

static void store(double g, double h, double u, double *f)
{
    f[0] = h * u;
    f[1] = h * u * u + 0.5 * g * h * h;
}

/* Samples the wave on one side: dir is +1 for the left wave and -1 for the right. */
static void sample(double g, double dir, double h, double u, double hs, double us, double *f)
{
    double c = sqrt(g * h);
    if (hs > h) {
        double shock = dir * us - sqrt(0.5 * g * (hs + h) * h / hs);
        if (shock >= 0.0)
            store(g, h, u, f);
        else
            store(g, hs, us, f);
    } else if (dir * u - c >= 0.0) {
        store(g, h, u, f);
    } else if (dir * us - sqrt(g * hs) <= 0.0) {
        store(g, hs, us, f);
    } else {
        double sonic = (dir * u + 2.0 * c) / 3.0;
        store(g, sonic * sonic / g, dir * sonic, f);
    }
}

void godunov_flux(double g, double hL, double uL, double hR, double uR, double flux[2])
{
    double cL = sqrt(g * hL);
    double cR = sqrt(g * hR);
    double gap = 2.0 * (cL + cR) - (uR - uL);

    if (hL <= 0.0 || hR <= 0.0 || gap <= 0.0) {
        double frontL = uL + 2.0 * cL;
        double frontR = uR - 2.0 * cR;
        if (hL > 0.0 && frontL > 0.0)
            sample(g, 1.0, hL, uL, 0.0, frontL, flux);
        else if (hR > 0.0 && frontR < 0.0)
            sample(g, -1.0, hR, uR, 0.0, frontR, flux);
        else
            store(g, 0.0, 0.0, flux);
        return;
    }

    double hs = gap * gap / (16.0 * g);
    double hmin = fmin(hL, hR);
    double dL, dR;
    if (hs > hmin) {
        /* The curves are concave, so the iterates rise to the root from below. */
        hs = hmin;
        for (int it = 0; it < MAX_ITER; it++) {
            double res = wave_curve(g, hs, hL, &dL) + wave_curve(g, hs, hR, &dR) + (uR - uL);
            double step = res / (dL + dR);
            hs -= step;
            if (fabs(step) <= TOL * hs)
                break;
        }
    }
    double fL = wave_curve(g, hs, hL, &dL);
    double fR = wave_curve(g, hs, hR, &dR);
    double us = (dR * (uL - fL) + dL * (uR + fR)) / (dL + dR);

    if (us >= 0.0)
        sample(g, 1.0, hL, uL, hs, us, flux);
    else
        sample(g, -1.0, hR, uR, hs, us, flux);
}
