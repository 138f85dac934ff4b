/* Godunov's flux from the exact solution, with Newton's method for the middle depth. */
#include <math.h>

#define MAX_ITERATIONS 100

typedef struct {
    double h, u;
} point;

/* The fall in velocity across a wave from depth hk to depth h, and its derivative. */
static double wave_curve(double g, double h, double hk, double *slope)
{
    if (h <= hk) {
        *slope = sqrt(g / h);
        return 2.0 * (sqrt(g * h) - sqrt(g * hk));
    }
    double root = sqrt(0.5 * g * (1.0 / h + 1.0 / hk));
    *slope = root - 0.25 * g * (h - hk) / (root * h * h);
    return (h - hk) * root;
}

static point middle_state(double g, point a, point b, double overlap)
{
    double c = 0.25 * overlap;
    /* The curve is concave, so the iterates rise to the root from below. */
    double h = fmin(c * c / g, fmin(a.h, b.h));
    double fa, fb, da, db;
    for (int k = 0; k < MAX_ITERATIONS; k++) {
        fa = wave_curve(g, h, a.h, &da);
        fb = wave_curve(g, h, b.h, &db);
        double step = (fa + fb + (b.u - a.u)) / (da + db);
        if (step >= -1e-15 * h)
            break;
        h -= step;
    }
    point star = {h, (db * (a.u - fa) + da * (b.u + fb)) / (da + db)};
    return star;
}

/* The state at x = 0, when that is left of the contact. */
static point sample_left(double g, point side, point star)
{
    double c = sqrt(g * side.h);
    if (star.h > side.h) {
        double shock = star.u - sqrt(0.5 * g * side.h * (star.h + side.h) / star.h);
        return shock >= 0.0 ? side : star;
    }
    if (side.u - c >= 0.0)
        return side;
    if (star.u - sqrt(g * star.h) <= 0.0)
        return star;
    double sonic = (side.u + 2.0 * c) / 3.0;
    point fan = {sonic * sonic / g, sonic};
    return fan;
}

/* The state at x = 0, when that is right of the contact. */
static point sample_right(double g, point side, point star)
{
    double c = sqrt(g * side.h);
    if (star.h > side.h) {
        double shock = star.u + sqrt(0.5 * g * side.h * (star.h + side.h) / star.h);
        return shock <= 0.0 ? side : star;
    }
    if (side.u + c <= 0.0)
        return side;
    if (star.u + sqrt(g * star.h) >= 0.0)
        return star;
    double sonic = (side.u - 2.0 * c) / 3.0;
    point fan = {sonic * sonic / g, sonic};
    return fan;
}

void godunov_flux(double g, double hL, double uL, double hR, double uR, double flux[2])
{
    point left = {hL, uL};
    point right = {hR, uR};
    point face = {0.0, 0.0};
    point frontL = {0.0, uL + 2.0 * sqrt(g * hL)};
    point frontR = {0.0, uR - 2.0 * sqrt(g * hR)};

    if (hL <= 0.0 || hR <= 0.0 || frontL.u <= frontR.u) {
        if (hL > 0.0 && frontL.u > 0.0)
            face = sample_left(g, left, frontL);
        else if (hR > 0.0 && frontR.u < 0.0)
            face = sample_right(g, right, frontR);
    } else {
        point star = middle_state(g, left, right, frontL.u - frontR.u);
        if (star.u >= 0.0)
            face = sample_left(g, left, star);
        else
            face = sample_right(g, right, star);
    }
    flux[0] = face.h * face.u;
    flux[1] = face.h * face.u * face.u + 0.5 * g * face.h * face.h;
}
