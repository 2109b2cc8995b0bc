#include "core/tmesh/memo.h"

#include <string.h>

enum {
    FIRST_SLOTS = 128,
    MOST_SLOTS = 1 << 16,
};

typedef struct {
    KwMemoKey key; // without a factor if the slot is empty
    size_t entry;
} Slot;

// An open hash table that is at most half full.
struct KwMemo {
    size_t bytes;
    size_t slot_count, entry_count;
    Slot *slots;
    char *entries;
};

static Slot *find_slot(const KwMemo *memo, KwMemoKey key) {
    guint64 bits = 0;
    memcpy(&bits, &key.from, sizeof bits);
    const guint64 hash =
        ((bits ^ bits >> 29) * 0xBF58476D1CE4E5B9U + key.factor->number) * 0x9E3779B97F4A7C15U;
    for (size_t i = hash >> 40;; i++) {
        Slot *slot = &memo->slots[i & (memo->slot_count - 1)];
        if (!slot->key.factor || (slot->key.factor == key.factor && slot->key.from == key.from &&
                                  slot->key.to == key.to))
            return slot;
    }
}

static void resize(KwMemo *memo, size_t slot_count) {
    g_autofree Slot *old = memo->slots;
    const size_t kept = slot_count > memo->slot_count ? memo->slot_count : 0;
    memo->slots = g_new0(Slot, slot_count);
    memo->slot_count = slot_count;
    memo->entries = g_realloc_n(memo->entries, slot_count / 2, memo->bytes);
    memo->entry_count = kept > 0 ? memo->entry_count : 0;
    for (size_t i = 0; i < kept; i++)
        if (old[i].key.factor)
            *find_slot(memo, old[i].key) = old[i];
}

KwMemo *kw_memo_new(size_t bytes) {
    KwMemo *memo = g_new0(KwMemo, 1);
    memo->bytes = bytes;
    resize(memo, FIRST_SLOTS);
    return memo;
}

void kw_memo_free(KwMemo *memo) {
    g_free(memo->slots);
    g_free(memo->entries);
    g_free(memo);
}

gpointer kw_memo_recall(KwMemo *memo, KwMemoKey key, bool *known) {
    Slot *slot = find_slot(memo, key);
    *known = slot->key.factor != NULL;
    if (!*known && 2 * memo->entry_count == memo->slot_count) {
        resize(memo, MIN(2 * memo->slot_count, MOST_SLOTS));
        slot = find_slot(memo, key);
    }
    if (!*known)
        *slot = (Slot){key, memo->entry_count++};
    return memo->entries + slot->entry * memo->bytes;
}
