#include "cli/cli.h"

#include <string.h>

static const char *title_of(const cli_call *call) {
    const char *path = call->operands[0];
    const char *slash = strrchr(path, '/');
    const char *title = cli_given(call, "title");
    return title ? title : slash ? slash + 1 : strcmp(path, "-") != 0 ? path : NULL;
}

static bugge_status run(cli_call *call) {
    bugge_model *model = NULL;
    bugge_status status = cli_read(call, call->operands[0], NULL, &model);
    if (status == BUGGE_OK) {
        status = bugge_model_report(model, title_of(call), call->options, call->out, &call->error);
    }
    bugge_model_free(model);
    return status;
}

static const bugge_option_info FLAGS[] = {
    {"top", "N", NULL, "draw only the N most frequent rules (default: up to 500)"},
    {"title", "TEXT", NULL, "the page's heading (default: the model's file name)"},
    {0},
};

const cli_command cli_report = {
    .name = "report",
    .operands = "MODEL",
    .summary = "write a self-contained HTML page about the grammar",
    .details = "The page has the summary, description length against steps, and the rules,\n"
               "drawn and sortable, with example uses. Making it needs Graphviz.",
    .flags = FLAGS,
    .output = "FILE.html",
    .traits = CLI_NEEDS_OUTPUT,
    .run = run,
};
