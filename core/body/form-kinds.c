// What is known of each kind of form without any geometry, which is all that the command line
// links.
#include "core/body/form.h"

static const struct {
    const char *name;
    int directions, sizes;
} KINDS[KW_FORMS] = {
    {"spline", 0, 0}, {"line", 1, 0},      {"circle", 1, 1},     {"ellipse", 1, 2},
    {"plane", 2, 0},  {"cylinder", 2, 1},  {"cone", 2, 2},       {"sphere", 2, 1},
    {"torus", 2, 2},  {"extrusion", 2, 0}, {"revolution", 2, 0},
};

const char *kw_form_name(KwFormKind kind) {
    return KINDS[kind].name;
}

int kw_form_size_count(KwFormKind kind) {
    return KINDS[kind].sizes;
}

int kw_form_directions(KwFormKind kind) {
    return KINDS[kind].directions;
}
