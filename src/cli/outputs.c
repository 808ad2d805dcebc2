/* A command's outputs: its result and any other tables, from opening to the commit. */
#include "cli/frame.h"

#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The file at `path`, or if there is none yet its folder. Returns the name still to be made there,
 * which is empty for a file that exists, or NULL. "-" is the `standard` descriptor. */
static const char *locate(const char *path, int standard, struct stat *place) {
    if ((strcmp(path, "-") == 0 ? fstat(standard, place) : stat(path, place)) == 0) {
        return "";
    }
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", (int)(name - path), path);
    return stat(folder, place) == 0 ? name : NULL;
}

bool cli_would_overwrite(const char *output_path, const char *other, int standard) {
    struct stat ours;
    struct stat theirs;
    const char *our_name = locate(output_path, STDOUT_FILENO, &ours);
    const char *their_name = other ? locate(other, standard, &theirs) : NULL;
    return our_name && their_name && strcmp(our_name, their_name) == 0 &&
           ours.st_dev == theirs.st_dev && ours.st_ino == theirs.st_ino && !S_ISCHR(ours.st_mode);
}

/* A path that does not exist becomes a file. */
static bool is_file(const cli_sink *sink) {
    struct stat place;
    const char *unmade = locate(sink->path, STDOUT_FILENO, &place);
    return unmade && (*unmade || S_ISREG(place.st_mode));
}

static bugge_status open_sink(cli_call *call, cli_sink *sink, const char *path) {
    sink->path = path;
    bugge_status status = bugge_output_open(path, &sink->output, &call->error);
    if (status != BUGGE_OK) {
        return status;
    }
    sink->stream = bugge_output_stream(sink->output);
    /* A model is never written to a terminal. */
    if (isatty(fileno(sink->stream)) && !cli_writes(call->command, "MODEL")) {
        sink->stream = terminal_open(sink->stream);
    }
    return sink->stream ? BUGGE_OK : CLI_FAIL(call, BUGGE_NO_MEMORY, "out of memory");
}

/* Returns the output for the caller to commit or discard, or NULL if that has been done. */
static bugge_output *close_sink(cli_sink *sink) {
    bugge_output *output = sink->output;
    if (sink->stream && sink->stream != bugge_output_stream(output)) {
        fclose(sink->stream); /* a failure shows in the stream behind it */
    }
    sink->output = NULL;
    sink->stream = NULL;
    return output;
}

/* Opens the table that the option `flag` asks for, if it does. `flag` has its dashes. */
static bugge_status open_table(cli_call *call, const char *flag, cli_sink *sink,
                               format_name format) {
    const char *path = cli_given(call, flag + 2);
    bugge_status status = path ? formats_named(call, path, flag, "tsv|csv", format) : BUGGE_OK;
    if (!path || status != BUGGE_OK) {
        return status;
    }
    bool with_graph = cli_would_overwrite(path, call->result.path, STDOUT_FILENO);
    if (with_graph || cli_would_overwrite(path, call->table.path, STDOUT_FILENO)) {
        return CLI_FAIL(call, BUGGE_BAD_ARGUMENT, "the %s goes to %s too; give %s another path",
                        with_graph ? "graph" : "vertex table", path, flag);
    }
    return open_sink(call, sink, path);
}

bugge_status outputs_open(cli_call *call) {
    bugge_status status =
        open_sink(call, &call->result, call->output_path ? call->output_path : "-");
    call->out = call->result.stream;
    if (status == BUGGE_OK && (call->command->traits & CLI_VERTEX_TABLE)) {
        status = open_table(call, "--vertex-table", &call->table, call->table_format);
    }
    if (status == BUGGE_OK && (call->command->traits & CLI_CLASS_TABLE)) {
        status = open_table(call, "--classes", &call->classes, call->classes_format);
    }
    progress_attach(call, is_file(&call->result) && (!call->table.path || is_file(&call->table)) &&
                              (!call->classes.path || is_file(&call->classes)));
    return status;
}

static void note_unwritten(const cli_call *call, const bugge_graph *graph) {
    const char *format = cli_given(call, "output-format");
    bool labelled = bugge_graph_describe(graph)->vertex_attribute;
    if ((labelled || bugge_graph_group_sizes(graph)) &&
        (!format || strcmp(format, "tsv") == 0 || strcmp(format, "csv") == 0)) {
        cli_note(call, "an edge list has no place for the %s; %swrite GraphML or GML to keep them",
                 labelled ? "vertices' labels" : "groups' sizes",
                 call->command->traits & CLI_VERTEX_TABLE ? "add --vertex-table FILE or " : "");
    }
}

/* A table whose path names no format has the graph's. */
static const bugge_options *with_format(cli_call *call, const char *format) {
    const char *of_graph = cli_given(call, "output-format");
    bugge_options_set(call->options, "output-format",
                      *format    ? format
                      : of_graph ? of_graph
                                 : "tsv",
                      NULL);
    return call->options;
}

bugge_status cli_emit_graph(cli_call *call, bugge_graph *graph) {
    call_print_notes(call, graph);
    if (!call->table.stream) {
        note_unwritten(call, graph);
    }
    bugge_status status = bugge_graph_write_with(graph, call->options, call->out, &call->error);
    if (status == BUGGE_OK && call->table.stream) {
        status = bugge_graph_write_vertices(graph, with_format(call, call->table_format),
                                            call->table.stream, &call->error);
    }
    if (status == BUGGE_OK && call->classes.stream) {
        status = bugge_graph_write_classes(graph, with_format(call, call->classes_format),
                                           call->classes.stream, &call->error);
    }
    bugge_graph_free(graph);
    return status;
}

static bugge_status commit_sink(cli_call *call, cli_sink *sink) {
    bugge_output *output = close_sink(sink);
    if (!output) {
        return BUGGE_OK;
    }
    /* A file has a temporary name for a moment, which a signal must not leave behind. */
    if (is_file(sink)) {
        signals_defer();
    }
    progress_saving();
    bugge_status status = bugge_output_commit(output, &call->error);
    progress_clear();
    return status;
}

bugge_status cli_commit(cli_call *call) {
    call->out = stdout;
    bugge_status status = commit_sink(call, &call->result);
    status = status == BUGGE_OK ? commit_sink(call, &call->table) : status;
    return status == BUGGE_OK ? commit_sink(call, &call->classes) : status;
}

void outputs_discard(cli_call *call) {
    bugge_output_discard(close_sink(&call->result));
    bugge_output_discard(close_sink(&call->table));
    bugge_output_discard(close_sink(&call->classes));
}
