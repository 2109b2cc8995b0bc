// Filling a report.
#pragma once

#include "core/operations/report.h"

// Takes away all figures, or the warnings too.
void kw_report_clear(KwReport *report, bool warnings);

// Returns the number of the new entry.
int kw_report_add(KwReport *report);

// Takes `name`. Returns the report of the bodies, and sets `entry` to the new one in that.
KwReport *kw_report_add_body(KwReport *report, char *name, int *entry);

// An entry's max and bound count towards those of the whole, and so do a body's gap and angle.
void kw_report_set(KwReport *report, int entry, KwFigure figure, double value);
void kw_report_set_all(KwReport *report, int entry, KwFigure figure, const double *values,
                       int count);

void kw_report_warn(KwReport *report, const char *format, ...) G_GNUC_PRINTF(2, 3);
