// What a file format provides. The table of all of them is in formats.c.
#pragma once

#include "core/document/model-objects.h"

// What a format can hold. Saving refuses an object of another kind, and warns of other losses.
typedef enum {
    KW_HOLDS_CURVES = 1 << 0,
    KW_HOLDS_SURFACES = 1 << 1,
    KW_HOLDS_VOLUMES = 1 << 2,
    KW_HOLDS_MIXTURES = 1 << 3, // of those three in one file
    KW_HOLDS_NAMES = 1 << 4,
    KW_HOLDS_UNITS = 1 << 5,
    KW_HOLDS_FIELDS = 1 << 6,
    KW_HOLDS_TRIMS = 1 << 7,
    KW_HOLDS_ISLANDS = 1 << 8, // trims with several outer loops
    KW_HOLDS_PERIODS = 1 << 9,
    KW_HOLDS_ERRORS = 1 << 10,    // of unfinished edits
    KW_HOLDS_ANY_SPACE = 1 << 11, // else T-splines and extracted surfaces are converted for it
    KW_HOLDS_SOLIDS = 1 << 12,    // that a file has stated
    KW_HOLDS_FORMS = 1 << 13,
    KW_HOLDS_PARTS = 1 << 14,
    KW_HOLDS_LAYERS = 1 << 15,
    KW_HOLDS_COLOURS = 1 << 16,
    KW_HOLDS_BOUNDARIES = 1 << 17, // with names or numbers
    KW_HOLDS_SUBDOMAINS = 1 << 18,
    KW_HOLDS_DESIGN =
        KW_HOLDS_SOLIDS | KW_HOLDS_FORMS | KW_HOLDS_PARTS | KW_HOLDS_LAYERS | KW_HOLDS_COLOURS,
    KW_HOLDS_ANY_KIND = KW_HOLDS_CURVES | KW_HOLDS_SURFACES | KW_HOLDS_VOLUMES | KW_HOLDS_MIXTURES,
} KwHolds;

// What goes with one reading or writing. Any of it may be zero.
typedef struct {
    GPtrArray *warnings;
    GCancellable *cancellable;
    double mesh_tolerance; // how far facets may lie from the shape, in model units
    bool mesh_as_usual;    // they also lie no further than without that tolerance
} KwIo;

typedef struct {
    const char *name;
    const char *extension;       // in lower case, without the first dot
    const char *other_extension; // or NULL
    bool complete;               // it holds everything that a model can, whatever `holds` says
    bool mesh;                   // it is written from samples
    KwHolds holds;

    // Any of these may be NULL. Text is UTF-8 with LF line ends; `recognises` gets it from its
    // first word on. A file whose bytes are recognised is never decoded as text.
    bool (*recognises)(const char *text);
    KwModel *(*read)(const char *text, const KwIo *io, GError **error);
    bool (*recognises_bytes)(const char *bytes, gsize length);
    KwModel *(*read_bytes)(const char *bytes, gsize length, const KwIo *io, GError **error);
    // The encoding that a file declares, as a name for iconv that the caller frees. NULL if it
    // declares none, or is of another format: every format is asked, before any is recognised.
    // The bytes are raw and end in a NUL. The answer is ignored for a file in UTF-16 or UTF-32 or
    // with a byte-order mark, and where iconv does not know it.
    char *(*declared_encoding)(const char *bytes, gsize length);
    // Appends text or bytes. The model is within `holds`, and not empty unless `complete`.
    bool (*write)(const KwModel *model, GString *text, const KwIo *io, GError **error);
} KwFormat;

extern const KwFormat KW_FORMAT_KW, KW_FORMAT_G2, KW_FORMAT_IGES, KW_FORMAT_STEP, KW_FORMAT_GISMO,
    KW_FORMAT_GEOMDL, KW_FORMAT_GEOPDES, KW_FORMAT_OBJ, KW_FORMAT_DXF, KW_FORMAT_IGA, KW_FORMAT_TSM,
    KW_FORMAT_STL, KW_FORMAT_OBJ_MESH, KW_FORMAT_VTU;

static inline bool kw_format_reads(const KwFormat *format) {
    return format->read != NULL || format->read_bytes != NULL;
}

static inline bool kw_format_writes(const KwFormat *format) {
    return format->write != NULL;
}

// Adds a warning unless the list is NULL, has it already, or is very long. The format is
// translated.
void kw_warn(GPtrArray *warnings, const char *format, ...) G_GNUC_PRINTF(2, 3);
