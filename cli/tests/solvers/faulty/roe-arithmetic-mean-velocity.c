/* Roe net updates with g of 9.80665, dry below 1e-6, at the plain mean velocity instead of Roe's. Breaks: conservation. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_NET_UPDATES, 0);

void dambreak_solve(const dambreak_problem *p, dambreak_answer *a) {
    double *minus = a->left_going, *plus = a->right_going;
    minus[0] = minus[1] = plus[0] = plus[1] = 0;
    if (p->left.h < 1e-6 && p->right.h < 1e-6) return;

    const double ul = p->left.h < 1e-6 ? 0 : p->left.hu / p->left.h;
    const double ur = p->right.h < 1e-6 ? 0 : p->right.hu / p->right.h;
    const double u = 0.5 * (ul + ur), c = sqrt(9.80665 * 0.5 * (p->left.h + p->right.h));
    const double dh = p->right.h - p->left.h, dq = p->right.hu - p->left.hu;

    for (int k = -1; k <= 1; k += 2) {
        const double lambda = u + k * c, alpha = 0.5 * (dh + k * (dq - u * dh) / c);
        double *side = lambda < 0 ? minus : plus;
        side[0] += lambda * alpha;
        side[1] += lambda * alpha * lambda;
    }
}
