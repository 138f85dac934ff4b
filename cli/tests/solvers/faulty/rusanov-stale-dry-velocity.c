/* Rusanov whose static velocities keep the last edge's values at a cell below 1e-4. Breaks: repeatability. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_MAX_SPEED, 0);

static _Thread_local double vel[2];

void dambreak_solve(const dambreak_problem *p, dambreak_answer *a) {
    const double g = p->gravity, h[2] = {p->left.h, p->right.h}, q[2] = {p->left.hu, p->right.hu};
    for (int k = 0; k < 2; k++)
        if (h[k] > 1e-4) vel[k] = q[k] / h[k];

    const double s = fmax(fabs(vel[0]) + sqrt(g * h[0]), fabs(vel[1]) + sqrt(g * h[1]));
    a->flux[0] = (q[0] + q[1] - s * (h[1] - h[0])) / 2;
    a->flux[1] = (q[0] * vel[0] + q[1] * vel[1] - s * (q[1] - q[0])) / 2 + g * (h[0] * h[0] + h[1] * h[1]) / 4;
    a->max_speed = s;
}
