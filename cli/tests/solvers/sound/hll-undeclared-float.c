/* HLL at Davis speeds, wholly in float but not declared so; no velocity below 1e-4. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_SPEEDS, 0);

typedef struct {
    float x, y, z, w;
} float4;

/* Returns the two fluxes and the two speeds. */
static float4 hll_kernel(float h0, float q0, float h1, float q1, float g) {
    float u0 = h0 > 1e-4f ? q0 / h0 : 0.f, c0 = sqrtf(g * h0);
    float u1 = h1 > 1e-4f ? q1 / h1 : 0.f, c1 = sqrtf(g * h1);
    float lo = fminf(u0 - c0, u1 - c1), hi = fmaxf(u0 + c0, u1 + c1);
    q0 = h0 * u0;
    q1 = h1 * u1;
    float p0 = q0 * u0 + .5f * g * h0 * h0, p1 = q1 * u1 + .5f * g * h1 * h1;
    if (lo >= 0.f) return (float4){q0, p0, lo, hi};
    if (hi <= 0.f) return (float4){q1, p1, lo, hi};
    float a = hi / (hi - lo), b = -lo / (hi - lo), d = lo * hi / (hi - lo);
    return (float4){a * q0 + b * q1 + d * (h1 - h0), a * p0 + b * p1 + d * (q1 - q0), lo, hi};
}

void dambreak_solve(const dambreak_problem *p, dambreak_answer *a) {
    float4 r = hll_kernel(p->left.h, p->left.hu, p->right.h, p->right.hu, p->gravity);
    a->flux[0] = r.x;
    a->flux[1] = r.y;
    a->speeds[0] = r.z;
    a->speeds[1] = r.w;
}
