// What knotwork-cli prints: a table for people, or JSON.
#pragma once

#include "core/document/object.h"

typedef struct KwReport KwReport;

// Each level says what the one before says, and more.
typedef enum {
    KW_REPORT_SPACES,
    KW_REPORT_ERRORS,
    KW_REPORT_PROJECTIONS,
} KwReportLevel;

KwReport *kw_report_new(KwReportLevel level);
void kw_report_free(KwReport *report);
void kw_report_add(KwReport *report, int index, const KwObject *object);

// What follows the objects: further `members` of the JSON, and `lines` under the table.
void kw_report_conclude(KwReport *report, const char *members, const char *lines);

// To standard output, in UTF-8.
bool kw_report_print(const KwReport *report, bool json, GError **error);

// One line to standard error, under the program's name.
void kw_print_message(const char *format, ...) G_GNUC_PRINTF(1, 2);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwReport, kw_report_free)
