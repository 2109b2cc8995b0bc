// XML as a tree, and text that is safe to put into it.
#pragma once

#include "core/formats/text/scanner.h"

typedef struct KwXml {
    char *name;
    GStrv keys, values;
    GString *text;
    int line;  // where its start tag ends
    int depth; // 1 for the root element
    GPtrArray *children;
    struct KwXml *parent;
} KwXml;

// A nameless node that holds the document's elements. The text is repaired first, and entities of a
// document type are not expanded.
KwXml *kw_xml_parse(const char *text, GError **error);
void kw_xml_free(KwXml *node);

// As KwFormat's `declared_encoding`.
char *kw_xml_declared_encoding(const char *bytes, gsize length);

// NULL where there is none.
const char *kw_xml_attribute(const KwXml *node, const char *key);
const KwXml *kw_xml_child(const KwXml *node, const char *name);

bool kw_xml_integer(const KwXml *node, const char *key, int *value, GError **error);

// The decimals and fractions that are its text. The caller frees the array.
double *kw_xml_numbers(const KwXml *node, const char *what, int *count, GError **error);

// For the value of an attribute. The caller frees it.
char *kw_xml_escape(const char *text);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwXml, kw_xml_free)
