/* Wet-only f-waves at Einfeldt speeds, where a wave at exactly zero speed goes wholly to the right. Breaks: symmetry. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_NET_UPDATES | DAMBREAK_F_WAVES, 2);

void dambreak_solve(const dambreak_problem *p, dambreak_answer *a) {
    const dambreak_state l = p->left, r = p->right;
    const double g = p->gravity, ul = l.hu / l.h, ur = r.hu / r.h;
    const double u = (sqrt(l.h) * ul + sqrt(r.h) * ur) / (sqrt(l.h) + sqrt(r.h)), c = sqrt(g * (l.h + r.h) / 2);
    const double s[2] = {fmin(u - c, ul - sqrt(g * l.h)), fmax(u + c, ur + sqrt(g * r.h))};
    const double d0 = r.hu - l.hu, d1 = (r.hu * ur - l.hu * ul) + g * (l.h + r.h) * (r.h - l.h) / 2;

    a->left_going[0] = a->left_going[1] = a->right_going[0] = a->right_going[1] = 0;
    for (int w = 0; w < 2; w++) {
        const double beta = (d1 - s[1 - w] * d0) / (s[w] - s[1 - w]);
        double *target = s[w] < 0 ? a->left_going : a->right_going;
        a->waves[w] = (dambreak_wave){s[w], {beta, beta * s[w], 0}};
        target[0] += beta;
        target[1] += beta * s[w];
    }
}
