/* Lax-Friedrichs at the greatest velocity plus the greatest celerity, over a Courant number; g is 9.8; dry below 1e-12. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_MAX_SPEED | DAMBREAK_TRACER, 0);

static const double gravity = 9.8, courant = 0.45, tiny_depth = 1e-12;

void dambreak_solve(const dambreak_problem *problem, dambreak_answer *answer) {
    const double U[2][3] = {{problem->left.h, problem->left.hu, problem->left.hv},
                            {problem->right.h, problem->right.hu, problem->right.hv}};
    double F[2][3], umax = 0, hmax = 0;

    for (int side = 0; side < 2; side++) {
        const double h = U[side][0], u = h > tiny_depth ? U[side][1] / h : 0;
        for (int k = 0; k < 3; k++) F[side][k] = u * U[side][k];
        F[side][1] += gravity * h * h / 2;
        umax = fmax(umax, fabs(u));
        hmax = fmax(hmax, h);
    }

    const double dx_dt = (umax + sqrt(gravity * hmax)) / courant;
    for (int k = 0; k < 3; k++) answer->flux[k] = (F[0][k] + F[1][k] - dx_dt * (U[1][k] - U[0][k])) / 2;
    answer->max_speed = dx_dt;
}
