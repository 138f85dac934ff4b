/* The interface between dambreak and a C or C++ Riemann solver.
 *
 * Say once what the solver takes and gives, and define dambreak_solve:
 *
 *     DAMBREAK_SOLVER(DAMBREAK_SPEEDS, 0);
 *
 *     void dambreak_solve(const dambreak_problem *problem, dambreak_answer *answer) { ... }
 *
 * Every output starts as NaN, and only the declared ones are read. Vectors are (h, hu, hv).
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0
 */
#ifndef DAMBREAK_H
#define DAMBREAK_H

#include <stddef.h>
#include <stdint.h>

#define DAMBREAK_ABI 1
#define DAMBREAK_MAX_WAVES 5

/* Features, to be joined with |. With none, the solver writes flux[0] and flux[1]. */
#define DAMBREAK_TRACER 1u       /* reads hv, and writes the third component of every vector */
#define DAMBREAK_BED 2u          /* takes a step in the bed */
#define DAMBREAK_SINGLE 4u       /* computes in single precision */
#define DAMBREAK_SPEEDS 8u       /* writes speeds */
#define DAMBREAK_MAX_SPEED 16u   /* writes max_speed */
#define DAMBREAK_TWO_SIDED 32u   /* writes flux_right too */
#define DAMBREAK_NET_UPDATES 64u /* writes left_going and right_going in place of fluxes */
#define DAMBREAK_F_WAVES 128u    /* its waves are jumps in the flux, not in the state */

typedef struct {
    double h, hu, hv, bed;
} dambreak_state;

typedef struct {
    dambreak_state left, right;
    double gravity;
} dambreak_problem;

typedef struct {
    double speed;
    double jump[3];
} dambreak_wave;

typedef struct {
    double flux[3];        /* at the interface; with DAMBREAK_TWO_SIDED, out of the left cell */
    double flux_right[3];  /* into the right cell */
    double left_going[3];  /* the fluctuation F - f(left) */
    double right_going[3]; /* the fluctuation f(right) - F */
    double speeds[2];      /* the slowest and the fastest */
    double max_speed;      /* the greatest magnitude */
    dambreak_wave waves[DAMBREAK_MAX_WAVES]; /* from left to right */
} dambreak_answer;

typedef struct {
    uint32_t abi, features, waves;
} dambreak_declaration;

#if defined(__GNUC__)
#define DAMBREAK_EXPORT __attribute__((visibility("default")))
#else
#define DAMBREAK_EXPORT
#endif

#ifdef __cplusplus
extern "C" {
#endif

DAMBREAK_EXPORT extern const dambreak_declaration dambreak_solver;
DAMBREAK_EXPORT void dambreak_solve(const dambreak_problem *problem, dambreak_answer *answer);
/* Optional, and called in place of dambreak_solve: count unrelated problems that share one gravity. */
DAMBREAK_EXPORT void dambreak_solve_many(size_t count, const dambreak_problem *problems, dambreak_answer *answers);
/* Optional. If the solver defines it, it is set to the edge's unit normal before each call, and hu and hv
 * are along x and y, in the states and in the answer. */
DAMBREAK_EXPORT extern double dambreak_normal[2];

#ifdef __cplusplus
}
#endif

/* Declares the solver's features, and how many waves it writes. */
#define DAMBREAK_SOLVER(features, waves) \
    const dambreak_declaration dambreak_solver = {DAMBREAK_ABI, (features), (waves)}

#endif
