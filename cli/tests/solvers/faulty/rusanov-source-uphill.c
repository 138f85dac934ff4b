/* Rusanov with g of 9.81 and a padded depth, whose centred bed source pushes water uphill. Breaks: bed-source. */
#include <dambreak.h>
#include <math.h>

#define G 9.81

DAMBREAK_SOLVER(DAMBREAK_BED | DAMBREAK_TWO_SIDED | DAMBREAK_MAX_SPEED, 0);

void dambreak_solve(const dambreak_problem *face, dambreak_answer *f) {
    const dambreak_state *m = &face->left, *p = &face->right;
    const double um = m->hu / (m->h + 1e-16), up = p->hu / (p->h + 1e-16);
    const double a = f->max_speed = fmax(fabs(um) + sqrt(G * m->h), fabs(up) + sqrt(G * p->h));
    const double momentum = 0.5 * (m->hu * um + p->hu * up - a * (p->hu - m->hu)) + 0.25 * G * (m->h * m->h + p->h * p->h);
    const double source = 0.5 * G * (m->h + p->h) * (p->bed - m->bed);

    f->flux[0] = f->flux_right[0] = 0.5 * (m->hu + p->hu - a * (p->h - m->h));
    f->flux[1] = momentum - 0.5 * source;
    f->flux_right[1] = momentum + 0.5 * source;
}
