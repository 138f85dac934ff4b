// Suliciu relaxation solver, with Bouchut's wave speeds, which allow dry states.
#include <algorithm>
#include <array>
#include <cmath>

namespace swe {

using Vec2 = std::array<double, 2>;

namespace detail {

constexpr double kAlpha = 1.5;

template <typename T>
constexpr T positivePart(T x) {
    return x > T{0} ? x : T{0};
}

class Relaxed {
public:
    Relaxed(double depth, double velocity, double pressure) : h_(depth), u_(velocity), pi_(pressure) {}

    static Relaxed atEquilibrium(const Vec2& q, double g) {
        const double velocity = q[0] > 0.0 ? q[1] / q[0] : 0.0;
        return {q[0], velocity, 0.5 * g * q[0] * q[0]};
    }

    bool dry() const { return h_ <= 0.0; }
    double h() const { return h_; }
    double u() const { return u_; }
    double pi() const { return pi_; }
    Vec2 physical() const { return {h_ * u_, h_ * u_ * u_ + pi_}; }

    // The state behind a wave whose speed relative to this water is `a`.
    Relaxed behind(double a, double uStar) const {
        if (dry()) {
            return {0.0, uStar, 0.0};
        }
        const double jump = uStar - u_;
        const double depth = h_ * a / (a - jump);
        return {depth, uStar, pi_ + h_ * a * jump};
    }

private:
    double h_, u_, pi_;
};

}  // namespace detail

Vec2 suliciuFlux(const Vec2& qLeft, const Vec2& qRight, double g, double& maxSpeed) {
    using detail::kAlpha;
    using detail::positivePart;
    using detail::Relaxed;

    const auto l = Relaxed::atEquilibrium(qLeft, g);
    const auto r = Relaxed::atEquilibrium(qRight, g);
    if (l.dry() && r.dry()) {
        maxSpeed = 0.0;
        return Vec2{};
    }

    // Dry land moves with the water beside it.
    const double uL = l.dry() ? r.u() : l.u();
    const double uR = r.dry() ? l.u() : r.u();
    const double dp = r.pi() - l.pi();
    const auto widen = [&](double& a, double push, double impedance) {
        if (impedance > 0.0) {
            a += kAlpha * positivePart(push / impedance + (uL - uR));
        }
    };

    double aL = std::sqrt(g * l.h());
    double aR = std::sqrt(g * r.h());
    if (dp >= 0.0) {
        widen(aL, dp, r.h() * aR);
        widen(aR, -dp, l.h() * aL);
    } else {
        widen(aR, -dp, l.h() * aL);
        widen(aL, dp, r.h() * aR);
    }

    const double zL = l.h() * aL, zR = r.h() * aR;
    const double uStar = (zL * uL + zR * uR - dp) / (zL + zR);
    const std::array<double, 2> outer{uL - aL, uR + aR};
    maxSpeed = std::max(std::abs(outer.front()), std::abs(outer.back()));

    if (uStar >= 0.0) {
        return outer[0] >= 0.0 ? l.physical() : l.behind(-aL, uStar).physical();
    }
    if (outer[1] <= 0.0) {
        return r.physical();
    }
    return r.behind(aR, uStar).physical();
}

}  // namespace swe
