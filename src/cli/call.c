/* What commands share: messages, and reading an input. */
#include "cli/frame.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Messages quote arguments, which must not break the line or drive a terminal. */
static void format_line(bugge_error *line, const char *format, va_list arguments) {
    vsnprintf(line->message, sizeof line->message, format, arguments);
    for (unsigned char *c = (unsigned char *)line->message; *c; c++) {
        bool wide_control = c[0] == 0xC2 && c[1] >= 0x80 && c[1] < 0xA0;
        if (wide_control || *c < ' ' || *c == 0x7F) {
            memset(c, '?', 1 + wide_control);
        }
    }
}

void cli_set_error(cli_call *call, const char *format, ...) {
    bugge_error line; /* the arguments may include the old message */
    va_list arguments;
    va_start(arguments, format);
    format_line(&line, format, arguments);
    va_end(arguments);
    call->error = line;
}

void cli_note(const cli_call *call, const char *format, ...) {
    if (call->quiet) {
        return;
    }
    bugge_error line;
    va_list arguments;
    va_start(arguments, format);
    format_line(&line, format, arguments);
    va_end(arguments);
    progress_clear();
    /* A note that nobody reads must not cost the work. */
    signals_heed_closed_pipe(false);
    fprintf(stderr, "bugge: %s\n", line.message);
    signals_heed_closed_pipe(true);
}

const char *cli_given(const cli_call *call, const char *name) {
    for (size_t i = call->setting_count; i-- > 0;) {
        if (strcmp(call->settings[i].name, name) == 0) {
            return call->settings[i].value;
        }
    }
    return NULL;
}

void cli_notes(const cli_call *call, const char *notes) {
    progress_clear();
    for (const char *note = notes; *note;) {
        int length = (int)strcspn(note, "\n");
        cli_note(call, "%.*s", length, note);
        note += length + (note[length] == '\n');
    }
}

void call_print_notes(const cli_call *call, const bugge_graph *graph) {
    cli_notes(call, bugge_graph_describe(graph)->notes);
}

static bool replaces(const char *output_path, const char *path) {
    struct stat input;
    struct stat output;
    return output_path && path && strcmp(output_path, "-") != 0 &&
           stat(output_path, &output) == 0 && S_ISREG(output.st_mode) &&
           (strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &input) : stat(path, &input)) == 0 &&
           input.st_dev == output.st_dev && input.st_ino == output.st_ino;
}

static bugge_status protect_inputs(cli_call *call, const char *path) {
    const char *table = cli_given(call, "vertex-table");
    bool writes_table = call->command->traits & CLI_VERTEX_TABLE;
    if (writes_table && replaces(table, path)) {
        return CLI_FAIL(call, BUGGE_BAD_ARGUMENT,
                        "%s is also an input; give --vertex-table another path", table);
    }
    const char *classes = cli_given(call, "classes");
    if ((call->command->traits & CLI_CLASS_TABLE) && replaces(classes, path)) {
        return CLI_FAIL(call, BUGGE_BAD_ARGUMENT,
                        "%s is also an input; give --classes another path", classes);
    }
    const char *output = call->output_path;
    bool clash = replaces(output, path) || (!writes_table && replaces(output, table)) ||
                 replaces(output, cli_given(call, "vertex-label-names")) ||
                 replaces(output, cli_given(call, "edge-label-names")) || replaces(output, classes);
    for (size_t i = 0; i < call->list_count; i++) {
        clash |= replaces(output, call->list[i]);
    }
    if (clash) {
        return CLI_FAIL(call, BUGGE_BAD_ARGUMENT, "%s is also an input; give -o another path",
                        output);
    }
    return BUGGE_OK;
}

static bugge_status read_file(cli_call *call, const char *path, bugge_graph **graph,
                              bugge_model **model) {
    if (!graph) {
        return bugge_model_read_with(path, call->options, model, &call->error);
    }
    return model ? bugge_read(path, call->options, graph, model, &call->error)
                 : bugge_graph_read(path, call->options, graph, &call->error);
}

/* 0 if there is none. */
static double time_limit(const cli_call *call) {
    const char *given = cli_given(call, "time-limit");
    return given ? strtod(given, NULL) : 0;
}

void cli_charge_time(cli_call *call) {
    if (time_limit(call) > 0 || signals_received()) {
        double left = signals_received() ? 0 : time_limit(call) - cli_seconds();
        char text[32];
        snprintf(text, sizeof text, "%.6f", left > 1e-6 ? left : 1e-6);
        bugge_options_set(call->options, "time-limit", text, NULL);
    }
}

static bugge_status read_within_limit(cli_call *call, const char *path, bugge_graph **graph,
                                      bugge_model **model) {
    signals_begin_reading(time_limit(call));
    bugge_status status = read_file(call, path, graph, model);
    signals_end_reading();
    return status;
}

bugge_status cli_read(cli_call *call, const char *path, bugge_graph **graph, bugge_model **model) {
    bugge_status status = protect_inputs(call, path);
    if (status == BUGGE_OK) {
        bool stoppable = graph && (call->command->traits & CLI_STOPPABLE);
        status = (stoppable ? read_within_limit : read_file)(call, path, graph, model);
        cli_charge_time(call);
    }
    progress_clear();
    if (status == BUGGE_OK && graph && *graph) {
        call_print_notes(call, *graph);
    }
    return status;
}

bugge_status cli_decode_input(cli_call *call, const bugge_model *model, bugge_graph **graph) {
    double left = time_limit(call) > 0 ? time_limit(call) - cli_seconds() : 0;
    if (left < 0 || signals_received()) {
        return CLI_FAIL(call, BUGGE_STOPPED, "stopped before the model was decoded");
    }
    signals_begin_reading(left);
    bugge_status status = bugge_model_decode_with(model, call->options, graph, &call->error);
    signals_end_reading();
    cli_charge_time(call);
    return status;
}

bugge_status cli_show_model(cli_call *call, cli_view view) {
    bugge_model *model = NULL;
    bugge_status status = cli_read(call, call->operands[0], NULL, &model);
    if (status == BUGGE_OK) {
        status = view(model, call->options, call->out, &call->error);
    }
    bugge_model_free(model);
    return status;
}
