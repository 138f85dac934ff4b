#include "pressure_apart.h"

#include <math.h>

static double hydrostatic(double g, double h) { return g * h * h / 2; }

void central(double g, double depth_l, double vel_l, double depth_r, double vel_r, double flux[2], double *pressure) {
    const double ql = depth_l * vel_l, qr = depth_r * vel_r;
    const double a = fmax(fabs(vel_l) + sqrt(g * depth_l), fabs(vel_r) + sqrt(g * depth_r));
    flux[0] = (ql + qr - a * (depth_r - depth_l)) / 2;
    flux[1] = (ql * vel_l + qr * vel_r - a * (qr - ql)) / 2;
    *pressure = (hydrostatic(g, depth_l) + hydrostatic(g, depth_r)) / 2;
}
