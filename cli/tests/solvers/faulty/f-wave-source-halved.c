/* F-wave net updates in single precision, with walls below 1 cm, which halve the mean depth twice in the source. Breaks: bed-source. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_NET_UPDATES | DAMBREAK_BED | DAMBREAK_SINGLE, 0);

void dambreak_solve(const dambreak_problem *p, dambreak_answer *a) {
    const float g = p->gravity;
    float h[2] = {p->left.h, p->right.h}, q[2] = {p->left.hu, p->right.hu}, rise = p->right.bed - p->left.bed;
    const int dry[2] = {h[0] < 0.01f, h[1] < 0.01f};
    float update[2][2] = {{0, 0}, {0, 0}};

    if (!dry[0] || !dry[1]) {
        for (int k = 0; k < 2; k++)
            if (dry[k]) h[k] = h[1 - k], q[k] = -q[1 - k], rise = 0;
        const float u0 = q[0] / h[0], u1 = q[1] / h[1], mean = 0.5f * (h[0] + h[1]), c = sqrtf(g * mean);
        const float u = (sqrtf(h[0]) * u0 + sqrtf(h[1]) * u1) / (sqrtf(h[0]) + sqrtf(h[1]));
        const float source = -0.5f * g * mean * rise;
        const float d0 = q[1] - q[0], d1 = (q[1] * u1 - q[0] * u0) + g * mean * (h[1] - h[0]) - source;
        for (int sign = -1; sign < 2; sign += 2) {
            const float s = u + sign * c, beta = 0.5f * (d0 + sign * (d1 - u * d0) / c);
            const float right = s > 0 ? 1 : s < 0 ? 0 : 0.5f;
            update[0][0] += (1 - right) * beta, update[0][1] += (1 - right) * beta * s;
            update[1][0] += right * beta, update[1][1] += right * beta * s;
        }
    }
    for (int m = 0; m < 2; m++) {
        a->left_going[m] = dry[0] ? 0 : update[0][m];
        a->right_going[m] = dry[1] ? 0 : update[1][m];
    }
}
