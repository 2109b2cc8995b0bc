// Runs knotwork-converter, the program that holds Open CASCADE:
//
//     knotwork-converter read iges|step FILE
//     knotwork-converter write iges FILE
//
// It prints .kw for the CAD file that it reads, or a CAD file for the .kw that it writes.
// Names in STEP are percent-encoded UTF-8 for it, and those in IGES are Latin-1.
#pragma once

#include "core/formats/format.h"

// How its lines on standard error begin. After an error it exits with status 1.
#define KW_CONVERTER_WARNING "warning: "
#define KW_CONVERTER_ERROR "error: "

// `kind` is "iges" or "step". Cancelling ends the program.
KwModel *kw_converter_read(const char *kind, const char *text, const KwIo *io, GError **error);
bool kw_converter_write(const char *kind, const KwModel *model, GString *text, const KwIo *io,
                        GError **error);

#define KW_CONVERTER_HOLDS                                                                         \
    (KW_HOLDS_ANY_KIND | KW_HOLDS_NAMES | KW_HOLDS_UNITS | KW_HOLDS_TRIMS | KW_HOLDS_DESIGN)
