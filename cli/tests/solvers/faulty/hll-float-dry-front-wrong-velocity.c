/* HLL in undeclared float, dry below 1e-4, whose front into a dry left cell reads that cell's velocity. Breaks: symmetry. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(0, 0);

void dambreak_solve(const dambreak_problem *p, dambreak_answer *a) {
    float g = p->gravity, hm = p->left.h, hp = p->right.h, um = 0, up = 0;
    if (hm < 1e-4f) hm = 0; else um = (float)p->left.hu / hm;
    if (hp < 1e-4f) hp = 0; else up = (float)p->right.hu / hp;
    float cm = sqrtf(g * hm), cp = sqrtf(g * hp);
    float sm = fminf(um - cm, up - cp), sp = fmaxf(um + cm, up + cp);
    if (hp == 0) sm = um - cm, sp = um + 2 * cm;
    if (hm == 0) sm = um - 2 * cp, sp = up + cp;

    sm = fminf(sm, 0);
    sp = fmaxf(sp, 0);
    float scale = sp > sm ? 1 / (sp - sm) : 0;
    float east = sp * hm * (um - sm), west = sm * hp * (sp - up);
    a->flux[0] = scale * (east + west);
    a->flux[1] = scale * (east * um + west * up + 0.5f * g * (sp * hm * hm - sm * hp * hp));
}
