/* An ordinary function, which needs nothing of dambreak's. Try: dambreak check llf.c */
#include <math.h>

void llf(double g, double hl, double ul, double hr, double ur, double flux[2]) {
    const double a = fmax(fabs(ul) + sqrt(g * hl), fabs(ur) + sqrt(g * hr));
    flux[0] = (hl * ul + hr * ur - a * (hr - hl)) / 2;
    flux[1] = (hl * ul * ul + hr * ur * ur + g * (hl * hl + hr * hr) / 2 - a * (hr * ur - hl * ul)) / 2;
}
