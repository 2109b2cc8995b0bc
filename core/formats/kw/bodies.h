// Instances, bodies and edges in a .kw file, and what each object says of them.
#pragma once

#include "core/document/model-objects.h"
#include "core/formats/text/json.h"

// The numbers in a row of "uses".
enum {
    KW_USE_LOOP,
    KW_USE_EDGE,
    KW_USE_REVERSED,
    KW_USE_TRIM_LOOP,
    KW_USE_TRIM_CURVE,
    KW_USE_NUMBERS,
};

typedef struct KwBodiesWriter KwBodiesWriter;

// `model` must outlive it. Bodies that sewing will find again are left out.
KwBodiesWriter *kw_bodies_writer_new(const KwModel *model);
void kw_bodies_writer_free(KwBodiesWriter *writer);

// Members of an object, and of the file. Each is preceded by a comma.
void kw_bodies_write_object(const KwBodiesWriter *writer, GString *text, int indent,
                            const KwObject *object);
void kw_bodies_write_lists(const KwBodiesWriter *writer, GString *text);
void kw_bodies_write_form(GString *text, int indent, const KwForm *form);

// The joins of the original of a recognised object, which itself has those of its result.
void kw_bodies_write_original(const KwBodiesWriter *writer, GString *text, int indent,
                              const KwObject *object);

typedef struct KwBodiesReader KwBodiesReader;

// Reads the lists of the file.
KwBodiesReader *kw_bodies_reader_new(const json_t *root, GError **error);
void kw_bodies_reader_free(KwBodiesReader *reader);

// `loops` are its trims as the file lists them. `object` has its original, and is not yet shared.
bool kw_bodies_read_object(const KwBodiesReader *reader, const json_t *entry,
                           const GPtrArray *loops, KwObject *object, GError **error);

// Only its joins, if it has any.
bool kw_bodies_read_joins(const KwBodiesReader *reader, const json_t *entry, const GPtrArray *loops,
                          KwObject *object, GError **error);

// A form that the spline does not have, as after another program has moved its points, is dropped.
bool kw_bodies_read_form(const json_t *object, const KwSpline *spline, KwForm *form,
                         GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwBodiesWriter, kw_bodies_writer_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwBodiesReader, kw_bodies_reader_free)
