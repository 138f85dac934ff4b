// A class template with gravity in its constructor, a constant argument and getters.
#include <algorithm>
#include <cmath>

template <typename T> class Flux {
    T g, f1, f2, speed;
    T momentum(T h, T u) const { return h * u * u + g * h * h / 2; }

public:
    explicit Flux(T gravity) : g(gravity) {}
    void calc(T hl, T ul, T hr, T ur, T factor) {
        const T a = factor * std::max(std::abs(ul) + std::sqrt(g * hl), std::abs(ur) + std::sqrt(g * hr));
        f1 = (hl * ul + hr * ur - a * (hr - hl)) / 2;
        f2 = (momentum(hl, ul) + momentum(hr, ur) - a * (hr * ur - hl * ul)) / 2;
        speed = a;
    }
    T get_f1() const { return f1; }
    T get_f2() const { return f2; }
    T get_speed() const { return speed; }
};
