// Roe flux with a smoothed entropy fix, and the exact flux beside dry land.
#include <algorithm>
#include <cmath>

namespace river {

struct State {
    double h;
    double hu;
};

struct Flux {
    double mass;
    double momentum;
};

namespace {

Flux transport(double depth, double speed, double g) {
    const double discharge = depth * speed;
    return {discharge, discharge * speed + 0.5 * g * depth * depth};
}

// Water that runs on to dry land; direction is +1 if the land lies to its right.
Flux flood(const State& wet, double direction, double g) {
    const double u = wet.hu / wet.h;
    const double c = std::sqrt(g * wet.h);
    const double approach = direction * u;
    if (approach >= c) {
        return transport(wet.h, u, g);
    }
    if (approach <= -2.0 * c) {
        return {0.0, 0.0};
    }
    const double critical = (approach + 2.0 * c) / 3.0;
    return transport(critical * critical / g, direction * critical, g);
}

// The magnitude of a wave speed, kept from zero where the wave spreads.
double smoothed(double lambda, double before, double after) {
    const double delta = std::max({0.0, lambda - before, after - lambda});
    if (std::abs(lambda) < delta) {
        return 0.5 * (lambda * lambda / delta + delta);
    }
    return std::abs(lambda);
}

}  // namespace

Flux roeFlux(const State& left, const State& right, double g) {
    const bool leftDry = left.h <= 0.0;
    const bool rightDry = right.h <= 0.0;
    if (leftDry && rightDry) {
        return {0.0, 0.0};
    }
    if (rightDry) {
        return flood(left, 1.0, g);
    }
    if (leftDry) {
        return flood(right, -1.0, g);
    }

    const double uL = left.hu / left.h;
    const double uR = right.hu / right.h;
    const double cL = std::sqrt(g * left.h);
    const double cR = std::sqrt(g * right.h);
    const double uHat = (cL * uL + cR * uR) / (cL + cR);
    const double cHat = std::sqrt(0.5 * g * (left.h + right.h));

    const double dh = right.h - left.h;
    const double skew = std::sqrt(left.h) * std::sqrt(right.h) * (uR - uL) / cHat;
    const double slow = 0.5 * (dh - skew) * smoothed(uHat - cHat, uL - cL, uR - cR);
    const double fast = 0.5 * (dh + skew) * smoothed(uHat + cHat, uL + cL, uR + cR);

    const Flux fL = transport(left.h, uL, g);
    const Flux fR = transport(right.h, uR, g);
    Flux result;
    result.mass = 0.5 * (fL.mass + fR.mass - slow - fast);
    result.momentum = 0.5 * (fL.momentum + fR.momentum - slow * (uHat - cHat) - fast * (uHat + cHat));
    return result;
}

}  // namespace river
