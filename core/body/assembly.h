// The tree of placed parts that a CAD file has. Reference counted, and immutable once it is shared.
#pragma once

#include "core/body/joins.h"

// One placing of a part.
typedef struct {
    char *name;            // of the placing, or NULL
    char *part_name;       // or NULL
    int parent;            // an earlier instance, or -1
    int part;              // the first instance of the same part
    bool empty;            // the file had no shape in it or below it
    KwPlacement placement; // in its parent
    KwPlacement world;     // in the model
} KwInstance;

typedef struct {
    GArray *instances;
    char *unread; // what else the file has, in words and with commas; or NULL
} KwAssembly;

KwAssembly *kw_assembly_new(void);
KwAssembly *kw_assembly_ref(const KwAssembly *assembly);
void kw_assembly_unref(KwAssembly *assembly);

// Copies the names, works out `world`, and returns its number. A `part` of -1 is a new one.
int kw_assembly_add(KwAssembly *assembly, KwInstance instance);

static inline int kw_assembly_count(const KwAssembly *assembly) {
    return (int)assembly->instances->len;
}

static inline KwInstance *kw_assembly_at(const KwAssembly *assembly, int index) {
    return &g_array_index(assembly->instances, KwInstance, index);
}

// From the shapes of one instance to those of another of the same part.
KwPlacement kw_assembly_between(const KwAssembly *assembly, int from, int to);

// A solver's file gathers sides into boundaries, and whole patches into subdomains.
typedef struct {
    int side;         // twice its direction, plus 1 at the end of that; -1 for the whole patch
    int number;       // of the boundary or subdomain, from 1
    const char *name; // of that; interned, or NULL
} KwGrouping;

enum {
    KW_MOST_GROUPS = 1000000
};

// What a file says of an object besides its shape and its name. All zero is nothing.
typedef struct {
    KwAssembly *assembly; // or NULL
    int instance;         // in that; -1 outside any part
    int member;           // its number in the part, which is the same in every instance
    const char *layer;    // interned, or NULL
    KwRgba colour;        // its own; its body may have one too
    GArray *groups;       // of KwGrouping, or NULL
    int slits;            // a bit for each side that is a boundary although another lies on it
} KwAttributes;

// NULL outside any part.
static inline const KwInstance *kw_instance_of(const KwAttributes *attributes) {
    return attributes->assembly != NULL && attributes->instance >= 0
               ? kw_assembly_at(attributes->assembly, attributes->instance)
               : NULL;
}

// Only before the attributes are copied. Nothing is added twice.
void kw_attributes_add_group(KwAttributes *attributes, KwGrouping grouping);

KwAttributes kw_attributes_copy(const KwAttributes *attributes);
void kw_attributes_clear(KwAttributes *attributes);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwAssembly, kw_assembly_unref)
