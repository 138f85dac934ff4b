// A sound flux that leaves its results in members, and takes records with no default constructor.
#include <cmath>
struct Sides { Sides(double l, double r) : L(l), R(r) {} double L, R; };
class Base { protected: double f1, f2; public: double mass() const { return f1; } };
class Rusanov : public Base {
  double half_g, g;
public:
  explicit Rusanov(double gravity) : half_g(gravity/2), g(gravity) {}
  void solve(const Sides &h, const Sides &u) {
    double a = std::fmax(std::fabs(u.L) + std::sqrt(g*h.L), std::fabs(u.R) + std::sqrt(g*h.R));
    f1 = (h.L*u.L + h.R*u.R - a*(h.R - h.L))/2;
    f2 = (h.L*u.L*u.L + h.R*u.R*u.R + half_g*(h.L*h.L + h.R*h.R) - a*(h.R*u.R - h.L*u.L))/2;
  }
};
