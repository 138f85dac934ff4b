/* A kinetic flux in double, dry below 1e-8, whose sqrt(3/2) is a float literal. Breaks: consistency. */
#include <dambreak.h>
#include <math.h>

#define SQRT_THREE_HALVES 1.22474487f

DAMBREAK_SOLVER(0, 0);

/* Adds what one cell's particles carry over the edge, which lies in the given direction. */
static void add_particles(dambreak_state s, double direction, double g, double *flux) {
    if (s.h < 1e-8) return;
    const double u = direction * s.hu / s.h, half_width = SQRT_THREE_HALVES * sqrt(g * s.h);
    const double top = fmax(0, u + half_width), bottom = fmax(0, u - half_width);
    const double mass = s.h * (top - bottom) / (2 * half_width);
    flux[0] += direction * mass * (top + bottom) / 2;
    flux[1] += mass * (top * top + top * bottom + bottom * bottom) / 3;
}

void dambreak_solve(const dambreak_problem *p, dambreak_answer *a) {
    a->flux[0] = a->flux[1] = 0;
    add_particles(p->left, 1, p->gravity, a->flux);
    add_particles(p->right, -1, p->gravity, a->flux);
}
