/* Kinetic flux splitting with the semicircular equilibrium; a side below 1e-10 sends nothing; g is 9.81. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_MAX_SPEED, 0);

static const double G = 9.81, PI = 3.14159265358979323846;

/* What the particles with positive velocity carry. Returns the greatest particle speed. */
static double outgoing(double h, double hu, double *mass, double *momentum) {
    *mass = *momentum = 0;
    if (h < 1e-10) return 0;
    const double u = hu / h, radius = sqrt(2 * G * h);
    if (u >= radius) {
        *mass = hu;
        *momentum = hu * u + G * h * h / 2;
    } else if (u > -radius) {
        /* Moments of (2/pi) sqrt(1 - x^2) from x = -u/radius to 1. */
        const double x = -u / radius, y = sqrt((1 - x) * (1 + x));
        const double m0 = (acos(x) - x * y) / PI;
        const double m1 = 2 * y * y * y / (3 * PI);
        const double m2 = m0 / 4 + x * y * y * y / (2 * PI);
        *mass = h * (u * m0 + radius * m1);
        *momentum = h * (u * u * m0 + 2 * u * radius * m1 + radius * radius * m2);
    }
    return fabs(u) + radius;
}

void dambreak_solve(const dambreak_problem *p, dambreak_answer *a) {
    double mass_l, mass_r, momentum_l, momentum_r;
    const double speed_l = outgoing(p->left.h, p->left.hu, &mass_l, &momentum_l);
    const double speed_r = outgoing(p->right.h, -p->right.hu, &mass_r, &momentum_r);
    a->flux[0] = mass_l - mass_r;
    a->flux[1] = momentum_l + momentum_r;
    a->max_speed = fmax(speed_l, speed_r);
}
