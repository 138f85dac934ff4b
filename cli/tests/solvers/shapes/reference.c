/* Rusanov's flux behind dambreak.h. Every other file here is this formula in another shape.
 * FEATURES says what that shape gives, and G is its gravity if it has one built in. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(FEATURES, 0);

void dambreak_solve(const dambreak_problem *p, dambreak_answer *answer) {
#ifdef G
    const double g = G;
#else
    const double g = p->gravity;
#endif
    const dambreak_state sides[2] = {p->left, p->right};
    const double top = fmax(p->left.bed, p->right.bed);
    double q[2][3], f[2][3], lost[2], a = 0;
    for (int s = 0; s < 2; s++) {
        const double depth = sides[s].h, h = fmax(0, depth - (top - sides[s].bed));
        const double u = depth > 0 ? sides[s].hu / depth : 0, v = depth > 0 ? sides[s].hv / depth : 0;
        q[s][0] = h, q[s][1] = h * u, q[s][2] = h * v;
        f[s][0] = h * u, f[s][1] = h * u * u + g * h * h / 2, f[s][2] = h * u * v;
        lost[s] = g * (depth * depth - h * h) / 2;
        a = fmax(a, fabs(u) + sqrt(g * h));
    }
    for (int k = 0; k < 3; k++) {
        const double flux = (f[0][k] + f[1][k] - a * (q[1][k] - q[0][k])) / 2;
        answer->flux[k] = flux + (k == 1) * lost[0];
        answer->flux_right[k] = flux + (k == 1) * lost[1];
        answer->left_going[k] = flux - f[0][k];
        answer->right_going[k] = f[1][k] - flux;
    }
    answer->speeds[0] = -a;
    answer->speeds[1] = answer->max_speed = a;
}
