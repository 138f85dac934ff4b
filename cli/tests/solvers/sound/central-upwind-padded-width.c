/* Central-upwind with 1e-14 added to the spread of its speeds, so that no edge divides by zero; g is 9.8. */
#include <dambreak.h>
#include <math.h>

#define MAX3(a, b, c) fmax(a, fmax(b, c))
#define MIN3(a, b, c) fmin(a, fmin(b, c))

DAMBREAK_SOLVER(DAMBREAK_TRACER, 0);

void dambreak_solve(const dambreak_problem *e, dambreak_answer *r) {
    const double g = 9.8;
    const double in[3] = {e->left.h, e->left.hu, e->left.hv}, ex[3] = {e->right.h, e->right.hu, e->right.hv};
    const double u_in = in[0] > 1e-14 ? in[1] / in[0] : 0, u_ex = ex[0] > 1e-14 ? ex[1] / ex[0] : 0;
    const double s_max = MAX3(0, u_in + sqrt(g * in[0]), u_ex + sqrt(g * ex[0]));
    const double s_min = MIN3(0, u_in - sqrt(g * in[0]), u_ex - sqrt(g * ex[0]));
    const double inverse = 1 / (s_max - s_min + 1e-14);

    for (int i = 0; i < 3; i++) r->flux[i] = (s_max * (u_in - s_min) * in[i] + s_min * (s_max - u_ex) * ex[i]) * inverse;
    r->flux[1] += 0.5 * g * (s_max * in[0] * in[0] - s_min * ex[0] * ex[0]) * inverse;
}
