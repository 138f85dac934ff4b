/* Central-upwind flux through an edge of an unstructured mesh. States are (h, hu, hv). */
#include <math.h>

static const double dry_depth = 1.0e-6;

/* Depth, and velocities along and across the normal. */
static void to_edge_frame(const double *q, double nx, double ny, double *w) {
    if (q[0] <= dry_depth) {
        w[0] = 0.0;
        w[1] = 0.0;
        w[2] = 0.0;
        return;
    }
    double inverse = 1.0 / q[0];
    w[0] = q[0];
    w[1] = (nx * q[1] + ny * q[2]) * inverse;
    w[2] = (nx * q[2] - ny * q[1]) * inverse;
}

static void conserved(const double *w, double *state) {
    state[0] = w[0];
    state[1] = w[0] * w[1];
    state[2] = w[0] * w[2];
}

int central_upwind_flux(const double q_left[3], const double q_right[3], double nx, double ny, double g,
                        double edge_flux[3], double *max_speed) {
    double wl[3], wr[3], sl[3], sr[3], fl[3], fr[3], f[3];

    to_edge_frame(q_left, nx, ny, wl);
    to_edge_frame(q_right, nx, ny, wr);
    conserved(wl, sl);
    conserved(wr, sr);
    for (int k = 0; k < 3; k++) {
        fl[k] = sl[k] * wl[1];
        fr[k] = sr[k] * wr[1];
    }
    fl[1] += 0.5 * g * wl[0] * wl[0];
    fr[1] += 0.5 * g * wr[0] * wr[0];

    double cl = sqrt(g * wl[0]);
    double cr = sqrt(g * wr[0]);

    double a_plus = wl[1] + cl;
    if (wr[1] + cr > a_plus)
        a_plus = wr[1] + cr;
    if (a_plus < 0.0)
        a_plus = 0.0;

    double a_minus = wl[1] - cl;
    if (wr[1] - cr < a_minus)
        a_minus = wr[1] - cr;
    if (a_minus > 0.0)
        a_minus = 0.0;

    double spread = a_plus - a_minus;
    if (spread <= 0.0) {
        for (int k = 0; k < 3; k++)
            edge_flux[k] = 0.0;
        *max_speed = 0.0;
        return 0;
    }

    for (int k = 0; k < 3; k++) {
        f[k] = a_plus * fl[k] - a_minus * fr[k];
        f[k] += a_plus * a_minus * (sr[k] - sl[k]);
        f[k] /= spread;
    }

    edge_flux[0] = f[0];
    edge_flux[1] = nx * f[1] - ny * f[2];
    edge_flux[2] = ny * f[1] + nx * f[2];
    *max_speed = fmax(a_plus, -a_minus);
    return 0;
}
