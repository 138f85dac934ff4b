/* HLL on hydrostatically reconstructed depths, with a flux for each side; no velocity below 1e-12; g is 9.81. */
#include <dambreak.h>
#include <math.h>

#define GRAVITY 9.81
#define HALF_GRAVITY 4.905
#define HE_CA 1e-12

DAMBREAK_SOLVER(DAMBREAK_BED | DAMBREAK_TWO_SIDED, 0);

static void hll(double hg, double ug, double hd, double ud, double *f1, double *f2) {
    double cg = sqrt(GRAVITY * hg), cd = sqrt(GRAVITY * hd);
    double c1 = fmin(ug - cg, ud - cd), c2 = fmax(ug + cg, ud + cd);
    double qg = hg * ug, qd = hd * ud;
    double pg = qg * ug + HALF_GRAVITY * hg * hg, pd = qd * ud + HALF_GRAVITY * hd * hd;
    if (c1 >= 0) {
        *f1 = qg, *f2 = pg;
    } else if (c2 <= 0) {
        *f1 = qd, *f2 = pd;
    } else {
        double t = 1 / (c2 - c1);
        *f1 = t * (c2 * qg - c1 * qd + c1 * c2 * (hd - hg));
        *f2 = t * (c2 * pg - c1 * pd + c1 * c2 * (qd - qg));
    }
}

void dambreak_solve(const dambreak_problem *p, dambreak_answer *a) {
    double hg = p->left.h, hd = p->right.h, dz = p->right.bed - p->left.bed;
    double ug = hg > HE_CA ? p->left.hu / hg : 0, ud = hd > HE_CA ? p->right.hu / hd : 0;
    double hg_rec = fmax(0, hg - fmax(0, dz)), hd_rec = fmax(0, hd - fmax(0, -dz));
    double mass, momentum;

    hll(hg_rec, ug, hd_rec, ud, &mass, &momentum);
    a->flux[0] = a->flux_right[0] = mass;
    a->flux[1] = momentum + HALF_GRAVITY * (hg * hg - hg_rec * hg_rec);
    a->flux_right[1] = momentum + HALF_GRAVITY * (hd * hd - hd_rec * hd_rec);
}
