// Arithmetic on several numbers at once.
#pragma once

#include "core/base/api.h"

// Compiles a function once more for AVX2 and AVX-512, and picks at run time. No sum is reordered
// and no multiplication fused, so all versions give the same bits.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__)
#define KW_VECTORISED __attribute__((target_clones("default", "avx2", "avx512f")))
#else
#define KW_VECTORISED
#endif

// For the body of a loop in such a function. Its constant arguments give loops without counters.
#define KW_KERNEL G_ALWAYS_INLINE static inline
#define KW_UNROLLED _Pragma("GCC unroll 8")

// Four numbers in one register, such as a point and its weight. A pointer to doubles may be cast to
// a pointer to this.
typedef double KwQuad __attribute__((vector_size(32), aligned(8), may_alias));

enum {
    KW_QUAD = 4
};
