/* Rusanov that empties a right cell below 1e-8, but never a left one. Breaks: symmetry. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_MAX_SPEED, 0);

static double speed_of(dambreak_state s) { return s.h > 0 ? s.hu / s.h : 0; }

void dambreak_solve(const dambreak_problem *edge, dambreak_answer *out) {
    dambreak_state own = edge->left, other = edge->right;
    if (other.h < 1e-8) other.h = other.hu = 0;

    const double g = edge->gravity, u1 = speed_of(own), u2 = speed_of(other);
    const double s = fmax(fabs(u1) + sqrt(g * own.h), fabs(u2) + sqrt(g * other.h));
    const double pressure = g * (own.h * own.h + other.h * other.h) / 2;
    out->flux[0] = (own.hu + other.hu - s * (other.h - own.h)) / 2;
    out->flux[1] = (own.hu * u1 + other.hu * u2 + pressure - s * (other.hu - own.hu)) / 2;
    out->max_speed = s;
}
