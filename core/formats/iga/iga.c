// Bézier extraction files, and writing their text dialect.
#include "core/base/language.h"
#include "core/formats/iga/read.h"
#include "core/formats/text/printer.h"
#include "core/spline/spline-private.h"

typedef struct {
    GString *nodes, *elements;
    int node_count, element_count;
    bool flat;
} Writer;

// Gives the node of each function. The wrapped functions of a periodic surface share theirs, so
// that an analysis sees it closed.
static int *write_nodes(Writer *writer, const KwSpline *spline) {
    int *nodes = g_new0(int, kw_spline_point_count(spline));
    for (int i = 0; i < kw_spline_point_count(spline); i++) {
        const int first = kw_space_wrap(spline->space, i);
        nodes[i] = first == i ? writer->node_count++ : nodes[first];
        if (first != i)
            continue;
        double point[4];
        point[3] = kw_spline_point(spline, i, point);
        writer->flat &= point[2] == 0;
        g_string_append(writer->nodes, "node ");
        kw_print_line(writer->nodes, point, 4);
    }
    return nodes;
}

static void write_element(Writer *writer, const KwSpace *space, int index, const int *nodes) {
    const KwElement element = kw_space_element(space, index);
    g_autofree int *functions = g_new(int, element.functions);
    g_autofree double *matrix = g_new(double, (size_t)element.functions *element.polynomials);
    kw_space_element_functions(space, index, functions);
    kw_space_extraction(space, index, matrix);
    g_string_append_printf(writer->elements, "belem %d %d %d\n", element.functions,
                           element.degree[0], element.degree[1]);
    for (int a = 0; a < element.functions; a++)
        kw_print_number(writer->elements, nodes[functions[a]],
                        a + 1 < element.functions ? ' ' : '\n');
    kw_print_rows(writer->elements, matrix, element.functions, element.polynomials);
    writer->element_count++;
}

static bool write_iga(const KwModel *model, GString *text, const KwIo *io, GError **error) {
    g_autoptr(GString) nodes = g_string_new(NULL);
    Writer writer = {.nodes = nodes, .elements = text, .flat = true};
    const gssize start = (gssize)text->len;
    bool knots = false;
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwSpline *spline = kw_model_spline(model, i);
        g_autofree int *numbers = write_nodes(&writer, spline);
        for (int e = 0; e < spline->space->elements; e++) {
            if (g_cancellable_set_error_if_cancelled(io->cancellable, error))
                return false;
            write_element(&writer, spline->space, e, numbers);
        }
        knots |= !spline->space->extracted || spline->space->extracted->basis;
    }
    g_autofree char *head =
        g_strdup_printf("type %s\nnodeN %d\nelemN %d\n", writer.flat ? "plane" : "surface",
                        writer.node_count, writer.element_count);
    g_string_insert(text, start, g_string_prepend(nodes, head)->str);
    if (knots)
        kw_warn(io->warnings, "A .iga file holds elements, but no knots; the shape is kept.");
    if (kw_model_count(model) > 1)
        kw_warn(io->warnings, "A .iga file holds one surface; it gets the elements of all %d.",
                kw_model_count(model));
    return true;
}

const KwFormat KW_FORMAT_IGA = {
    .name = N_("Bézier extraction"),
    .extension = "iga",
    .holds = KW_HOLDS_SURFACES | KW_HOLDS_PERIODS | KW_HOLDS_ANY_SPACE,
    .recognises = kw_iga_is_text,
    .read = kw_iga_read_text,
    .recognises_bytes = kw_iga_is_binary,
    .read_bytes = kw_iga_read_binary,
    .write = write_iga,
};
