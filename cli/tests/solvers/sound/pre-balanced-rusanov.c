/* Rusanov in the surface elevation, with the pre-balanced pressure g(eta^2 - 2 eta z)/2; no velocity below 1e-6. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_BED | DAMBREAK_TWO_SIDED | DAMBREAK_MAX_SPEED, 0);

static double pre_balanced_pressure(const dambreak_state *cell, double g) {
    const double eta = cell->h + cell->bed;
    return 0.5 * g * eta * (eta - 2 * cell->bed);
}

void dambreak_solve(const dambreak_problem *problem, dambreak_answer *answer) {
    const dambreak_state *cell[2] = {&problem->left, &problem->right};
    const double g = problem->gravity, z_face = fmax(cell[0]->bed, cell[1]->bed);
    double h[2], u[2], q[2], lambda = 0;

    for (int k = 0; k < 2; k++) {
        h[k] = fmax(0, cell[k]->h - (z_face - cell[k]->bed));
        u[k] = cell[k]->h < 1e-6 ? 0 : cell[k]->hu / cell[k]->h;
        q[k] = h[k] * u[k];
        lambda = fmax(lambda, fabs(u[k]) + sqrt(g * cell[k]->h));
    }
    const double advection = 0.5 * (q[0] * u[0] + q[1] * u[1] - lambda * (q[1] - q[0]));
    const double imbalance = 0.25 * g * (h[1] * h[1] - h[0] * h[0]);

    answer->flux[0] = answer->flux_right[0] = 0.5 * (q[0] + q[1] - lambda * (h[1] - h[0]));
    answer->flux[1] = advection + imbalance + pre_balanced_pressure(cell[0], g);
    answer->flux_right[1] = advection - imbalance + pre_balanced_pressure(cell[1], g);
    answer->max_speed = lambda;
}
