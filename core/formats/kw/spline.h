// The members of an object in a .kw file that describe a spline, from "kind" to "fields".
#pragma once

#include "core/formats/text/json.h"
#include "core/spline/spline.h"

KwSpline *kw_native_read_spline(const json_t *object, GError **error);

// Without a comma before or after.
void kw_native_write_spline(GString *text, int indent, const KwSpline *spline);

// These start the next member of a JSON object that has one already.
void kw_native_write_key(GString *text, int indent, const char *key);
void kw_native_write_string(GString *text, int indent, const char *key, const char *value);
