/* Rusanov with an upwinded tracer, in declared single precision; g is 9.80665; depths are floored at 1e-5 in divisions. */
#include <dambreak.h>
#include <math.h>

typedef float real;

DAMBREAK_SOLVER(DAMBREAK_SINGLE | DAMBREAK_TRACER | DAMBREAK_MAX_SPEED, 0);

static const real kGravity = 9.80665f;
static const real kDepthFloor = 1e-5f;

void dambreak_solve(const dambreak_problem *input, dambreak_answer *output) {
    const real depthA = (real)input->left.h, depthB = (real)input->right.h;
    const real flowA = (real)input->left.hu, flowB = (real)input->right.hu;
    const real inverseA = 1 / fmaxf(depthA, kDepthFloor), inverseB = 1 / fmaxf(depthB, kDepthFloor);
    const real velocityA = flowA * inverseA, velocityB = flowB * inverseB;
    const real speed = fmaxf(fabsf(velocityA) + sqrtf(kGravity * depthA), fabsf(velocityB) + sqrtf(kGravity * depthB));

    const real mass = ((flowA + flowB) - speed * (depthB - depthA)) / 2;
    const real thrust = kGravity * (depthA * depthA + depthB * depthB) / 2;
    output->flux[0] = mass;
    output->flux[1] = ((flowA * velocityA + flowB * velocityB) + thrust - speed * (flowB - flowA)) / 2;
    output->flux[2] = fmaxf(mass, 0) * ((real)input->left.hv * inverseA) + fminf(mass, 0) * ((real)input->right.hv * inverseB);
    output->max_speed = speed;
}
