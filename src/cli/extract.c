#include "cli/summary.h"

#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    bugge_trace *trace;         /* for --trace or --stats */
    bugge_output *trace_output; /* until it is committed */
    bool displaced;             /* a file has standard output, so the summary goes to the other */
    double reading, counting;   /* seconds */
    const bugge_evidence *evidence;
} watch;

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

static void print_json(const cli_call *call, FILE *out, const bugge_model *model,
                       const watch *seen) {
    const bugge_run_info *run = bugge_model_run(model);
    fputc('{', out);
    summary_model_json(out, model, seen->evidence);
    fprintf(out,
            ", \"threads\": %" PRIu32 ", \"seconds\": {\"total\": %.6f, \"read\": %.6f, "
            "\"extract\": %.6f, \"serial\": %.6f, \"evidence\": %.6f}",
            run->threads, cli_seconds(), seen->reading, run->seconds, run->serial_seconds,
            seen->counting);
    if (wants_stats(call)) {
        fputs(", \"stats\": ", out);
        summary_stats_json(out, run, seen->trace);
    }
    fputs("}\n", out);
}

static bugge_status print_rules(cli_call *call, FILE *out, const bugge_model *model,
                                const watch *seen) {
    bool by_evidence = summary_seeks_evidence(model) && seen->evidence;
    bool saves = !summary_seeks_evidence(model) && bugge_model_describe(model)->best_steps > 0;
    fprintf(out, "\nRules by %s, in %s:\n", by_evidence ? "evidence" : "bits saved",
            saves ? "the steps of the shortest description" : "all the steps");
    bugge_status status =
        bugge_options_set(call->options, "sort", by_evidence ? "evidence" : "bits", &call->error);
    if (status == BUGGE_OK) {
        status = bugge_options_set(call->options, "at", saves ? "best" : "end", &call->error);
    }
    return status == BUGGE_OK ? bugge_model_show_rules(model, call->options, out, &call->error)
                              : status;
}

static bugge_status print_text(cli_call *call, FILE *out, const bugge_model *model,
                               const watch *seen) {
    const bugge_run_info *run = bugge_model_run(model);
    summary_model_text(out, model, seen->evidence);
    fprintf(out, "Time      %.3f s on %s (reading %.3f s, extracting %.3f s, evidence %.3f s)\n",
            cli_seconds(), COUNTED(run->threads, "thread", "threads"), seen->reading, run->seconds,
            seen->counting);
    if (wants_stats(call)) {
        summary_stats_text(out, run, seen->trace);
    }
    return bugge_model_describe(model)->rules ? print_rules(call, out, model, seen) : BUGGE_OK;
}

static bugge_status open_trace_output(cli_call *call, const char *path, watch *seen) {
    bool is_input = cli_would_overwrite(path, call->operands[0], STDIN_FILENO) ||
                    cli_would_overwrite(path, cli_given(call, "vertex-table"), STDIN_FILENO);
    if (is_input || cli_would_overwrite(path, call->output_path, STDOUT_FILENO)) {
        return CLI_FAIL(call, BUGGE_BAD_ARGUMENT, "%s is also the %s; give --trace another path",
                        path, is_input ? "input" : "model");
    }
    bugge_status status = bugge_output_open(path, &seen->trace_output, &call->error);
    if (status == BUGGE_OK) {
        seen->displaced |= shares_standard_output(bugge_output_stream(seen->trace_output));
    }
    return status;
}

static bugge_status start_watching(cli_call *call, watch *seen) {
    const char *path = cli_given(call, "trace");
    seen->displaced = call->output_path && shares_standard_output(call->out);
    bugge_status status = path ? open_trace_output(call, path, seen) : BUGGE_OK;
    if (status == BUGGE_OK && (path || wants_stats(call))) {
        status = bugge_trace_new(&seen->trace, &call->error);
        bugge_options_trace(call->options, seen->trace);
    }
    return status;
}

static bugge_status save_trace(cli_call *call, watch *seen) {
    bugge_output *output = seen->trace_output;
    if (!output) {
        return BUGGE_OK;
    }
    bugge_status status = bugge_trace_write(seen->trace, bugge_output_stream(output), &call->error);
    if (status != BUGGE_OK) {
        return status;
    }
    seen->trace_output = NULL;
    return bugge_output_commit(output, &call->error);
}

