// HLLE flux over uneven terrain, balanced by hydrostatic reconstruction.
#include <algorithm>
#include <cmath>

namespace terrain {

struct Cell {
    double h;
    double hu;
    double z;
};

struct Flux {
    double mass;
    double momentum;
};

namespace {

constexpr double kDryDepth = 1e-8;

struct Trace {
    double depth = 0.0;
    double speed = 0.0;

    bool dry() const { return depth == 0.0; }
    double discharge() const { return depth * speed; }
    double thrust(double g) const { return depth * speed * speed + 0.5 * g * depth * depth; }
};

// The part of a cell's water that stands above the sill.
Trace above(const Cell& cell, double sill) {
    Trace trace;
    if (cell.h < kDryDepth) {
        return trace;
    }
    trace.depth = std::max(0.0, cell.h - (sill - cell.z));
    trace.speed = cell.hu / cell.h;
    return trace;
}

struct Face {
    Trace a;
    Trace b;

    Flux einfeldt(double g) const;
};

Flux Face::einfeldt(double g) const {
    if (a.dry() && b.dry()) {
        return {0.0, 0.0};
    }
    const double ca = std::sqrt(g * a.depth);
    const double cb = std::sqrt(g * b.depth);
    double slow, fast;
    if (a.dry()) {
        slow = b.speed - 2.0 * cb;
        fast = b.speed + cb;
    } else if (b.dry()) {
        slow = a.speed - ca;
        fast = a.speed + 2.0 * ca;
    } else {
        const double uRoe = (ca * a.speed + cb * b.speed) / (ca + cb);
        const double cRoe = std::sqrt(0.5 * (ca * ca + cb * cb));
        slow = std::min(a.speed - ca, uRoe - cRoe);
        fast = std::max(b.speed + cb, uRoe + cRoe);
    }
    if (slow >= 0.0) {
        return {a.discharge(), a.thrust(g)};
    }
    if (fast <= 0.0) {
        return {b.discharge(), b.thrust(g)};
    }
    const double wa = fast / (fast - slow);
    const double wb = -slow / (fast - slow);
    const double viscosity = fast * wb;
    Flux f;
    f.mass = wa * a.discharge() + wb * b.discharge() - viscosity * (b.depth - a.depth);
    f.momentum = wa * a.thrust(g) + wb * b.thrust(g) - viscosity * (b.discharge() - a.discharge());
    return f;
}

}  // namespace

void faceFlux(const Cell& left, const Cell& right, double g, Flux& fluxLeft, Flux& fluxRight) {
    const double sill = std::max(left.z, right.z);
    const Trace a = above(left, sill);
    const Trace b = above(right, sill);
    fluxLeft = Face{a, b}.einfeldt(g);
    fluxRight = fluxLeft;
    // The step pushes back on the water in the lower cell.
    if (left.z < right.z) {
        fluxLeft.momentum += 0.5 * g * (left.h * left.h - a.depth * a.depth);
    } else if (right.z < left.z) {
        fluxRight.momentum += 0.5 * g * (right.h * right.h - b.depth * b.depth);
    }
}

}  // namespace terrain
