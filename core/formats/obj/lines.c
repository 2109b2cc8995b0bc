#include "core/formats/obj/lines.h"

#include <string.h>

static bool gives_name(const char *line) {
    static const char *const WORDS[] = {"o", "g", "usemtl", "mtllib"};
    for (size_t i = 0; i < G_N_ELEMENTS(WORDS); i++)
        if (strncmp(line, WORDS[i], strlen(WORDS[i])) == 0 &&
            g_ascii_isspace(line[strlen(WORDS[i])]))
            return true;
    return false;
}

// Before the comment and the space that end a line. A name may have a # in it.
static const char *end_of_words(const KwScanner *line) {
    const char *start = line->next;
    const char *end = gives_name(start) ? NULL : memchr(start, '#', line->end - start);
    end = end ? end : line->end;
    while (end > start && g_ascii_isspace(end[-1]))
        end--;
    return end;
}

bool kw_obj_next_statement(KwScanner *file, GString *statement) {
    g_string_truncate(statement, 0);
    for (KwScanner line; kw_scanner_line(file, &line);) {
        if (!kw_scanner_at_end(&line))
            line.end = end_of_words(&line);
        g_string_append_len(statement, line.next, line.end - line.next);
        // A name may end in one: a folder does, and so do letters in East Asian code pages.
        if (line.next == line.end || line.end[-1] != '\\' ||
            (gives_name(line.next) && !g_ascii_isspace(line.end[-2])))
            return true;
        statement->str[statement->len - 1] = ' ';
    }
    return statement->len > 0;
}
