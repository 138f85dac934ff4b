/* HLLE in feet and seconds, so g is 32.2; each side is dry below 0.003 ft. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_SPEEDS, 0);

static const double G_FPS2 = 32.2;
static const double MIN_DEPTH_FT = 0.003;

void dambreak_solve(const dambreak_problem *reach, dambreak_answer *section) {
    const double y_up = reach->left.h >= MIN_DEPTH_FT ? reach->left.h : 0;
    const double y_dn = reach->right.h >= MIN_DEPTH_FT ? reach->right.h : 0;
    if (y_up == 0 && y_dn == 0) {
        section->flux[0] = section->flux[1] = section->speeds[0] = section->speeds[1] = 0;
        return;
    }
    const double v_up = y_up > 0 ? reach->left.hu / y_up : 0, c_up = sqrt(G_FPS2 * y_up);
    const double v_dn = y_dn > 0 ? reach->right.hu / y_dn : 0, c_dn = sqrt(G_FPS2 * y_dn);
    const double v_avg = (c_up * v_up + c_dn * v_dn) / (c_up + c_dn), c_avg = sqrt(G_FPS2 * (y_up + y_dn) / 2);
    section->speeds[0] = fmin(v_up - c_up, v_avg - c_avg);
    section->speeds[1] = fmax(v_dn + c_dn, v_avg + c_avg);

    const double back = fmin(section->speeds[0], 0), ahead = fmax(section->speeds[1], 0);
    const double w_up = ahead / (ahead - back), w_dn = -back / (ahead - back), mixing = ahead * back / (ahead - back);
    const double force_up = y_up * (v_up * v_up + G_FPS2 * y_up / 2), force_dn = y_dn * (v_dn * v_dn + G_FPS2 * y_dn / 2);
    section->flux[0] = w_up * y_up * v_up + w_dn * y_dn * v_dn + mixing * (y_dn - y_up);
    section->flux[1] = w_up * force_up + w_dn * force_dn + mixing * (y_dn * v_dn - y_up * v_up);
}
