/* Interleaved scalars, outputs through pointers, and a global gravity that the program sets. */
#include <math.h>

static double grav;

static double pressure(double h) { return grav * h * h / 2; }

static void rusanov(double hL, double hR, double qL, double qR, double *sR, double *sL, double *F1, double *F2) {
    double uL = hL > 0 ? qL / hL : 0, uR = hR > 0 ? qR / hR : 0;
    double a = fmax(fabs(uL) + sqrt(grav * hL), fabs(uR) + sqrt(grav * hR));
    *F1 = (qL + qR - a * (hR - hL)) / 2;
    *F2 = (qL * uL + qR * uR + pressure(hL) + pressure(hR) - a * (qR - qL)) / 2;
    *sL = -a;
    *sR = a;
}

void read_input(const char *name, double *value);

int main(void) {
    double out[4];
    read_input("gravity", &grav);
    rusanov(2, 1, 0, 0, out, out + 1, out + 2, out + 3);
    return out[2] < 0;
}
