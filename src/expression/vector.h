/* The widest vector of the instruction set that a kernel is compiled for, in GCC's and Clang's notation. */
#pragma once

#include "expression/lanes.h"

#include <stdint.h>

#if defined(__AVX512F__)
#define SX_VECTOR_BYTES 64
#elif defined(__AVX2__)
#define SX_VECTOR_BYTES 32
#else
#define SX_VECTOR_BYTES 16
#endif
typedef double SxVector __attribute__((vector_size(SX_VECTOR_BYTES), may_alias));

enum { SX_VECTOR_LANES = SX_VECTOR_BYTES / sizeof(double), SX_BLOCK_VECTORS = SX_LANES / SX_VECTOR_LANES };

static inline SxVector *sx_vectors(SxBlock *block)
{
    return (SxVector *)block->at;
}
