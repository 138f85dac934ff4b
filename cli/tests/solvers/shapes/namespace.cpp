// Two fluxes in a namespace, on std::array.
#include <algorithm>
#include <array>
#include <cmath>

namespace swe {
using Vec = std::array<double, 2>;

inline double velocity(const Vec &q) { return q[0] > 0 ? q[1] / q[0] : 0; }

inline Vec physical(const Vec &q, double g) {
    const double h = q[0];
    return {q[1], q[1] * velocity(q) + g * h * h / 2};
}

Vec central(const Vec &ql, const Vec &qr, double g) {
    const Vec l = physical(ql, g), r = physical(qr, g);
    return {(l[0] + r[0]) / 2, (l[1] + r[1]) / 2};
}

Vec flux(const Vec &ql, const Vec &qr, double g) {
    const double a = std::max(std::abs(velocity(ql)) + std::sqrt(g * ql[0]), std::abs(velocity(qr)) + std::sqrt(g * qr[0]));
    Vec f = central(ql, qr, g);
    for (int k = 0; k < 2; k++) f[k] = f[k] - a * (qr[k] - ql[k]) / 2;
    return f;
}
}  // namespace swe
