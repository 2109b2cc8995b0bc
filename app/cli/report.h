// What knotwork-cli prints: a table for people, or JSON.
#pragma once

#include "app/cli/request.h"
#include "core/edit/fields/creases.h"
#include "core/edit/fit/fit.h"
#include "core/measure/sampled.h"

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

// An error that comes from samples, and so has no bound.
typedef struct {
    int points_before;
    int directions; // of its places
    bool exact;
    KwMethod method;
    KwFieldError error;
    KwCreases creases;
    KwFitReport fit;
    double seconds[2]; // for projecting and for measuring
} KwSampled;

typedef enum {
    KW_SAMPLED_FIELD,   // its error is no length
    KW_SAMPLED_NORMALS, // nor is this one, which has angles and creases too
    KW_SAMPLED_OFFSET,  // a length, with angles and creases
    KW_SAMPLED_FIT,     // a length, with what KwFitReport adds
} KwSampledKind;

// As KW_REPORT_PROJECTIONS, for such errors.
KwReport *kw_report_new_sampled(KwSampledKind kind);
void kw_report_add_sampled(KwReport *report, int index, const KwObject *object,
                           const KwSampled *sampled);

// Of the entries so far: the bound, where there is one.
double kw_report_largest_error(const KwReport *report);

// What follows the objects: further `members` of the JSON, and `lines` under the table.
void kw_report_conclude(KwReport *report, const char *members, const char *lines);

// Both go to standard output, in UTF-8.
bool kw_report_print(const KwReport *report, const KwRequest *request, GError **error);
bool kw_print_text(const char *text, GError **error);

// One line to standard error, under the program's name.
void kw_print_message(const char *format, ...) G_GNUC_PRINTF(1, 2);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwReport, kw_report_free)
