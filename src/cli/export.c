#include "cli/cli.h"

static bugge_status run(cli_call *call) {
    bugge_model *model = NULL;
    bugge_status status = cli_read(call, call->operands[0], NULL, &model);
    if (status == BUGGE_OK) {
        status = bugge_model_export(model, call->out, &call->error);
    }
    bugge_model_free(model);
    return status;
}

const cli_command cli_export = {
    .name = "export",
    .operands = "MODEL",
    .summary = "write the whole derivation as JSON",
    .details = "The keys are vertices, self_loops, rules, steps and remainder. A vertex is its\n"
               "index in vertices, and steps are in the order of extraction. Labels add keys\n"
               "of their own, and an undirected model lists each edge and edit once.",
    .output = "FILE.json",
    .run = run,
};
