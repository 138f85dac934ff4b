// Wraps an existing net-updates function that works in single precision, over a bed, with its gravity
// built in. Try, in this folder: dambreak check net-updates
#include <dambreak.h>

#include <algorithm>
#include <cmath>

// The code under test, which would usually be in a header: an f-wave solver at Davis's speeds.
namespace model {
struct Updates {
    float left[2] = {0, 0}, right[2] = {0, 0}, max_speed = 0;
};

Updates net_updates(float h_l, float h_r, float hu_l, float hu_r, float b_l, float b_r) {
    const float g = 9.81f, u_l = hu_l / h_l, u_r = hu_r / h_r;
    const float c_l = std::sqrt(g * h_l), c_r = std::sqrt(g * h_r);
    const float s[2] = {std::min(u_l - c_l, u_r - c_r), std::max(u_l + c_l, u_r + c_r)};
    const float mass = hu_r - hu_l;
    const float momentum = hu_r * u_r - hu_l * u_l + g * (h_l + h_r) / 2 * ((h_r - h_l) + (b_r - b_l));
    const float beta[2] = {(s[1] * mass - momentum) / (s[1] - s[0]), (momentum - s[0] * mass) / (s[1] - s[0])};
    Updates updates;
    for (int k = 0; k < 2; k++) {
        const float to_left = s[k] < 0 ? 1 : s[k] > 0 ? 0 : 0.5f;
        const float wave[2] = {beta[k], beta[k] * s[k]};
        for (int m = 0; m < 2; m++) {
            updates.left[m] += to_left * wave[m];
            updates.right[m] += (1 - to_left) * wave[m];
        }
    }
    updates.max_speed = std::max(-s[0], s[1]);
    return updates;
}
}  // namespace model

DAMBREAK_SOLVER(DAMBREAK_NET_UPDATES | DAMBREAK_MAX_SPEED | DAMBREAK_BED | DAMBREAK_SINGLE, 0);

void dambreak_solve(const dambreak_problem *p, dambreak_answer *answer) {
    const auto updates = model::net_updates(p->left.h, p->right.h, p->left.hu, p->right.hu, p->left.bed, p->right.bed);
    std::copy_n(updates.left, 2, answer->left_going);
    std::copy_n(updates.right, 2, answer->right_going);
    answer->max_speed = updates.max_speed;
}
