/* HLLC with a tracer, at shock-speed estimates capped by the dry-front speeds; each side is dry below 1e-9. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_SPEEDS | DAMBREAK_TRACER, 0);

static double shock_factor(double h_star, double h) { return h_star > h ? sqrt(0.5 * h_star * (h_star + h)) / h : 1; }

void dambreak_solve(const dambreak_problem *prob, dambreak_answer *ans) {
    const double g = prob->gravity;
    const int wet_L = prob->left.h >= 1e-9, wet_R = prob->right.h >= 1e-9;
    const double h_L = wet_L ? prob->left.h : 0, h_R = wet_R ? prob->right.h : 0;
    const double u_L = wet_L ? prob->left.hu / h_L : 0, u_R = wet_R ? prob->right.hu / h_R : 0;
    const double psi_L = wet_L ? prob->left.hv / h_L : 0, psi_R = wet_R ? prob->right.hv / h_R : 0;
    const double a_L = sqrt(g * h_L), a_R = sqrt(g * h_R);

    double S_L = wet_L ? u_L - a_L : u_R - 2 * a_R, S_R = wet_R ? u_R + a_R : u_L + 2 * a_L;
    if (wet_L && wet_R) {
        const double a_star = fmax(0, (a_L + a_R) / 2 + (u_L - u_R) / 4), h_star = a_star * a_star / g;
        S_L = fmax(u_L - a_L * shock_factor(h_star, h_L), fmin(u_L - 2 * a_L, u_R - 2 * a_R));
        S_R = fmin(u_R + a_R * shock_factor(h_star, h_R), fmax(u_L + 2 * a_L, u_R + 2 * a_R));
    }
    ans->speeds[0] = S_L;
    ans->speeds[1] = S_R;

    const double U_L[2] = {h_L, h_L * u_L}, F_L[2] = {h_L * u_L, h_L * u_L * u_L + g * h_L * h_L / 2};
    const double U_R[2] = {h_R, h_R * u_R}, F_R[2] = {h_R * u_R, h_R * u_R * u_R + g * h_R * h_R / 2};
    for (int i = 0; i < 2; i++) {
        if (S_L >= 0) ans->flux[i] = F_L[i];
        else if (S_R <= 0) ans->flux[i] = F_R[i];
        else ans->flux[i] = (S_R * F_L[i] - S_L * F_R[i] + S_L * S_R * (U_R[i] - U_L[i])) / (S_R - S_L);
    }
    ans->flux[2] = ans->flux[0] * (ans->flux[0] >= 0 ? psi_L : psi_R);
}
