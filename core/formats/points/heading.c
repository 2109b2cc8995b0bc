#include "core/formats/points/heading.h"

#include <string.h>

// How surely a heading names an axis: "x_error" gives way to "x".
typedef enum {
    NONE,
    LAST_WORD,
    FIRST_WORD,
    ALONE
} Rank;

static int axis_of(char letter) {
    const int axis = g_ascii_tolower(letter) - 'x';
    return axis >= 0 && axis < 3 ? axis : -1;
}

static bool is_side(const char *text) {
    static const char *const SIDES[] = {"u", "l", "up", "low", "upper", "lower", NULL};
    g_autofree char *word = g_ascii_strdown(text, (gssize)strcspn(text, " /(["));
    return g_strv_contains(SIDES, word);
}

static Rank rank_of(const char *heading, int *axis) {
    // A comment mark stays with its heading when a spreadsheet moves the column.
    heading += strspn(heading, "/#");
    const bool paraview =
        g_str_has_prefix(heading, "Points:") || g_str_has_prefix(heading, "Points_");
    if (paraview && heading[7] >= '0' && heading[7] <= '2') {
        *axis = heading[7] - '0';
        return ALONE;
    }
    size_t length = strcspn(heading, "([");
    while (length > 0 && heading[length - 1] == ' ')
        length--;
    *axis = axis_of(heading[0]);
    if (*axis >= 0 && length == 1)
        return ALONE;
    if (*axis >= 0 && (!g_ascii_isalnum(heading[1]) || is_side(heading + 1)))
        return FIRST_WORD;
    *axis = length > 2 && strchr(" ._:", heading[length - 2]) ? axis_of(heading[length - 1]) : -1;
    return *axis >= 0 ? LAST_WORD : NONE;
}

static KwAxes axes_from(char *const *headings, Rank least) {
    KwAxes axes = {.columns = {-1, -1, -1}};
    Rank ranks[3] = {NONE, NONE, NONE};
    bool twice[3] = {false, false, false};
    for (int i = 0; headings[i]; i++) {
        int axis = -1;
        const Rank rank = rank_of(headings[i], &axis);
        if (rank < least || axis < 0 || rank < ranks[axis])
            continue;
        twice[axis] = rank == ranks[axis];
        ranks[axis] = rank;
        axes.columns[axis] = i;
    }
    for (int axis = 3; axis-- > 0;) {
        axes.count += axes.columns[axis] >= 0;
        if (twice[axis])
            axes.repeated = (char)('x' + axis);
    }
    return axes;
}

// The one column that has one of `names`, perhaps with a unit, or -1.
static int column_named(char *const *headings, const char *const *names) {
    int column = -1, count = 0;
    for (int i = 0; headings[i]; i++) {
        const size_t length = strcspn(headings[i], " _.([");
        g_autofree char *word = g_ascii_strdown(headings[i], (gssize)length);
        const char *rest = headings[i] + length + strspn(headings[i] + length, " _.");
        if (g_strv_contains(names, word) && (strchr("([", *rest) || kw_unit_named(rest))) {
            column = i;
            count++;
        }
    }
    return count == 1 ? column : -1;
}

// Beside "x" and "y", a height may be that of something that stands there.
static void add_map_axes(KwAxes *axes, char *const *headings) {
    static const char *const EAST[] = {"easting", "east", NULL};
    static const char *const NORTH[] = {"northing", "north", NULL};
    static const char *const UP[] = {"height", "elevation", "elev", "altitude", NULL};
    int *columns = axes->columns;
    const int east = columns[0] < 0 && columns[1] < 0 ? column_named(headings, EAST) : -1;
    const int north = east >= 0 ? column_named(headings, NORTH) : -1;
    if (north >= 0) {
        columns[0] = east;
        columns[1] = north;
        axes->count += 2;
    }
    if (axes->count != 2 || columns[2] >= 0)
        return;
    columns[2] = column_named(headings, UP + 1);
    if (columns[2] < 0 && north >= 0)
        columns[2] = column_named(headings, UP);
    axes->count += columns[2] >= 0;
}

KwAxes kw_headings_axes(char *const *headings) {
    // Beside "x" and "y", "Normal Z" is no coordinate.
    KwAxes axes = axes_from(headings, FIRST_WORD);
    if (axes.count == 0)
        axes = axes_from(headings, LAST_WORD);
    add_map_axes(&axes, headings);
    return axes;
}

// Whether `words[0]` belongs to the heading `last` before it.
static bool continues(const char *last, char *const *words) {
    const char *open = strpbrk(last, "([");
    if (strchr("([/", words[0][0]) || (open && !strpbrk(open, ")]")))
        return true;
    if (axis_of(last[0]) < 0 || (last[1] && strcmp(last + 1, " in") != 0 && !strchr(last, '/')))
        return false;
    if (g_str_has_suffix(last, "/"))
        return true;
    const char *unit = g_str_equal(words[0], "in") ? words[1] : words[0];
    return unit && axis_of(*unit) < 0 && !strchr(last, '/') && kw_unit_named(unit);
}

GStrv kw_headings_split(const char *text) {
    // Longer than any heading, so that an open bracket does not take in a whole line.
    enum {
        LONGEST = 64
    };
    g_auto(GStrv) words = g_strsplit_set(text, " \t,;|\"", -1);
    GPtrArray *headings = g_ptr_array_new();
    for (char **word = words; *word; word++) {
        if (!**word)
            continue;
        char *last = headings->len > 0 ? headings->pdata[headings->len - 1] : NULL;
        if (last && strlen(last) < LONGEST && continues(last, word)) {
            headings->pdata[headings->len - 1] = g_strjoin(" ", last, *word, NULL);
            g_free(last);
        } else {
            g_ptr_array_add(headings, g_strdup(*word));
        }
    }
    g_ptr_array_add(headings, NULL);
    return (GStrv)g_ptr_array_free(headings, false);
}

bool kw_heading_suggests(const char *heading, int axis) {
    static const char *const NAMES[] = {"east(ing)?|station", "north(ing)?|span|width",
                                        "h|height|elev(ation)?|alt(itude)?|depth|level|höhe"};
    const char letter = (char)('x' + axis);
    // The letter is a word, or ends or begins one as in "posX" and "zcoord". With "and", the
    // headings are a phrase, whose words have nothing to do with the columns.
    g_autofree char *pattern = g_strdup_printf(
        "(?<![a-z])(%s|and|vs|(pos|coord|p)?%c(pos|coord[a-z]*|val[a-z]*|axis|mm)?)(?![a-z])|"
        "(?-i:[a-z]{2}%c)(?![a-z])",
        NAMES[axis], letter, g_ascii_toupper(letter));
    return g_regex_match_simple(pattern, heading, G_REGEX_CASELESS, 0);
}

const KwUnit *kw_heading_unit(const char *heading, bool *foreign) {
    const char *open = strpbrk(heading, "([");
    if (open) {
        g_autofree char *inside = g_strstrip(g_strndup(open + 1, strcspn(open + 1, ")]")));
        const KwUnit *unit = kw_unit_named(inside);
        *foreign |= !unit;
        return unit;
    }
    const char *word = heading + strlen(heading);
    while (word > heading && !strchr(" _/,", word[-1]))
        word--;
    return *word && axis_of(*word) < 0 ? kw_unit_named(word) : NULL;
}
