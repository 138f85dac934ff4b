/* Plain structs by pointer, a struct returned, and gravity in a struct of parameters. */
#include <math.h>

typedef struct { double h, hu, hv; } State;
struct Params { double gravity; };

static double over(double q, double h) { return h > 0 ? q / h : 0; }

static State physical(const State *s, double g) {
    const double h = s->h, u = over(s->hu, h);
    return (State){s->hu, s->hu * u + g * h * h / 2, s->hv * u};
}

State numerical_flux(const struct Params *params, const State *left, const State *right) {
    const double g = params->gravity;
    const double a = fmax(fabs(over(left->hu, left->h)) + sqrt(g * left->h), fabs(over(right->hu, right->h)) + sqrt(g * right->h));
    const State l = physical(left, g), r = physical(right, g);
    return (State){(l.h + r.h - a * (right->h - left->h)) / 2, (l.hu + r.hu - a * (right->hu - left->hu)) / 2,
                   (l.hv + r.hv - a * (right->hv - left->hv)) / 2};
}
