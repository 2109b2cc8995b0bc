// knotwork-cli: the core without a display.
#include "app/cli/commands.h"
#include "app/cli/print.h"
#include "app/cli/settings.h"
#include "app/cli/study.h"
#include "core/base/fail.h"
#include "core/base/memory.h"

#include <locale.h>
#include <string.h>

enum {
    EXIT_DONE,
    EXIT_REFUSED,
    EXIT_USAGE
};

typedef struct {
    const char *name, *usage, *summary;
    guint least, most; // arguments
    bool projects;     // it needs -o, and takes --method and --boundary
    bool (*run)(KwRequest *request, GError **error);
} Command;

static const Command COMMANDS[] = {
    {"info", "FILE", "list the objects", 1, 1, false, kw_command_select},
    {"convert", "IN OUT", "write in the format of OUT's extension", 2, 2, false, kw_command_select},
    {"apply", "IN -o OUT STEP...", "project onto the space after the steps", 2, G_MAXUINT, true,
     kw_command_apply},
    {"compare", "A B [--metric parameter|shape]", "measure between objects, in order", 2, 2, false,
     kw_command_compare},
    {"simplify",
     "IN -o OUT --tolerance T [--metric parameter|shape] [--keep-splines] [--gap G] "
     "[--angle DEGREES] [--tspline]",
     "find the fewest control points within T", 1, 1, true, kw_command_simplify},
    {"normals", "IN -o OUT [--flip] [--averaging WEIGHTS]", "lift the normals, as the field normal",
     1, 1, true, kw_command_normals},
    {"offset",
     "IN -o OUT --distance D [--tolerance T] [--corners round|mitre] [--averaging WEIGHTS]",
     "move along the lifted normals", 1, 1, true, kw_command_offset},
    {"thicken",
     "IN -o OUT --thickness T [--side both|front|back] [--tolerance T] [--averaging WEIGHTS]",
     "make a closed shell", 1, 1, true, kw_command_thicken},
    {"project", "IN -o OUT --name NAME --function EXPR [--averaging WEIGHTS]",
     "store a formula as a field", 1, 1, true, kw_command_project},
    {"transfer", "FROM ONTO -o OUT --name NAME [--averaging WEIGHTS]",
     "carry a field from one planar patch to others", 2, 2, true, kw_command_transfer},
    {"fit", "POINTS -o OUT --tolerance T [--degree P]", "fit a curve to a point list", 1, 1, true,
     kw_command_fit},
    {"study", "sine|cylinder|cone [-o PLOT.svg|pdf|png]", "repeat an experiment of the paper", 1, 1,
     false, kw_command_study},
};

static const char STEPS[] =
    "Steps, each one argument (D is u, v or w):\n"
    "  insert D T         remove D T         move D T NEW\n"
    "  subdivide D|all    merge D|all        rebuild D|all DEGREE SPANS\n"
    "  elevate D|all [N]  reduce D|all [N]\n"
    "  roughen D T|all    smooth D T|all\n"
    "  to-tspline [uncut] to-tensor          caps smooth|creased\n"
    "On a surface, add “from A to B” to a line, or “in A to B by C to D” to subdivide\n"
    "and merge. With star points, end with “on PATCH”.\n\n"
    "A length is in the model's unit, or carries its own: 0.02mm, 1/64in.\n\n"
    "Exit status: 0 done, 1 refused or bad input, 2 bad usage.";

// As GOption fills them. Text is taken as bytes, which needs no locale that can hold it.
typedef struct {
    char *output, *method, *boundary, *settings[KW_SETTINGS];
    char **objects, **words;
    gboolean tspline, keep_splines, flip, json, version;
} Options;

static void clear_options(Options *options) {
    g_free(options->output);
    g_free(options->method);
    g_free(options->boundary);
    for (int i = 0; i < KW_SETTINGS; i++)
        g_free(options->settings[i]);
    g_strfreev(options->objects);
    g_strfreev(options->words);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, clear_options)

static bool parse_options(Options *options, int argc, char **argv, GError **error) {
    const GOptionEntry entries[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &options->output, "The file to write", "OUT"},
        {"object", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->objects,
         "Only this object, by number from 0; or this object, body, part or layer by name. May be "
         "repeated",
         "N"},
        {"method", 0, 0, G_OPTION_ARG_FILENAME, &options->method,
         "How to fit: auto (the default), bezier or l2", "METHOD"},
        {"boundary", 0, 0, G_OPTION_ARG_FILENAME, &options->boundary,
         "What to hold: keep (the default), tangents or free", "RULE"},
        {"tspline", 0, 0, G_OPTION_ARG_NONE, &options->tspline, "Simplify surfaces to T-splines",
         NULL},
        {"keep-splines", 0, 0, G_OPTION_ARG_NONE, &options->keep_splines,
         "Make no planes, circles or other analytic shapes when simplifying by shape", NULL},
        {"flip", 0, 0, G_OPTION_ARG_NONE, &options->flip, "Lift the normals of the other side",
         NULL},
        {"json", 0, 0, G_OPTION_ARG_NONE, &options->json, "Print JSON instead of a table", NULL},
        {"version", 0, 0, G_OPTION_ARG_NONE, &options->version, "Print the version", NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->words, NULL, NULL},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(GString) summary =
        g_string_new("Refines and coarsens B-splines, NURBS and T-splines.\n\nCommands:");
    for (size_t i = 0; i < G_N_ELEMENTS(COMMANDS); i++)
        g_string_append_printf(summary, "\n  %-10s%s\n              %s", COMMANDS[i].name,
                               COMMANDS[i].usage, COMMANDS[i].summary);

    g_autoptr(GOptionContext) context = g_option_context_new("COMMAND ARGUMENT...");
    g_option_context_set_summary(context, summary->str);
    g_option_context_set_description(context, STEPS);
    g_option_context_add_main_entries(context, entries, NULL);
    kw_settings_offer(context, options->settings);
    return g_option_context_parse(context, &argc, &argv, error);
}

