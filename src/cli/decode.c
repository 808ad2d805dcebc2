#include "cli/cli.h"

static bugge_status run(cli_call *call) {
    bugge_model *model = NULL;
    bugge_graph *graph = NULL;
    bugge_status status = cli_read(call, call->operands[0], NULL, &model);
    if (status == BUGGE_OK) {
        status = bugge_model_decode_with(model, call->options, &graph, &call->error);
    }
    bugge_model_free(model);
    return status == BUGGE_OK ? cli_emit_graph(call, graph) : status;
}

const cli_command cli_decode = {
    .name = "decode",
    .operands = "MODEL",
    .summary = "rebuild the input graph exactly",
    .details = "Writes one edge a line as SOURCE<TAB>TARGET, and a vertex without edges as its\n"
               "name alone.",
    .options = "threads",
    .output = "GRAPH",
    .run = run,
};
