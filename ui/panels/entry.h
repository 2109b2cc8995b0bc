// An entry for a length in the unit of an editor's model, or for a plain number.
#pragma once

#include "ui/editor.h"

#include <gtk/gtk.h>

#define KW_TYPE_NUMBER_ENTRY (kw_number_entry_get_type())
G_DECLARE_FINAL_TYPE(KwNumberEntry, kw_number_entry, KW, NUMBER_ENTRY, GtkEntry)

typedef enum {
    KW_ENTRY_NUMBER,
    KW_ENTRY_COORDINATE, // any length; it is shown bare, under a heading that names the unit
    KW_ENTRY_SIZE,       // a positive length, shown with its unit
    KW_ENTRY_ANGLE,      // a positive number of degrees, which may have their sign
} KwEntryKind;

KwNumberEntry *kw_number_entry_new(KwEntryKind kind);

void kw_number_entry_show(KwNumberEntry *self, KwEditor *editor, double value);

// What was typed, or with all its digits what was shown; 0 if there has been neither. Otherwise it
// marks the entry, tells the user why, and returns false.
bool kw_number_entry_read(KwNumberEntry *self, KwEditor *editor, double *value);
