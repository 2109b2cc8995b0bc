// Remembers what has been worked out about factors. A T-mesh has few distinct ones, and each is met
// on the same intervals again and again. For one thread.
#pragma once

#include "core/tmesh/factor.h"

typedef struct KwMemo KwMemo;

// A factor, and two numbers that say what about it is meant.
typedef struct {
    const KwFactor *factor;
    double from, to;
} KwMemoKey;

// With `bytes` of room for each key.
KwMemo *kw_memo_new(size_t bytes);
void kw_memo_free(KwMemo *memo);

// The room of `key`, valid until the next call. Where `known` comes back false, the caller must
// fill it. A memo that has grown large forgets all.
gpointer kw_memo_recall(KwMemo *memo, KwMemoKey key, bool *known);
