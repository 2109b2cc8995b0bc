#define _DEFAULT_SOURCE // for madvise()

#include "core/base/memory.h"

#include <stdint.h>
#include <sys/mman.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

double *kw_new_doubles(size_t count) {
    double *values = g_new(double, count);
#ifdef MADV_HUGEPAGE
    const size_t page = (size_t)2 << 20;
    const size_t bytes = count * sizeof *values;
    const size_t skipped = -(uintptr_t)values % page;
    if (bytes >= 2 * page)
        (void)madvise((char *)values + skipped, (bytes - skipped) / page * page, MADV_HUGEPAGE);
#endif
    return values;
}

void kw_keep_freed_memory(void) {
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 32 << 20); // the most that it takes
    mallopt(M_TRIM_THRESHOLD, 128 << 20);
    mallopt(M_TOP_PAD, 4 << 20);
#endif
}
