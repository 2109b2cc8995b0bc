#include "core/basis/element.h"

static void clear_element(gpointer data) {
    g_free(((KwExtractedElement *)data)->functions);
    g_free(((KwExtractedElement *)data)->matrix);
}

GArray *kw_extracted_elements_new(void) {
    GArray *elements = g_array_new(false, true, sizeof(KwExtractedElement));
    g_array_set_clear_func(elements, clear_element);
    return elements;
}
