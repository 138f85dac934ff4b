/* Suliciu relaxation solver for the Saint-Venant system, with Bouchut's
 * choice of relaxation speeds, which allows for vacuum. */
#include <math.h>

static double pos(double x)
{
    return x > 0.0 ? x : 0.0;
}

static void put(double h, double u, double pi, double *f)
{
    f[0] = h * u;
    f[1] = h * u * u + pi;
}

void relax_flux(double g, double h1, double u1, double h2, double u2, double flux[2])
{
    if (h1 <= 0.0 && h2 <= 0.0) {
        flux[0] = flux[1] = 0.0;
        return;
    }
    if (h1 <= 0.0)
        u1 = u2;
    if (h2 <= 0.0)
        u2 = u1;

    const double p1 = 0.5 * g * h1 * h1;
    const double p2 = 0.5 * g * h2 * h2;
    const double c1 = sqrt(g * h1);
    const double c2 = sqrt(g * h2);

    /* a is the Lagrangian speed divided by the depth */
    double a1, a2;
    if (p2 >= p1) {
        a1 = c1 + 1.5 * pos((p2 - p1) / (h2 * c2) + u1 - u2);
        a2 = c2 + 1.5 * pos((p1 - p2) / (h1 * a1 + h2 * c2) + u1 - u2);
    } else {
        a2 = c2 + 1.5 * pos((p1 - p2) / (h1 * c1) + u1 - u2);
        a1 = c1 + 1.5 * pos((p2 - p1) / (h2 * a2 + h1 * c1) + u1 - u2);
    }

    const double m1 = h1 * a1, m2 = h2 * a2;
    const double ustar = (m1 * u1 + m2 * u2 + p1 - p2) / (m1 + m2);
    const double pstar = (m2 * p1 + m1 * p2 - m1 * m2 * (u2 - u1)) / (m1 + m2);

    if (u1 - a1 >= 0.0) {
        put(h1, u1, p1, flux);
    } else if (u2 + a2 <= 0.0) {
        put(h2, u2, p2, flux);
    } else if (ustar >= 0.0) {
        double hs = m1 / (a1 + ustar - u1);
        put(hs, ustar, pstar, flux);
    } else {
        double hs = m2 / (a2 + u2 - ustar);
        put(hs, ustar, pstar, flux);
    }
}
