// A DXF file as records: each begins with group 0, which names its type.
#pragma once

#include "core/formats/text/scanner.h"

typedef struct {
    int code;
    KwScanner value; // points into the text of the file
} KwDxfGroup;

typedef struct {
    char *type;
    int line;
    GArray *groups;
    bool inserted, on_paper; // of a BLOCK, once the model or a layout is found to show it
} KwDxfRecord;

// An array of KwDxfRecord, valid while `text` is. One without a type follows its last.
GArray *kw_dxf_parse(const char *text, GError **error);

// The first group with this code, unescaped, or NULL. The caller frees it.
char *kw_dxf_text(const KwDxfRecord *record, int code);

// Leaves `*value` as it is where there is no such group. A point has the codes `code` + 0, 10, 20.
bool kw_dxf_number(const KwDxfRecord *record, int code, double *value, GError **error);
bool kw_dxf_point(const KwDxfRecord *record, int code, double point[3], GError **error);

// All numbers (`width` 1) or all points (`width` 3) with this code. The caller frees the array.
double *kw_dxf_list(const KwDxfRecord *record, int code, int width, int *count, GError **error);
