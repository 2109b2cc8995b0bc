// What a report says of bodies.
#pragma once

#include "app/cli/request.h"

// The member "bodies", preceded by a comma.
void kw_bodies_append_json(GString *json, const KwRequest *request);

// Whether any has several objects, so that people should be told of them.
bool kw_bodies_are_told(const KwRequest *request);

// A line for each. After steps, the totals follow, and why objects have stayed as they were.
void kw_bodies_append_table(GString *text, const KwRequest *request);
void kw_bodies_append_edited(GString *text, const KwRequest *request);

// As in the JSON, such as "gap".
const char *kw_restraint_name(KwRestraint restraint);

// Whether any of their edges is a spline of its own.
bool kw_bodies_have_curves(const KwReport *report);

// The member “form” of an entry that has become analytic, and a sentence about all such.
void kw_form_append_json(GString *json, const KwReport *report, int entry);
void kw_forms_append(GString *text, const KwReport *report);