static const Command *find_command(const Options *options, GError **error) {
    if (!options->words)
        return kw_fail_null(error, KW_ERROR_SYNTAX, "a command is missing");
    for (size_t i = 0; i < G_N_ELEMENTS(COMMANDS); i++)
        if (g_str_equal(options->words[0], COMMANDS[i].name))
            return &COMMANDS[i];
    return kw_fail_null(error, KW_ERROR_SYNTAX, "“%s” is not a command", options->words[0]);
}

static bool set_options(const Options *options, const KwRequest *request, GError **error) {
    KwProjectOptions projection = {0};
    if ((options->method && !kw_method_parse(options->method, &projection.method, error)) ||
        (options->boundary && !kw_boundary_parse(options->boundary, &projection.boundary, error)))
        return false;
    kw_options_set_method(request->options, projection.method);
    kw_options_set_boundary(request->options, projection.boundary);
    kw_options_set_volumes(request->options, request->json || !request->output);
    kw_options_set_keep_splines(request->options, options->keep_splines);
    kw_options_set_flip(request->options, options->flip);
    kw_options_set_tspline(request->options, options->tspline);
    for (char **object = options->objects; object && *object; object++)
        kw_options_choose(request->options, *object);

    const KwFormatTraits traits = kw_request_traits(request);
    kw_options_set_faceted(request->options, traits & KW_TRAIT_MESH);
    kw_options_set_solid(request->options, traits & KW_TRAIT_CAD || (traits & KW_TRAIT_MESH &&
                                                                     !(traits & KW_TRAIT_ERROR)));
    kw_options_set_history(request->options,
                           traits & KW_TRAIT_ERROR ? KW_HISTORY_RESTART : KW_HISTORY_NONE);
    return true;
}

static bool make_request(const Command *command, const Options *options, KwRequest *request,
                         GError **error) {
    *request = (KwRequest){.arguments = options->words + 1,
                           .output = options->output,
                           .objects = options->objects,
                           .json = options->json,
                           .options = kw_options_new(),
                           .report = kw_report_new()};
    const guint count = g_strv_length(request->arguments);
    const bool study = command->run == kw_command_study;
    if (count < command->least || count > command->most ||
        (!study && command->projects != (options->output != NULL)))
        return kw_fail(error, KW_ERROR_SYNTAX, "usage: knotwork-cli %s %s", command->name,
                       command->usage);
    if (g_str_equal(command->name, "convert"))
        request->output = request->arguments[1];
    if (!command->projects && (options->method || options->boundary))
        return kw_fail(error, KW_ERROR_SYNTAX, "%s takes no --method or --boundary", command->name);
    if (study && !kw_study_check_usage(request, error))
        return false;
    const char *const flags[] = {options->tspline ? "--tspline" : "",
                                 options->keep_splines ? "--keep-splines" : "",
                                 options->flip ? "--flip" : ""};
    for (size_t i = 0; i < G_N_ELEMENTS(flags); i++)
        if (!strstr(command->usage, flags[i]))
            return kw_fail(error, KW_ERROR_SYNTAX, "%s takes no %s", command->name, flags[i]);
    return kw_settings_read(command->name, command->usage, options->settings, request, error) &&
           set_options(options, request, error);
}

int main(int argc, char **argv) {
    (void)setlocale(LC_CTYPE, "");
    kw_keep_freed_memory();
    g_auto(Options) options = {0};
    g_autoptr(GError) error = NULL;
    const bool parsed = parse_options(&options, argc, argv, &error);
    if (parsed && options.version) {
        g_print("knotwork-cli %s\n", KW_VERSION);
        return EXIT_DONE;
    }

    const Command *command = parsed ? find_command(&options, &error) : NULL;
    g_auto(KwRequest) request = {0};
    if (!command || !make_request(command, &options, &request, &error)) {
        kw_print_message("%s (see --help)", error->message);
        return EXIT_USAGE;
    }
    if (!command->run(&request, &error)) {
        kw_print_message("%s", error->message);
        return EXIT_REFUSED;
    }
    return EXIT_DONE;
}
