#include <math.h>

void flux_x(double hl, double ul, double vl, double hr, double ur, double vr, double g, double *flux) {
    double a = fmax(fabs(ul) + sqrt(g * hl), fabs(ur) + sqrt(g * hr));
    flux[0] = (hl * ul + hr * ur - a * (hr - hl)) / 2;
    flux[1] = (hl * ul * ul + hr * ur * ur + g * (hl * hl + hr * hr) / 2 - a * (hr * ur - hl * ul)) / 2;
    flux[2] = (hl * ul * vl + hr * ur * vr - a * (hr * vr - hl * vl)) / 2;
}

void flux_y(double hl, double ul, double vl, double hr, double ur, double vr, double g, double *flux) {
    double b = fmax(fabs(vl) + sqrt(g * hl), fabs(vr) + sqrt(g * hr));
    flux[0] = (hl * vl + hr * vr - b * (hr - hl)) / 2;
    flux[1] = (hl * ul * vl + hr * ur * vr - b * (hr * ur - hl * ul)) / 2;
    flux[2] = (hl * vl * vl + hr * vr * vr + g * (hl * hl + hr * hr) / 2 - b * (hr * vr - hl * vl)) / 2;
}
