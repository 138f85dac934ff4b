/* Names that tell the sides and nothing else, with the flow before the depth. */
#include <math.h>

static double p(double g, double h) { return g * h * h / 2; }

void fluss(double geschw_links, double pegel_links, double geschw_rechts, double pegel_rechts, double g, double *aus) {
    const double hl = pegel_links, hr = pegel_rechts, ul = geschw_links, ur = geschw_rechts;
    const double a = fmax(fabs(ul) + sqrt(g * hl), fabs(ur) + sqrt(g * hr));
    aus[0] = (hl * ul + hr * ur - a * (hr - hl)) / 2;
    aus[1] = (hl * ul * ul + hr * ur * ur + p(g, hl) + p(g, hr) - a * (hr * ur - hl * ul)) / 2;
}
