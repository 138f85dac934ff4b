// Kinetic flux splitting, with particle speeds distributed on a semicircle.
#include <math.h>

typedef double real;

typedef struct {
  real h;
  real hu;
} Cons;

typedef struct {
  real mass;
  real momentum;
} Flux;

static const real gravity = 9.81;

// Moments 0, 1 and 2 of (2/pi) sqrt(1 - w^2), over a < w < 1.
static void tail_moments(real a, real m[3]) {
  if (a >= 1) {
    for (int k = 0; k < 3; ++k) m[k] = 0;
    return;
  }
  if (a <= -1) {
    m[0] = 1;
    m[1] = 0;
    m[2] = 1.0 / 4;
    return;
  }
  const real angle = acos(a);
  const real s = sqrt((1 - a) * (1 + a));
  m[0] = (angle - a * s) / M_PI;
  m[1] = 2 * pow(s, 3) / (3 * M_PI);
  m[2] = (angle - a * s * (2 * a * a - 1)) / (4 * M_PI);
}

// Adds the flux of the particles that move in direction dir, which is 1 or -1.
// Returns the greatest particle speed.
static real add_outgoing(Cons cell, int dir, Flux *sum) {
  if (!(cell.h > 0)) return 0;

  const real u = dir * cell.hu / cell.h;
  const real radius = sqrt(2 * gravity * cell.h);
  real m[3];
  tail_moments(-u / radius, m);

  real first = u * m[0] + radius * m[1];
  real second = u * u * m[0] + 2 * u * radius * m[1] + radius * radius * m[2];
  // Rounding can leave a thin tail with the wrong sign.
  if (first < 0) first = second = 0;

  sum->mass += dir * cell.h * first;
  sum->momentum += cell.h * second;
  return fabs(u) + radius;
}

Flux kinetic_flux(Cons left, Cons right, real *max_speed) {
  Flux total = {0, 0};
  const real from_left = add_outgoing(left, +1, &total);
  const real from_right = add_outgoing(right, -1, &total);
  *max_speed = from_left > from_right ? from_left : from_right;
  return total;
}
