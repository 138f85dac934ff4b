// The surface in place of the depth, and a tuple returned.
#include <algorithm>
#include <cmath>
#include <tuple>

static double pressure(double g, double h) { return g * h * h / 2; }

std::tuple<double, double, double> llf(double eta1, double u1, double eta2, double u2, double g) {
    const double a = std::max(std::abs(u1) + std::sqrt(g * eta1), std::abs(u2) + std::sqrt(g * eta2));
    const double q1 = eta1 * u1, q2 = eta2 * u2;
    return {a, (q1 + q2 - a * (eta2 - eta1)) / 2, (q1 * u1 + q2 * u2 + pressure(g, eta1) + pressure(g, eta2) - a * (q2 - q1)) / 2};
}
