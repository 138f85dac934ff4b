/* The HLLE solver, written against dambreak.h. Try: dambreak check hlle.c */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_SPEEDS, 2);

void dambreak_solve(const dambreak_problem *problem, dambreak_answer *answer) {
    const double g = problem->gravity;
    const double left[2] = {problem->left.h, problem->left.hu};
    const double right[2] = {problem->right.h, problem->right.hu};
    const double u_l = left[0] > 0 ? left[1] / left[0] : 0, c_l = sqrt(g * left[0]);
    const double u_r = right[0] > 0 ? right[1] / right[0] : 0, c_r = sqrt(g * right[0]);
    const double f_l[2] = {left[1], left[1] * u_l + g * left[0] * left[0] / 2};
    const double f_r[2] = {right[1], right[1] * u_r + g * right[0] * right[0] / 2};

    const double u_roe = c_l + c_r > 0 ? (c_l * u_l + c_r * u_r) / (c_l + c_r) : 0;
    const double c_roe = sqrt(g * (left[0] + right[0]) / 2);
    const double slow = fmin(u_l - c_l, u_roe - c_roe), fast = fmax(u_r + c_r, u_roe + c_roe);
    answer->speeds[0] = answer->waves[0].speed = slow;
    answer->speeds[1] = answer->waves[1].speed = fast;

    for (int k = 0; k < 2; k++) {
        /* With no water, or in a thin moving film, the two speeds are one. */
        const double gathered = fast * right[k] - slow * left[k] - (f_r[k] - f_l[k]);
        const double middle = fast > slow ? gathered / (fast - slow) : (left[k] + right[k]) / 2;
        answer->waves[0].jump[k] = middle - left[k];
        answer->waves[1].jump[k] = right[k] - middle;
        answer->flux[k] = slow >= 0 ? f_l[k] : fast <= 0 ? f_r[k] : f_l[k] + slow * (middle - left[k]);
    }
}
