// HLLE net updates for a tsunami model, with the speeds of wetting fronts.
#include <algorithm>
#include <array>
#include <cmath>

namespace tsunami {

enum class Wetness { WetWet, WetDry, DryWet, DryDry };
using Vec = std::array<double, 2>;

static Wetness classify(double a, double b) {
  if (a > 0 && b > 0) return Wetness::WetWet;
  if (a > 0) return Wetness::WetDry;
  if (b > 0) return Wetness::DryWet;
  return Wetness::DryDry;
}

void computeNetUpdates(double hLeft, double hRight, double huLeft, double huRight, double gravity,
                       double &hUpdateLeft, double &hUpdateRight, double &huUpdateLeft,
                       double &huUpdateRight, double &maxWaveSpeed) {
  hUpdateLeft = hUpdateRight = huUpdateLeft = huUpdateRight = 0;
  maxWaveSpeed = 0;

  const double uLeft = hLeft > 0 ? huLeft / hLeft : 0;
  const double uRight = hRight > 0 ? huRight / hRight : 0;
  const double cLeft = std::sqrt(gravity * hLeft);
  const double cRight = std::sqrt(gravity * hRight);

  Vec speed{};
  switch (classify(hLeft, hRight)) {
    case Wetness::DryDry:
      return;
    case Wetness::WetDry:
      speed[0] = uLeft - cLeft;
      speed[1] = uLeft + 2 * cLeft;
      break;
    case Wetness::DryWet:
      speed[0] = uRight - 2 * cRight;
      speed[1] = uRight + cRight;
      break;
    case Wetness::WetWet: {
      const double weight = cLeft / (cLeft + cRight);
      const double uRoe = weight * uLeft + (1 - weight) * uRight;
      const double cRoe = std::sqrt(0.5 * gravity * (hLeft + hRight));
      speed[0] = std::min(uLeft - cLeft, uRoe - cRoe);
      speed[1] = std::max(uRight + cRight, uRoe + cRoe);
      break;
    }
  }
  maxWaveSpeed = std::max(std::abs(speed[0]), std::abs(speed[1]));

  const Vec jump{hRight - hLeft, huRight - huLeft};
  const double pressureJump = 0.5 * gravity * (hRight + hLeft) * jump[0];
  const Vec fluxJump{jump[1], huRight * uRight - huLeft * uLeft + pressureJump};

  Vec toLeft{};
  Vec toRight{};
  for (int k = 0; k < 2; ++k) {
    if (speed[0] >= 0) {
      toRight[k] = fluxJump[k];
    } else if (speed[1] <= 0) {
      toLeft[k] = fluxJump[k];
    } else {
      const double inverse = 1 / (speed[1] - speed[0]);
      toLeft[k] = speed[0] * (speed[1] * jump[k] - fluxJump[k]) * inverse;
      toRight[k] = speed[1] * (fluxJump[k] - speed[0] * jump[k]) * inverse;
    }
  }
  hUpdateLeft = toLeft[0];
  huUpdateLeft = toLeft[1];
  hUpdateRight = toRight[0];
  huUpdateRight = toRight[1];
}

}  // namespace tsunami
