#include "cli/cli.h"

#include <string.h>

static const char *title_of(const cli_call *call) {
    const char *path = call->operands[0];
    const char *slash = strrchr(path, '/');
    const char *title = cli_given(call, "title");
    return title ? title : slash ? slash + 1 : strcmp(path, "-") != 0 ? path : NULL;
}

static bugge_status check_sampling(cli_call *call) {
    static const char *const SAMPLING[] = {"null", "samples", "seed", "time-limit", "memory-limit"};
    const char *wanted = cli_given(call, "significance");
    for (size_t i = 0; i < sizeof SAMPLING / sizeof *SAMPLING; i++) {
        if (cli_given(call, SAMPLING[i]) && !(wanted && strcmp(wanted, "true") == 0)) {
            return CLI_FAIL(call, BUGGE_BAD_ARGUMENT, "--%s applies only with --significance",
                            SAMPLING[i]);
        }
    }
    return BUGGE_OK;
}

static bugge_status run(cli_call *call) {
    bugge_model *model = NULL;
    bugge_status status = check_sampling(call);
    if (status == BUGGE_OK) {
        status = cli_read(call, call->operands[0], NULL, &model);
    }
    if (status == BUGGE_OK) {
        status = bugge_model_report(model, title_of(call), call->options, call->out, &call->error);
    }
    bugge_model_free(model);
    return status;
}

static const bugge_option_info FLAGS[] = {
    {"top", "N", NULL, "draw only the N rules that save most (default: up to 500)"},
    {"title", "TEXT", NULL, "the page's heading (default: the model's file name)"},
    {"null", "er,cl,swap", "swap", "the null models for --significance"},
    {"samples", "N", "99", "graphs to draw from each null model; p is at least 1 / (N + 1)"},
    {0},
};

const cli_command cli_report = {
    .name = "report",
    .operands = "MODEL",
    .summary = "write a self-contained HTML page about the grammar",
    .details = "The page has the summary and the evidence, the rules that save most, drawn and\n"
               "with example uses, the structures, what tells any classes apart, and a search\n"
               "for a vertex's rules and groups. --significance extracts from each null graph,\n"
               "and so takes about as long as that many extractions. Making the page needs\n"
               "Graphviz.",
    .options = "significance seed each-graph " CLI_RESOURCES,
    .flags = FLAGS,
    .output = "FILE.html",
    .traits = CLI_NEEDS_OUTPUT,
    .run = run,
};
