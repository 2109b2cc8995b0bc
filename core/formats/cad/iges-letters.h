// IGES counts columns and the lengths of strings in bytes, in no stated encoding, and an editor
// that saves it as UTF-8 widens its letters. So each letter beyond ASCII goes through the converter
// as a code of one byte a column, and names are spelled out again afterwards.
#pragma once

#include "core/formats/format.h"

enum {
    KW_IGES_COLUMNS = 80
};

// `letters` is a list of strings that frees them, and empty at first. The line, of one or more
// records, is changed in place.
void kw_iges_code_letters(GString *line, GPtrArray *letters);

// Of objects, layers, bodies and parts, in a model that nothing else shares yet.
void kw_iges_spell_names(KwModel *model, const GPtrArray *letters, GPtrArray *warnings);
