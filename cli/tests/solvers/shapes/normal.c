/* Arrays in x and y, an edge normal, a speed returned, and gravity as a macro. */
#include <math.h>
#define gravity 9.81

static double physical(const double q[3], double nx, double ny, double f[3]) {
    const double h = q[0], un = h > 0 ? (q[1] * nx + q[2] * ny) / h : 0, p = gravity * h * h / 2;
    f[0] = h * un;
    f[1] = q[1] * un + p * nx;
    f[2] = q[2] * un + p * ny;
    return fabs(un) + sqrt(gravity * h);
}

double edge_flux(const double *UL, const double *UR, double nx, double ny, double *F) {
    double fl[3], fr[3];
    const double a = fmax(physical(UL, nx, ny, fl), physical(UR, nx, ny, fr));
    for (int k = 0; k < 3; k++) F[k] = (fl[k] + fr[k] - a * (UR[k] - UL[k])) / 2;
    return a;
}
