/* F-wave net updates over a bed, in declared single precision; a side below 1 cm is a wall; g is 9.81. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_NET_UPDATES | DAMBREAK_BED | DAMBREAK_SINGLE | DAMBREAK_MAX_SPEED, 0);

void dambreak_solve(const dambreak_problem *edge, dambreak_answer *net) {
    const float g = 9.81f, dryTol = 0.01f;
    float hL = edge->left.h, huL = edge->left.hu, bL = edge->left.bed;
    float hR = edge->right.h, huR = edge->right.hu, bR = edge->right.bed;
    const int wetL = hL >= dryTol, wetR = hR >= dryTol;
    float toLeft[2] = {0, 0}, toRight[2] = {0, 0}, fastest = 0;

    if (wetL || wetR) {
        if (!wetL) hL = hR, huL = -huR, bL = bR;
        if (!wetR) hR = hL, huR = -huL, bR = bL;
        const float uL = huL / hL, uR = huR / hR;
        const float uRoe = (uL * sqrtf(hL) + uR * sqrtf(hR)) / (sqrtf(hL) + sqrtf(hR));
        const float cRoe = sqrtf(0.5f * g * (hL + hR));
        const float s[2] = {fminf(uL - sqrtf(g * hL), uRoe - cRoe), fmaxf(uR + sqrtf(g * hR), uRoe + cRoe)};
        const float dMass = huR - huL;
        const float dMomentum = (huR * uR - huL * uL) + 0.5f * g * (hL + hR) * ((hR - hL) + (bR - bL));
        const float beta[2] = {(s[1] * dMass - dMomentum) / (s[1] - s[0]), (dMomentum - s[0] * dMass) / (s[1] - s[0])};

        for (int p = 0; p < 2; p++) {
            const float share = s[p] < 0 ? 1.0f : s[p] > 0 ? 0.0f : 0.5f;
            toLeft[0] += share * beta[p];
            toLeft[1] += share * beta[p] * s[p];
            toRight[0] += (1 - share) * beta[p];
            toRight[1] += (1 - share) * beta[p] * s[p];
        }
        fastest = fmaxf(fabsf(s[0]), fabsf(s[1]));
    }
    for (int k = 0; k < 2; k++) {
        net->left_going[k] = wetL ? toLeft[k] : 0;
        net->right_going[k] = wetR ? toRight[k] : 0;
    }
    net->max_speed = fastest;
}
