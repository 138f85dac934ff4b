/* HLLE as two waves and their fluctuations; nothing moves when both sides are below 1e-16. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_NET_UPDATES | DAMBREAK_SPEEDS, 2);

void dambreak_solve(const dambreak_problem *problem, dambreak_answer *answer) {
    *answer = (dambreak_answer){0};
    const double g = problem->gravity, h_a = problem->left.h, h_b = problem->right.h;
    if (h_a < 1e-16 && h_b < 1e-16) return;

    const double m_a = problem->left.hu, m_b = problem->right.hu;
    const double u_a = h_a ? m_a / h_a : 0, u_b = h_b ? m_b / h_b : 0;
    const double u_hat = (sqrt(h_a) * u_a + sqrt(h_b) * u_b) / (sqrt(h_a) + sqrt(h_b));
    const double c_hat = sqrt(g * (h_a + h_b) / 2);
    dambreak_wave *one = &answer->waves[0], *two = &answer->waves[1];
    one->speed = answer->speeds[0] = fmin(u_hat - c_hat, u_a - sqrt(g * h_a));
    two->speed = answer->speeds[1] = fmax(u_hat + c_hat, u_b + sqrt(g * h_b));

    const double dq[2] = {h_b - h_a, m_b - m_a};
    const double df[2] = {m_b - m_a, (m_b * u_b - m_a * u_a) + g * (h_a + h_b) * dq[0] / 2};
    for (int m = 0; m < 2; m++) {
        one->jump[m] = (two->speed * dq[m] - df[m]) / (two->speed - one->speed);
        two->jump[m] = (df[m] - one->speed * dq[m]) / (two->speed - one->speed);
        answer->left_going[m] = fmin(one->speed, 0) * one->jump[m] + fmin(two->speed, 0) * two->jump[m];
        answer->right_going[m] = fmax(one->speed, 0) * one->jump[m] + fmax(two->speed, 0) * two->jump[m];
    }
}
