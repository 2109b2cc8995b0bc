// Fresh memory is mapped page by page as it is first touched, which takes longer than filling it.
#pragma once

#include "core/base/api.h"

// Uninitialised, in huge pages where the system has them. For g_free().
double *kw_new_doubles(size_t count);

// Makes the allocator keep freed memory for the next request, up to some hundred megabytes. This
// affects the whole process, so it is for programs to call, not the library.
void kw_keep_freed_memory(void);
