/* Roe with a floor on its speeds and the bed source upwinded along its eigenvectors; wet cells only; g is 9.81. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_BED | DAMBREAK_TWO_SIDED | DAMBREAK_MAX_SPEED, 0);

void dambreak_solve(const dambreak_problem *wall, dambreak_answer *num) {
    const double g = 9.81;
    const dambreak_state i = wall->left, j = wall->right;
    const double ui = i.hu / i.h, uj = j.hu / j.h, ri = sqrt(i.h), rj = sqrt(j.h);
    const double u = (ri * ui + rj * uj) / (ri + rj), c = sqrt(g * (i.h + j.h) / 2);
    const double source = -c * c * (j.bed - i.bed);

    double mass = (i.hu + j.hu) / 2;
    double momentum = (i.hu * ui + j.hu * uj) / 2 + g * (i.h * i.h + j.h * j.h) / 4;
    for (int field = -1; field <= 1; field += 2) {
        const double lambda = u + field * c, modulus = fmax(fabs(lambda), 0.1 * c);
        const double alpha = ((j.h - i.h) + field * ri * rj * (uj - ui) / c) / 2;
        const double beta = field * source / (2 * c);
        const double upwinding = (modulus * alpha - lambda / modulus * beta) / 2;
        mass -= upwinding;
        momentum -= upwinding * lambda;
    }
    num->flux[0] = num->flux_right[0] = mass;
    num->flux[1] = momentum - source / 2;
    num->flux_right[1] = momentum + source / 2;
    num->max_speed = fabs(u) + c;
}
