// Sorting and searching numbers, and joining indices into sets.
#pragma once

static inline int kw_compare(double a, double b) {
    return (a > b) - (a < b);
}

// For g_array_sort() on doubles, or on structs that begin with one.
static inline int kw_ascending(const void *a, const void *b) {
    return kw_compare(*(const double *)a, *(const double *)b);
}

// How many of the ascending `values` are less than `limit`.
static inline int kw_count_below(const double *values, int count, double limit) {
    int low = 0;
    for (int high = count; low < high;) {
        const int middle = (low + high) / 2;
        if (values[middle] < limit)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

// The index that stands for the set of `index`: the one that is its own parent.
static inline int kw_root_of(int *parents, int index) {
    while (parents[index] != index)
        index = parents[index] = parents[parents[index]];
    return index;
}
