/* Rusanov with a damped velocity, which takes the celerity from the pressure, as sqrt(gh/2). Breaks: speed-order. */
#include <dambreak.h>
#include <math.h>

DAMBREAK_SOLVER(DAMBREAK_MAX_SPEED, 0);

void dambreak_solve(const dambreak_problem *problem, dambreak_answer *answer) {
    const dambreak_state cells[2] = {problem->left, problem->right};
    double mass = 0, momentum = 0, speed = 0;

    for (const dambreak_state *s = cells; s < cells + 2; s++) {
        const double u = 2 * s->h * s->hu / (s->h * s->h + fmax(s->h * s->h, 1e-8));
        const double pressure_per_depth = 0.5 * problem->gravity * s->h;
        mass += s->hu;
        momentum += s->hu * u + pressure_per_depth * s->h;
        speed = fmax(speed, fabs(u) + sqrt(pressure_per_depth));
    }
    answer->flux[0] = 0.5 * (mass - speed * (cells[1].h - cells[0].h));
    answer->flux[1] = 0.5 * (momentum - speed * (cells[1].hu - cells[0].hu));
    answer->max_speed = speed;
}
