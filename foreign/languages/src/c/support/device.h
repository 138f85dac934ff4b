/* Lets CUDA's device functions compile for the host. What only a GPU has is declared and never defined. */
#pragma once
#pragma GCC system_header
#include <math.h>
#include <stdlib.h>

#define __device__
#define __host__
#define __global__
#define __constant__
#define __shared__
#define __forceinline__ inline
#define __launch_bounds__(...)

#define DAMBREAK_VECTORS(T)                                                 \
    struct T##2 { T x, y; };                                                \
    struct T##3 { T x, y, z; };                                             \
    struct T##4 { T x, y, z, w; };                                          \
    inline T##2 make_##T##2(T x, T y) { return {x, y}; }                    \
    inline T##3 make_##T##3(T x, T y, T z) { return {x, y, z}; }            \
    inline T##4 make_##T##4(T x, T y, T z, T w) { return {x, y, z, w}; }
DAMBREAK_VECTORS(float)
DAMBREAK_VECTORS(double)

/* On a device these pass over a NaN, as fmin and fmax do. */
#define DAMBREAK_EXTREMES(A, B, T)                \
    inline T min(A a, B b) { return fmin(a, b); } \
    inline T max(A a, B b) { return fmax(a, b); }
DAMBREAK_EXTREMES(int, int, int)
DAMBREAK_EXTREMES(float, float, float)
DAMBREAK_EXTREMES(float, double, double)
DAMBREAK_EXTREMES(double, float, double)
DAMBREAK_EXTREMES(double, double, double)

struct dim3 { unsigned x, y, z; };
extern const dim3 threadIdx, blockIdx, blockDim, gridDim;
void __syncthreads();
