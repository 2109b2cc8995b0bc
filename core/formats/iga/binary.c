// Reading the binary dialect of .iga: tagged blocks of little-endian numbers.
#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/formats/iga/read.h"

static const char MAGIC[] = "#TSS";
static const char VERSION[] = "0001";
static const char BLOCK_MARK[] = "\nBLOCK:\n";

// In place of a piece's second vector: the first is a whole grid of coefficients.
static const guint32 WHOLE_GRID = 0xFFFFFFFF;

enum {
    WORD = 8,            // bytes of the file's signature, and of each part of a block's frame
    HEAD = 4 * WORD,     // mark, tag, id and length
    FRAME = HEAD + WORD, // with the length again
    // Rows share their vectors, so a small file could ask for huge operators. Bicubic ones have at
    // most one coefficient for each byte.
    COEFFICIENTS_PER_BYTE = 8,
};

typedef enum {
    VECTORS,
    POINTS,
    PIECES, // one for each function of each element
    SHAPES, // one for each element
    TABLES
} Table;

static const struct {
    const char *tag;
    size_t bytes; // of an entry
} LAYOUTS[TABLES] = {{"VECDICT", 8}, {"PT3DW", 32}, {"2DPIECE", 16}, {"SHAPE", 12}};

typedef struct {
    const char *bytes;
    size_t length;
    size_t start[TABLES], count[TABLES]; // a start of 0 where the block is missing
    size_t coefficients;                 // of the operators so far
    size_t mesh[2];                      // the start and the length of its text
    KwSkipped *skipped;
} File;

typedef struct {
    int order[2];
    guint32 vector[2];
    guint32 point;
} Piece;

bool kw_iga_is_binary(const char *bytes, gsize length) {
    return length >= strlen(MAGIC) && memcmp(bytes, MAGIC, strlen(MAGIC)) == 0;
}

static guint64 whole_at(const File *file, size_t at, size_t bytes) {
    guint64 value = 0;
    memcpy(&value, file->bytes + at, bytes);
    return GUINT64_FROM_LE(value);
}

