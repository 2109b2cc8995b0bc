// Which cells of a row are the coordinates of its point.
#pragma once

#include "core/base/units.h"
#include "core/formats/points/table.h"

typedef struct {
    const KwTable *table;
    const KwRow *sample; // a row of points
    const KwRow *header; // NULL if none names the coordinates
    GStrv headings;      // one for each column; NULL if all numbers of a row are coordinates
    int dimension;
    int columns[3];
    int places[3]; // the same, if only filled cells count
    int unheaded;  // numbers of the sample that have no heading
    bool spaced;   // white space separates the cells
    bool lined_up; // tabs may be doubled, so that an empty cell means nothing
    const KwUnit *unit;
} KwLayout;

void kw_layout_free(KwLayout *layout);

// The cells of `row` in which its coordinates should be. They may be empty.
void kw_layout_cells(const KwLayout *layout, const KwRow *row, const char *cells[3]);

// The numbers of `row` that have no heading.
int kw_count_unheaded(GStrv headings, const KwRow *row);

// Fails if the row is no point.
bool kw_layout_read(const KwLayout *layout, const KwRow *row, double point[3], GError **error);

// Fails with the reason why the row is no point.
bool kw_layout_refuse(const KwLayout *layout, const KwRow *row, GError **error);

// Whether the row has more cells than the sample, and no headings account for them.
static inline bool kw_layout_has_words(const KwLayout *layout, const KwRow *row) {
    return !layout->headings && row->filled > layout->sample->filled;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwLayout, kw_layout_free)
