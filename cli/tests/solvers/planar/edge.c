#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_TRACER | DAMBREAK_MAX_SPEED, 0);
double dambreak_normal[2];

void dambreak_solve(const dambreak_problem *p, dambreak_answer *answer) {
    const double *n = dambreak_normal, g = p->gravity;
    const double l[3] = {p->left.h, p->left.hu, p->left.hv}, r[3] = {p->right.h, p->right.hu, p->right.hv};
    const double u_l = l[0] > 0 ? (l[1] * n[0] + l[2] * n[1]) / l[0] : 0;
    const double u_r = r[0] > 0 ? (r[1] * n[0] + r[2] * n[1]) / r[0] : 0;
    const double a = fmax(fabs(u_l) + sqrt(g * l[0]), fabs(u_r) + sqrt(g * r[0]));
    for (int k = 0; k < 3; k++) {
        answer->flux[k] = (u_l * l[k] + u_r * r[k] - a * (r[k] - l[k])) / 2;
        if (k > 0) answer->flux[k] += g * (l[0] * l[0] + r[0] * r[0]) / 4 * n[k - 1];
    }
    answer->max_speed = a;
}
