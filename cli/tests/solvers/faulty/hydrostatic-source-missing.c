/* Rusanov on reconstructed depths, dry below 1e-5, which never restores the pressure on the step. Breaks: bed-source. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_BED | DAMBREAK_TWO_SIDED, 0);

void dambreak_solve(const dambreak_problem *p, dambreak_answer *a) {
    const double g = p->gravity, crest = fmax(p->left.bed, p->right.bed);
    const double ul = p->left.h > 1e-5 ? p->left.hu / p->left.h : 0;
    const double ur = p->right.h > 1e-5 ? p->right.hu / p->right.h : 0;
    const double hl = fmax(0, p->left.h - (crest - p->left.bed));
    const double hr = fmax(0, p->right.h - (crest - p->right.bed));
    const double s = fmax(fabs(ul) + sqrt(g * hl), fabs(ur) + sqrt(g * hr));
    const double out = hl * (ul + s) / 2, back = hr * (ur - s) / 2;

    a->flux[0] = a->flux_right[0] = out + back;
    a->flux[1] = a->flux_right[1] = out * ul + back * ur + g * (hl * hl + hr * hr) / 4;
}
