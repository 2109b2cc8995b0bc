// A model as the products of a CAD file: each part once, with the placings of the parts in it.
#pragma once

#include "core/document/bodies.h"

typedef struct KwProduct KwProduct;

typedef struct {
    const KwProduct *product;
    const char *name; // or NULL
    KwPlacement placement;
} KwPlacing;

struct KwProduct {
    int number;       // among all products, where it comes after those that it places
    char *name;       // or NULL
    KwPlacement into; // from the model to its own coordinates
    GArray *placings;
    GPtrArray *breps; // its bodies of surfaces
    GArray *curves;   // of int: the indices of its curves in the model
    bool loose;       // it stands for one body or curve outside any part
};

// One instance of a product, with its own objects.
typedef struct KwOccurrence KwOccurrence;
struct KwOccurrence {
    KwProduct *product;
    GArray *objects; // of int, ascending. In all its instances, they correspond in order.
    GPtrArray *children;
};

typedef struct {
    GPtrArray *products;
    GPtrArray *roots; // KwOccurrence, by their first objects
    KwAssembly *assembly;
    GPtrArray *breps, *occurrences;
} KwProducts;

// `model` is sewn and finished, and must outlive them. Instances that are no longer alike become
// products of their own, and so do those that are mirrored or scaled.
KwProducts kw_products_of(const KwModel *model);
void kw_products_clear(KwProducts *products);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwProducts, kw_products_clear)
