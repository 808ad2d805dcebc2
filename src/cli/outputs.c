/* A command's outputs: its result and any vertex table, from opening to the commit. */
#include "cli/frame.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A compressing stream has no descriptor, and a path that does not exist becomes a file. */
static bool is_file(const cli_call *call) {
    int descriptor = fileno(bugge_output_stream(call->output));
    struct stat file;
    if (descriptor < 0) {
        return stat(call->output_path, &file) != 0 || S_ISREG(file.st_mode);
    }
    return fstat(descriptor, &file) == 0 && S_ISREG(file.st_mode);
}

bugge_status outputs_open(cli_call *call) {
    const char *path = call->output_path ? call->output_path : "-";
    bugge_status status = bugge_output_open(path, &call->output, &call->error);
    if (status != BUGGE_OK) {
        return status;
    }
    call->out = bugge_output_stream(call->output);
    progress_attach(call, is_file(call));
    /* A model is never written to a terminal. */
    if (isatty(fileno(call->out)) && !cli_writes(call->command, "MODEL")) {
        call->out = call->filter = terminal_open(call->out);
    }
    return call->out ? BUGGE_OK : CLI_FAIL(call, BUGGE_NO_MEMORY, "out of memory");
}

static void close_filter(cli_call *call) {
    if (call->filter) {
        fclose(call->filter); /* a failure shows in the stream behind it */
    }
    call->filter = NULL;
    call->out = stdout;
}

bugge_status cli_emit_graph(cli_call *call, bugge_graph *graph) {
    call_print_notes(call, graph);
    bugge_status status = bugge_graph_write_with(graph, call->options, call->out, &call->error);
    bugge_graph_free(graph);
    return status;
}

bugge_status cli_commit(cli_call *call) {
    close_filter(call);
    if (!call->output) {
        return BUGGE_OK;
    }
    /* A file has a temporary name for a moment, which a signal must not leave behind. */
    if (is_file(call)) {
        signals_defer();
    }
    progress_saving();
    bugge_status status = bugge_output_commit(call->output, &call->error);
    call->output = NULL;
    progress_clear();
    return status;
}

void outputs_discard(cli_call *call) {
    close_filter(call);
    bugge_output_discard(call->output);
    call->output = NULL;
}
