/* HLLC flux through an edge of an unstructured mesh. States are (h, hu, hv). */
#include <math.h>
#include <string.h>

#define NVAR 3
#define SQR(x) ((x) * (x))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

enum region { UPWIND_LEFT, STAR_LEFT, STAR_RIGHT, UPWIND_RIGHT };

/* A state in the frame of the edge. */
struct local {
    double h, un, ut, c;
    double f[NVAR];
};

static void
to_edge_frame(const double *q, double nx, double ny, double g, struct local *s)
{
    memset(s, 0, sizeof(*s));
    if (q[0] <= 0.0)
        return;

    s->h = q[0];
    s->un = (q[1] * nx + q[2] * ny) / q[0];
    s->ut = (q[2] * nx - q[1] * ny) / q[0];
    s->c = sqrt(g * s->h);
    s->f[0] = s->h * s->un;
    s->f[1] = s->f[0] * s->un + 0.5 * g * SQR(s->h);
    s->f[2] = s->f[0] * s->ut;
}

/* Speed of an outer wave relative to the water ahead of it. */
static double
relative_speed(const struct local *s, double hstar, double g)
{
    if (hstar <= s->h)
        return s->c;
    return sqrt(0.5 * g * hstar * (hstar + s->h) / s->h);
}

/* The two-rarefaction depth, improved by a two-shock step if it is too deep. */
static double
star_depth(const struct local *a, const struct local *b, double g)
{
    double du = b->un - a->un;
    double cstar = 0.5 * (a->c + b->c) - 0.25 * du;
    double h0, ga, gb;

    if (cstar <= 0.0)
        return 0.0;
    h0 = SQR(cstar) / g;
    if (h0 <= MIN(a->h, b->h))
        return h0;

    ga = sqrt(0.5 * g * (h0 + a->h) / (h0 * a->h));
    gb = sqrt(0.5 * g * (h0 + b->h) / (h0 * b->h));
    return (ga * a->h + gb * b->h - du) / (ga + gb);
}

void
hllc_edge(const double *q_left, const double *q_right, double nx, double ny,
          double g, double *flux, double *max_speed)
{
    struct local L, R;
    double sl, sr, fn[NVAR] = { 0.0 };
    enum region where;

    to_edge_frame(q_left, nx, ny, g, &L);
    to_edge_frame(q_right, nx, ny, g, &R);

    if (L.h == 0.0 && R.h == 0.0) {
        *max_speed = 0.0;
        goto rotate_back;
    }

    if (L.h == 0.0) {
        sl = R.un - 2.0 * R.c;
        sr = R.un + R.c;
    } else if (R.h == 0.0) {
        sl = L.un - L.c;
        sr = L.un + 2.0 * L.c;
    } else {
        double hstar = star_depth(&L, &R, g);

        sl = L.un - relative_speed(&L, hstar, g);
        sr = R.un + relative_speed(&R, hstar, g);
        /* A shock into thin water cannot outrun a dry front. */
        sl = MAX(sl, MIN(L.un - L.c, R.un - 2.0 * R.c));
        sr = MIN(sr, MAX(R.un + R.c, L.un + 2.0 * L.c));
    }
    *max_speed = MAX(fabs(sl), fabs(sr));

    if (sl >= 0.0) {
        where = UPWIND_LEFT;
    } else if (sr <= 0.0) {
        where = UPWIND_RIGHT;
    } else {
        double inv = 1.0 / (sr - sl);

        fn[0] = inv * (sr * L.f[0] - sl * R.f[0] + sl * sr * (R.h - L.h));
        fn[1] = inv * (sr * L.f[1] - sl * R.f[1] + sl * sr * (R.f[0] - L.f[0]));
        where = fn[0] >= 0.0 ? STAR_LEFT : STAR_RIGHT;
    }

    switch (where) {
    case UPWIND_LEFT:
        memcpy(fn, L.f, sizeof(fn));
        break;
    case STAR_LEFT:
        fn[2] = fn[0] * L.ut;
        break;
    case STAR_RIGHT:
        fn[2] = fn[0] * R.ut;
        break;
    case UPWIND_RIGHT:
        memcpy(fn, R.f, sizeof(fn));
        break;
    }

rotate_back:
    flux[0] = fn[0];
    flux[1] = fn[1] * nx - fn[2] * ny;
    flux[2] = fn[1] * ny + fn[2] * nx;
}
