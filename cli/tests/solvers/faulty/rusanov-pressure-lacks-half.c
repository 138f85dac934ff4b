/* Rusanov with g of 9.81, dry below 1e-6, whose pressure is g h^2 without its half. Breaks: consistency. */
#include <dambreak.h>
#include <math.h>

static const double GRAV = 9.81;

DAMBREAK_SOLVER(DAMBREAK_MAX_SPEED, 0);

void dambreak_solve(const dambreak_problem *in, dambreak_answer *out) {
    double hL = in->left.h, uL = hL > 1e-6 ? in->left.hu / hL : 0.0;
    double hR = in->right.h, uR = hR > 1e-6 ? in->right.hu / hR : 0.0;
    double FL = hL * uL * uL + GRAV * hL * hL;
    double FR = hR * uR * uR + GRAV * hR * hR;
    double smax = fmax(fabs(uL) + sqrt(GRAV * hL), fabs(uR) + sqrt(GRAV * hR));

    out->flux[0] = 0.5 * (hL * uL + hR * uR) - 0.5 * smax * (hR - hL);
    out->flux[1] = 0.5 * (FL + FR) - 0.5 * smax * (hR * uR - hL * uL);
    out->max_speed = smax;
}
