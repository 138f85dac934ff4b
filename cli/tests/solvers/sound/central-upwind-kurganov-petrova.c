/* Central-upwind with Kurganov and Petrova's velocity below 1 cm; the discharge is rebuilt from that velocity. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_MAX_SPEED, 0);

static double desingularise(double h, double hu) {
    const double epsilon = 1e-8; /* (1 cm)^4 */
    const double h4 = h * h * h * h;
    return sqrt(2.0) * h * hu / sqrt(h4 + fmax(h4, epsilon));
}

void dambreak_solve(const dambreak_problem *face, dambreak_answer *H) {
    const double g = face->gravity, hE = face->left.h, hW = face->right.h;
    const double uE = desingularise(hE, face->left.hu), uW = desingularise(hW, face->right.hu);
    const double qE = hE * uE, qW = hW * uW;
    const double a_plus = fmax(fmax(uE + sqrt(g * hE), uW + sqrt(g * hW)), 0.0);
    const double a_minus = fmin(fmin(uE - sqrt(g * hE), uW - sqrt(g * hW)), 0.0);
    const double width = a_plus - a_minus;

    H->max_speed = fmax(a_plus, -a_minus);
    if (width < 1e-12) {
        H->flux[0] = H->flux[1] = 0.0;
        return;
    }
    const double diffusion = a_plus * a_minus / width;
    H->flux[0] = (a_plus * qE - a_minus * qW) / width + diffusion * (hW - hE);
    H->flux[1] = (a_plus * (qE * uE + 0.5 * g * hE * hE) - a_minus * (qW * uW + 0.5 * g * hW * hW)) / width
                 + diffusion * (qW - qE);
}