static double real_at(const File *file, size_t at) {
    const guint64 bits = whole_at(file, at, sizeof bits);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static size_t entry_at(const File *file, Table table, size_t index) {
    return file->start[table] + index * LAYOUTS[table].bytes;
}

static void skip_block(const File *file, const char *tag) {
    static const char *const NO_CONTENT[] = {"IGAFILE", "SRFTYPE", "LAYOUT", NULL};
    static const char *const KNOWN[][2] = {{"TSMZ", N_("T-mesh")},
                                           {"EDGES", N_("table of neighbours")},
                                           {"KNOTINT", N_("table of knot intervals")}};
    g_autofree char *unknown = g_strdup_printf(_("block %s"), tag);
    const char *words = unknown;
    for (size_t i = 0; i < G_N_ELEMENTS(KNOWN); i++)
        words = g_str_equal(tag, KNOWN[i][0]) ? _(KNOWN[i][1]) : words;
    if (!g_strv_contains(NO_CONTENT, tag))
        kw_skipped_add(file->skipped, words);
}

static bool note_block(File *file, size_t at, size_t size, GError **error) {
    char tag[WORD] = {0};
    for (int i = 0; i < WORD - 1 && g_ascii_isalnum(file->bytes[at + WORD + i]); i++)
        tag[i] = file->bytes[at + WORD + i];
    for (int table = 0; table < TABLES; table++) {
        if (!g_str_equal(tag, LAYOUTS[table].tag))
            continue;
        if (file->start[table] > 0 || size % LAYOUTS[table].bytes != 0)
            return kw_fail(error, KW_ERROR_SYNTAX, "byte %zu: the block %s %s", at, tag,
                           file->start[table] > 0 ? _("comes twice") : _("ends within an entry"));
        file->start[table] = at + HEAD;
        file->count[table] = size / LAYOUTS[table].bytes;
        return true;
    }
    if (g_str_equal(tag, "TSM"))
        memcpy(file->mesh, (size_t[]){at + HEAD, size}, sizeof file->mesh);
    else
        skip_block(file, tag);
    return true;
}

static bool find_blocks(File *file, GError **error) {
    for (size_t at = WORD, size = 0; at < file->length; at += FRAME + size) {
        const size_t left = file->length - at;
        if (memcmp(file->bytes + at, BLOCK_MARK, MIN(left, WORD)) != 0)
            return kw_fail(error, KW_ERROR_SYNTAX,
                           "byte %zu: no block begins here; the file is damaged, or was "
                           "transferred as text",
                           at);
        if (left < FRAME || whole_at(file, at + HEAD - WORD, WORD) > left - FRAME)
            return kw_fail(error, KW_ERROR_SYNTAX, "byte %zu: the file ends within this block", at);
        size = whole_at(file, at + HEAD - WORD, WORD);
        if (whole_at(file, at + HEAD + size, WORD) != size)
            return kw_fail(error, KW_ERROR_SYNTAX,
                           "byte %zu: the lengths before and after this block differ", at);
        if (!note_block(file, at, size, error))
            return false;
    }
    for (int table = 0; table < TABLES; table++)
        if (file->start[table] == 0)
            return kw_fail(error, KW_ERROR_SYNTAX, "byte %zu: the file ends without a %s block",
                           file->length, LAYOUTS[table].tag);
    return kw_space_check_size((double)file->count[POINTS], error);
}

static Piece piece_at(const File *file, size_t index) {
    const size_t at = entry_at(file, PIECES, index);
    return (Piece){{(int)whole_at(file, at, 2), (int)whole_at(file, at + 2, 2)},
                   {(guint32)whole_at(file, at + 4, 4), (guint32)whole_at(file, at + 8, 4)},
                   (guint32)whole_at(file, at + 12, 4)};
}

static bool check_piece(const File *file, const Piece *piece, GError **error) {
    if (!kw_extracted_check_degree(piece->order[0] - 1, error) ||
        !kw_extracted_check_degree(piece->order[1] - 1, error))
        return false;
    const guint64 first = piece->vector[0];
    const guint64 second = piece->vector[1];
    const guint64 end = second == WHOLE_GRID
                            ? first + piece->order[0] * piece->order[1]
                            : MAX(first + piece->order[0], second + piece->order[1]);
    if (end > file->count[VECTORS])
        return kw_fail(error, KW_ERROR_INVALID, "a function's coefficients lie outside VECDICT");
    return piece->point < file->count[POINTS] ||
           kw_fail(error, KW_ERROR_INVALID, "there is no point %u; PT3DW has %zu, numbered from 0",
                   piece->point, file->count[POINTS]);
}

static double coefficient(const File *file, const Piece *piece, int i, int j) {
    const size_t first = entry_at(file, VECTORS, (size_t)piece->vector[0] + i);
    if (piece->vector[1] == WHOLE_GRID)
        return real_at(file, first + sizeof(double) * piece->order[0] * j);
    return real_at(file, first) *
           real_at(file, entry_at(file, VECTORS, (size_t)piece->vector[1] + j));
}

// Each piece has degrees of its own, which are raised to those of the element.
static void fill_row(const File *file, const Piece *piece, const int degree[2], double *row) {
    double grid[KW_MAX_ORDER * KW_MAX_ORDER];
    KwNet net = {{piece->order[0], piece->order[1], 1}, 1, .borrowed = true, .values = grid};
    for (int k = 0; k < kw_grid_count(net.size); k++)
        grid[k] = coefficient(file, piece, k % piece->order[0], k / piece->order[0]);
    kw_bezier_net_elevate(&net, degree);
    memcpy(row, net.values, kw_net_length(&net) * sizeof *row);
    kw_net_clear(&net);
}

static bool read_element(File *file, size_t first, KwExtractedElement *element, GError **error) {
    element->functions = g_new(int, element->count);
    for (int a = 0; a < element->count; a++) {
        const Piece piece = piece_at(file, first + a);
        if (!check_piece(file, &piece, error)) {
            g_prefix_error(error, _("byte %zu: "), entry_at(file, PIECES, first + a));
            return false;
        }
        element->functions[a] = (int)piece.point;
        for (int d = 0; d < 2; d++)
            element->degree[d] = MAX(element->degree[d], piece.order[d] - 1);
    }
    const size_t columns = (size_t)(element->degree[0] + 1) * (element->degree[1] + 1);
    file->coefficients += columns * element->count;
    if (file->coefficients / COEFFICIENTS_PER_BYTE > file->length)
        return kw_fail(error, KW_ERROR_REFUSED,
                       "byte %zu: the operators have more than %d coefficients for each byte of "
                       "the file",
                       entry_at(file, PIECES, first), COEFFICIENTS_PER_BYTE);
    element->matrix = g_new(double, columns * element->count);
    for (int a = 0; a < element->count; a++) {
        const Piece piece = piece_at(file, first + a);
        fill_row(file, &piece, element->degree, element->matrix + a * columns);
    }
    return true;
}

static bool read_elements(File *file, GArray *elements, GError **error) {
    size_t first = 0;
    for (guint e = 0; e < file->count[SHAPES]; e++) {
        const size_t end = whole_at(file, entry_at(file, SHAPES, e), 4);
        if (end <= first || end > file->count[PIECES] || end - first > KW_MAX_POINTS)
            return kw_fail(error, KW_ERROR_INVALID,
                           "byte %zu: element %u has the pieces from %zu to %zu, of %zu",
                           entry_at(file, SHAPES, e), e, first, end, file->count[PIECES]);
        g_array_append_vals(elements, &(KwExtractedElement){.count = (int)(end - first)}, 1);
        if (!read_element(file, first, &g_array_index(elements, KwExtractedElement, e), error))
            return false;
        first = end;
    }
    return first == file->count[PIECES] ||
           kw_fail(error, KW_ERROR_INVALID, "byte %zu: no element has this piece",
                   entry_at(file, PIECES, first));
}

static GArray *read_nodes(const File *file) {
    GArray *nodes = g_array_new(false, false, sizeof(KwIgaNode));
    for (size_t i = 0; i < file->count[POINTS]; i++) {
        const size_t at = entry_at(file, POINTS, i);
        KwIgaNode node = {.weight = real_at(file, at + 3 * sizeof(double))};
        for (int c = 0; c < 3 && node.weight != 0; c++)
            node.at[c] = real_at(file, at + c * sizeof(double)) / node.weight;
        g_array_append_val(nodes, node);
    }
    return nodes;
}

KwModel *kw_iga_read_binary(const char *bytes, gsize length, const KwIo *io, GError **error) {
    if (length < WORD || memcmp(bytes + strlen(MAGIC), VERSION, strlen(VERSION)) != 0)
        return kw_fail_null(error, KW_ERROR_UNSUPPORTED, "byte %zu: the version is not %s",
                            strlen(MAGIC), VERSION);
    g_autoptr(KwSkipped) skipped = kw_skipped_new();
    g_autoptr(GArray) elements = kw_extracted_elements_new();
    File file = {.bytes = bytes, .length = length, .skipped = skipped};
    if (!find_blocks(&file, error) || !read_elements(&file, elements, error))
        return NULL;
    g_autoptr(GArray) nodes = read_nodes(&file);
    g_autofree char *mesh = file.mesh[0] ? g_strndup(bytes + file.mesh[0], file.mesh[1]) : NULL;
    return kw_iga_finish(nodes, elements, mesh, skipped, io, error);
}
