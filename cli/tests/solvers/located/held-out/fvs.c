// Flux-vector splitting in the manner of van Leer, for shallow water.
// The face flux is the forward part of the left state plus the backward
// part of the right state. U = (h, hu).
#include <math.h>

#define GRAVITY 9.81

enum { MASS, MOM };

static void whole(const double U[2], double F[2]) {
  F[MASS] = U[MOM];
  F[MOM] = U[MOM] * U[MOM] / U[MASS] + 0.5 * GRAVITY * U[MASS] * U[MASS];
}

static void forward_part(const double U[2], double F[2]) {
  F[MASS] = F[MOM] = 0;
  if (!(U[MASS] > 0)) return;

  double cel = sqrt(GRAVITY * U[MASS]);
  double Fr = U[MOM] / (U[MASS] * cel);
  if (Fr >= 1) {
    whole(U, F);
  } else if (Fr > -1) {
    F[MASS] = 0.25 * U[MASS] * cel * (Fr + 1) * (Fr + 1);
    F[MOM] = F[MASS] * cel * (Fr + 2) / 2;
  }
}

static void backward_part(const double U[2], double F[2]) {
  F[MASS] = F[MOM] = 0;
  if (U[MASS] <= 0) return;

  double cel = sqrt(GRAVITY * U[MASS]);
  double vel = U[MOM] / U[MASS];
  if (vel <= -cel) {
    whole(U, F);
  } else if (vel < cel) {
    F[MASS] = -U[MASS] * (vel - cel) * (vel - cel) / (4 * cel);
    F[MOM] = F[MASS] * (0.5 * vel - cel);
  }
}

void split_flux(const double UL[2], const double UR[2], double flux[2]) {
  double plus[2], minus[2];

  forward_part(UL, plus);
  backward_part(UR, minus);
  for (int k = 0; k < 2; k++) {
    flux[k] = plus[k] + minus[k];
  }
}