static bugge_status save_model(cli_call *call, const bugge_model *model) {
    bugge_status status =
        call->output_path ? bugge_model_write_with(model, call->options, call->out, &call->error)
                          : BUGGE_OK;
    return status == BUGGE_OK ? cli_commit(call) : status;
}

/* In what is left of --time-limit. If it is stopped, the summary goes without. */
static bugge_status count_evidence(cli_call *call, const bugge_model *model,
                                   const bugge_graph *graph, watch *seen) {
    double start = cli_seconds();
    cli_charge_time(call);
    bugge_status status = summary_count_evidence(call, model, graph, &seen->evidence);
    seen->counting = cli_seconds() - start;
    bugge_options_set(call->options, "no-evidence", seen->evidence ? "false" : "true", NULL);
    return status;
}

static bugge_status print_summary(cli_call *call, const bugge_model *model, const watch *seen) {
    FILE *out = seen->displaced ? stderr : stdout;
    if (seen->displaced && call->quiet) {
        return BUGGE_OK;
    }
    if (!call->json) {
        return print_text(call, out, model, seen);
    }
    print_json(call, out, model, seen);
    return BUGGE_OK;
}

/* The model is safe before the count, which may run out of time or memory. Both files are safe
 * before anything is printed, since a closed pipe ends the program. */
static bugge_status deliver(cli_call *call, const bugge_model *model, const bugge_graph *graph,
                            watch *seen) {
    bugge_status status = save_model(call, model);
    if (status == BUGGE_OK) {
        status = count_evidence(call, model, graph, seen);
    }
    if (status != BUGGE_OK && status != BUGGE_STOPPED) {
        return status;
    }
    bugge_status rest = save_trace(call, seen);
    if (rest == BUGGE_OK) {
        rest = print_summary(call, model, seen);
    }
    return rest == BUGGE_OK ? status : rest;
}

static bugge_status extract(cli_call *call, watch *seen) {
    bugge_graph *graph = NULL;
    double start = cli_seconds();
    bugge_status status = cli_read(call, call->operands[0], &graph, NULL);
    if (status != BUGGE_OK) {
        return status;
    }
    seen->reading = cli_seconds() - start;
    bugge_model *model = NULL;
    status = bugge_extract(graph, call->options, &model, &call->error);
    if (model) {
        bugge_error reason = call->error;
        bugge_status delivered = deliver(call, model, graph, seen);
        call->error = status == BUGGE_STOPPED && delivered == status ? reason : call->error;
        status = delivered == BUGGE_OK ? status : delivered;
    }
    bugge_graph_free(graph);
    bugge_model_free(model);
    return status;
}

static bugge_status run(cli_call *call) {
    if (call->output_path && isatty(fileno(call->out))) {
        return CLI_FAIL(call, BUGGE_BAD_ARGUMENT,
                        "a model is binary, so it is not written to a terminal; give -o a file");
    }
    watch seen = {0};
    bugge_status status = start_watching(call, &seen);
    if (status == BUGGE_OK) {
        status = extract(call, &seen);
    }
    bugge_options_trace(call->options, NULL);
    bugge_output_discard(seen.trace_output);
    bugge_trace_free(seen.trace);
    return status;
}

const cli_command cli_extract = {
    .name = "extract",
    .operands = "GRAPH",
    .summary = "learn a grammar; print a summary and the rules that save most",
    .details = "Without -o, nothing is saved. SIGINT, SIGTERM or a limit ends the run early with\n"
               "exit status 3 and a valid model of the steps so far.",
    .options = CLI_EXTRACTION "stats no-evidence " CLI_READING,
    .flags = (const bugge_option_info[]){{"top", "N", "5", "rules to show in the summary"},
                                         {"trace", "FILE", NULL,
                                          "save each thread's work as JSON for Perfetto"},
                                         {0}},
    .output = "MODEL",
    .output_help = "save the model; with -, the summary goes to standard error",
    .traits = CLI_JSON | CLI_STOPPABLE,
    .run = run,
};
