#include "cli/summary.h"

#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool shares_standard_output(FILE *stream) {
    struct stat own;
    struct stat standard;
    return fstat(fileno(stream), &own) == 0 && fstat(STDOUT_FILENO, &standard) == 0 &&
           own.st_dev == standard.st_dev && own.st_ino == standard.st_ino &&
           (stream == stdout || !S_ISCHR(own.st_mode));
}

static bool wants_stats(const cli_call *call) {
    const char *given = cli_given(call, "stats");
    return given && strcmp(given, "true") == 0;
}

static void print_json(const cli_call *call, FILE *out, const bugge_model *model, double reading) {
    const bugge_run_info *run = bugge_model_run(model);
    fputc('{', out);
    summary_model_json(out, model);
    fprintf(out,
            ", \"threads\": %" PRIu32 ", \"seconds\": {\"total\": %.6f, \"read\": %.6f, "
            "\"extract\": %.6f, \"serial\": %.6f}",
            run->threads, cli_seconds(), reading, run->seconds, run->serial_seconds);
    if (wants_stats(call)) {
        fputs(", \"stats\": ", out);
        summary_stats_json(out, run);
    }
    fputs("}\n", out);
}

static bugge_status print_text(cli_call *call, FILE *out, const bugge_model *model,
                               double reading) {
    const bugge_run_info *run = bugge_model_run(model);
    summary_model_text(out, model);
    fprintf(out, "Time      %.3f s on %s (reading %.3f s, extracting %.3f s)\n", cli_seconds(),
            COUNTED(run->threads, "thread", "threads"), reading, run->seconds);
    if (wants_stats(call)) {
        summary_stats_text(out, run);
    }
    if (bugge_model_describe(model)->rules == 0) {
        return BUGGE_OK;
    }
    fputc('\n', out);
    return bugge_model_show_rules(model, call->options, out, &call->error);
}

/* The model is safe before anything is printed, since a closed pipe ends the program. */
static bugge_status deliver(cli_call *call, const bugge_model *model, double reading) {
    bool displaced = call->output_path && shares_standard_output(call->out);
    bugge_status status =
        call->output_path ? bugge_model_write(model, call->out, &call->error) : BUGGE_OK;
    if (status == BUGGE_OK) {
        status = cli_commit(call);
    }
    if (status != BUGGE_OK || (displaced && call->quiet)) {
        return status;
    }
    FILE *out = displaced ? stderr : stdout;
    if (!call->json) {
        return print_text(call, out, model, reading);
    }
    print_json(call, out, model, reading);
    return BUGGE_OK;
}

static bugge_status run(cli_call *call) {
    if (call->output_path && isatty(fileno(call->out))) {
        return CLI_FAIL(call, BUGGE_BAD_ARGUMENT,
                        "a model is binary, so it is not written to a terminal; give -o a file");
    }
    bugge_graph *graph = NULL;
    double start = cli_seconds();
    bugge_status status = cli_read(call, call->operands[0], &graph, NULL);
    if (status != BUGGE_OK) {
        return status;
    }
    double reading = cli_seconds() - start;
    bugge_model *model = NULL;
    status = bugge_extract(graph, call->options, &model, &call->error);
    bugge_graph_free(graph);
    if (model) {
        bugge_status delivered = deliver(call, model, reading);
        status = delivered == BUGGE_OK ? status : delivered;
    }
    bugge_model_free(model);
    return status;
}

const cli_command cli_extract = {
    .name = "extract",
    .operands = "GRAPH",
    .summary = "learn a grammar; print a summary and the top rules",
    .details = "Without -o, nothing is saved. SIGINT, SIGTERM or a limit ends the run early with\n"
               "exit status 3 and a valid model of the steps so far.",
    .options = CLI_EXTRACTION "stats " CLI_READING,
    .flags = (const bugge_option_info[]){{"top", "N", "5", "rules to show in the summary"}, {0}},
    .output = "MODEL",
    .output_help = "save the model; with -, the summary goes to standard error",
    .traits = CLI_JSON | CLI_STOPPABLE,
    .run = run,
};
