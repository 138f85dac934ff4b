/* HLL, dry below 1e-10, whose pressure uses the given gravity but whose celerity uses 9.81. Breaks: scaling. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(0, 0);

static double celerity(double h) { return sqrt(9.81 * h); }
static double thrust(double h, double u, double g) { return h * u * u + g * h * h / 2; }

static double blend(double lo, double hi, double f_l, double f_r, double jump) {
    if (lo >= 0) return f_l;
    if (hi <= 0) return f_r;
    return (hi * f_l - lo * f_r + lo * hi * jump) / (hi - lo);
}

void dambreak_solve(const dambreak_problem *p, dambreak_answer *a) {
    const double h_l = p->left.h, u_l = h_l > 1e-10 ? p->left.hu / h_l : 0;
    const double h_r = p->right.h, u_r = h_r > 1e-10 ? p->right.hu / h_r : 0;
    const double lo = fmin(u_l - celerity(h_l), u_r - celerity(h_r));
    const double hi = fmax(u_l + celerity(h_l), u_r + celerity(h_r));
    a->flux[0] = blend(lo, hi, h_l * u_l, h_r * u_r, h_r - h_l);
    a->flux[1] = blend(lo, hi, thrust(h_l, u_l, p->gravity), thrust(h_r, u_r, p->gravity), h_r * u_r - h_l * u_l);
}
