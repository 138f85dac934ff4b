// A method that gives net updates through references.
#include <algorithm>
#include <cmath>

class Rusanov {
    const double g = 9.81;
    double momentum(double h, double u) const { return h * u * u + g * h * h / 2; }

public:
    void computeNetUpdates(const double &i_hLeft, const double &i_hRight, const double &i_huLeft, const double &i_huRight,
                           double &o_hUpdateLeft, double &o_hUpdateRight, double &o_huUpdateLeft, double &o_huUpdateRight,
                           double &o_maxWaveSpeed) {
        const double ul = i_hLeft > 0 ? i_huLeft / i_hLeft : 0, ur = i_hRight > 0 ? i_huRight / i_hRight : 0;
        const double a = std::max(std::abs(ul) + std::sqrt(g * i_hLeft), std::abs(ur) + std::sqrt(g * i_hRight));
        const double fl = momentum(i_hLeft, ul), fr = momentum(i_hRight, ur);
        const double mass = (i_huLeft + i_huRight - a * (i_hRight - i_hLeft)) / 2;
        const double push = (fl + fr - a * (i_huRight - i_huLeft)) / 2;
        o_hUpdateLeft = mass - i_huLeft;
        o_hUpdateRight = i_huRight - mass;
        o_huUpdateLeft = push - fl;
        o_huUpdateRight = fr - push;
        o_maxWaveSpeed = a;
    }
};
