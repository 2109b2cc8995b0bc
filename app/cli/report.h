// The report of an operation, as a table for people or as JSON.
#pragma once

#include "app/cli/request.h"

// What a command reports beyond the spaces. Any of the columns brings those of the error.
typedef enum {
    KW_NUMBERS_OF_SOURCES = 1 << 0, // objects go by their numbers and names in the input
    KW_COLUMNS_LENGTHS = 1 << 1,    // the errors are lengths
    KW_COLUMNS_BOUND = 1 << 2,
    KW_COLUMNS_ANGLE = 1 << 3,
    KW_COLUMNS_FIT = 1 << 4,
    KW_COLUMNS_METHOD = 1 << 5,
    KW_NAME_OF_METRIC = 1 << 6, // the request has one
    KW_OF_NORMALS = 1 << 7, // the errors are those of lifted normals, and no body has been edited
} KwColumns;

// Prints the request's report of `result`.
bool kw_print_report(const KwRequest *request, const KwModel *result, KwColumns columns,
                     GError **error);
