#include "cli/cli.h"

static bugge_status run(cli_call *call) {
    bugge_model *model = NULL;
    bugge_status status = cli_read(call, call->operands[0], NULL, &model);
    if (status == BUGGE_OK) {
        status = bugge_model_show_rules(model, call->options, call->out, &call->error);
    }
    bugge_model_free(model);
    return status;
}

static const bugge_option_info FLAGS[] = {
    {"top", "N", NULL, "show only the first N rules, or the first N uses of one"},
    {0},
};

const cli_command cli_rules = {
    .name = "rules",
    .operands = "MODEL",
    .summary = "list or draw the rules, or the uses of one",
    .details = "Rules come most frequent first. An edit is an outside edge that was removed or\n"
               "added to make a rule fit. dot gives one graph for each rule, and svg one sheet\n"
               "of them all, which needs Graphviz.",
    .options = "format occurrences",
    .flags = FLAGS,
    .traits = CLI_JSON,
    .run = run,
};
