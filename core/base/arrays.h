// Sorting numbers, and joining indices into sets.
#pragma once

// For g_array_sort() on doubles.
static inline int kw_ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

// The index that stands for the set of `index`: the one that is its own parent.
static inline int kw_root_of(int *parents, int index) {
    while (parents[index] != index)
        index = parents[index] = parents[parents[index]];
    return index;
}
