// Jansson takes an allocation for each number and each point. So long lists of numbers are read
// before it sees the text, and are packed into one node each.
#pragma once

#include "core/base/api.h"

#include <jansson.h>

// As json_loads(), but it may decline sound text too. A list is packed if it has many numbers, or
// if it is the value of a key and has many lists of equally many numbers.
json_t *kw_json_load_packed(const char *text, size_t flags);

typedef struct {
    int count;
    int width;          // of its rows; 0 for a list of numbers
    const void *values; // doubles, not aligned; NULL if the list is not packed
} KwJsonPacked;

// To Jansson's own functions, a packed list is a list whose first entry is a number.
KwJsonPacked kw_json_packed(const json_t *list);
