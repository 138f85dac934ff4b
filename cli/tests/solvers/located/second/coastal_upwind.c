/* Central-upwind flux through an edge of a triangular mesh. States are (h, hu, hv). */
#include <math.h>

static const double GRAVITY = 9.81;

/* Turns a state into the frame of the edge, and gives its normal velocity. */
static double to_edge_frame(const double *q, double nx, double ny, double *turned)
{
    turned[0] = q[0];
    if (q[0] <= 0.0) {
        turned[1] = 0.0;
        turned[2] = 0.0;
        return 0.0;
    }
    turned[1] = nx * q[1] + ny * q[2];
    turned[2] = nx * q[2] - ny * q[1];
    return turned[1] / q[0];
}

static void advect(const double *w, double un, double *f)
{
    f[0] = w[1];
    f[1] = un * w[1] + 0.5 * GRAVITY * w[0] * w[0];
    f[2] = un * w[2];
}

static double minmod(double a, double b)
{
    if (a > 0.0 && b > 0.0)
        return fmin(a, b);
    if (a < 0.0 && b < 0.0)
        return fmax(a, b);
    return 0.0;
}

void edge_flux(const double q_left[3], const double q_right[3], double nx, double ny,
               double flux[3], double *max_speed)
{
    double wl[3], wr[3], fl[3], fr[3], f[3];
    double ul = to_edge_frame(q_left, nx, ny, wl);
    double ur = to_edge_frame(q_right, nx, ny, wr);
    double cl = sqrt(GRAVITY * wl[0]);
    double cr = sqrt(GRAVITY * wr[0]);

    double a_plus = fmax(ul + cl, ur + cr);
    double a_minus = fmin(ul - cl, ur - cr);
    if (wr[0] <= 0.0)
        a_plus = ul + 2.0 * cl;
    if (wl[0] <= 0.0)
        a_minus = ur - 2.0 * cr;
    if (a_plus < 0.0)
        a_plus = 0.0;
    if (a_minus > 0.0)
        a_minus = 0.0;

    double spread = a_plus - a_minus;
    if (spread == 0.0) {
        flux[0] = flux[1] = flux[2] = 0.0;
        *max_speed = 0.0;
        return;
    }

    advect(wl, ul, fl);
    advect(wr, ur, fr);
    for (int k = 0; k < 2; k++) {
        double mean = (a_plus * wr[k] - a_minus * wl[k] - (fr[k] - fl[k])) / spread;
        double anti = 0.5 * minmod(wr[k] - mean, mean - wl[k]);
        f[k] = (a_plus * fl[k] - a_minus * fr[k]) / spread;
        f[k] += a_plus * a_minus * (wr[k] - wl[k] - anti) / spread;
    }

    /* Momentum along the edge is carried from the upwind cell. */
    f[2] = 0.0;
    if (f[0] > 0.0 && wl[0] > 0.0)
        f[2] = f[0] * wl[2] / wl[0];
    else if (f[0] < 0.0 && wr[0] > 0.0)
        f[2] = f[0] * wr[2] / wr[0];

    flux[0] = f[0];
    flux[1] = nx * f[1] - ny * f[2];
    flux[2] = ny * f[1] + nx * f[2];
    *max_speed = fmax(a_plus, -a_minus);
}
