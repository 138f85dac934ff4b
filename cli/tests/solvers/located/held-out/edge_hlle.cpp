// HLLE flux through an edge of an unstructured mesh.
#include <algorithm>
#include <cmath>

namespace coastal {

struct Conserved {
    double h, hu, hv;
};

namespace {

// A state in the frame of the edge.
struct Local {
    double depth = 0.0, normal = 0.0, tangent = 0.0, celerity = 0.0;

    bool wet() const { return depth > 0.0; }
    double discharge() const { return depth * normal; }
    double thrust() const { return depth * (normal * normal + 0.5 * celerity * celerity); }
};

Local toEdgeFrame(const Conserved& q, double nx, double ny, double g) {
    Local s;
    if (q.h > 0.0) {
        s.depth = q.h;
        s.normal = (q.hu * nx + q.hv * ny) / q.h;
        s.tangent = (q.hv * nx - q.hu * ny) / q.h;
        s.celerity = std::sqrt(g * q.h);
    }
    return s;
}

}  // namespace

Conserved edgeFlux(const Conserved& qLeft, const Conserved& qRight, double nx, double ny, double g) {
    const Local L = toEdgeFrame(qLeft, nx, ny, g);
    const Local R = toEdgeFrame(qRight, nx, ny, g);
    if (!L.wet() && !R.wet()) return {0.0, 0.0, 0.0};

    double slow, fast;
    if (L.wet() && R.wet()) {
        const double wL = std::sqrt(L.depth), wR = std::sqrt(R.depth);
        const double uRoe = (wL * L.normal + wR * R.normal) / (wL + wR);
        const double cRoe = std::sqrt(0.5 * g * (L.depth + R.depth));
        slow = std::min(L.normal - L.celerity, uRoe - cRoe);
        fast = std::max(R.normal + R.celerity, uRoe + cRoe);
    } else if (L.wet()) {
        slow = L.normal - L.celerity;
        fast = L.normal + 2.0 * L.celerity;
    } else {
        slow = R.normal - 2.0 * R.celerity;
        fast = R.normal + R.celerity;
    }

    double mass, along;
    if (slow >= 0.0) {
        mass = L.discharge();
        along = L.thrust();
    } else if (fast <= 0.0) {
        mass = R.discharge();
        along = R.thrust();
    } else {
        const auto blend = [=](double fL, double fR, double jump) {
            return (fast * fL - slow * fR + slow * fast * jump) / (fast - slow);
        };
        mass = blend(L.discharge(), R.discharge(), R.depth - L.depth);
        along = blend(L.thrust(), R.thrust(), R.discharge() - L.discharge());
    }

    // Tangential momentum goes with the water.
    const double across = mass * (mass > 0.0 ? L.tangent : R.tangent);

    return {mass, along * nx - across * ny, along * ny + across * nx};
}

}  // namespace coastal
