#include "cli/cli.h"

static bugge_status run(cli_call *call) {
    bugge_model *model = NULL;
    bugge_graph *graph = NULL;
    bugge_status status = cli_read(call, call->operands[0], NULL, &model);
    if (status == BUGGE_OK) {
        status = bugge_model_generate(model, call->options, &graph, &call->error);
    }
    bugge_model_free(model);
    return status == BUGGE_OK ? cli_emit_graph(call, graph) : status;
}

static const bugge_option_info FLAGS[] = {
    {"vertices", "N", NULL, "sample rules by frequency, with no edits, up to this size"},
    {0},
};

const cli_command cli_generate = {
    .name = "generate",
    .operands = "MODEL",
    .summary = "grow a new random graph from the grammar",
    .details = "By default the model's steps are replayed backwards on random vertices, with\n"
               "random edits. That gives as many vertices as the input and about as many edges.\n"
               "\n"
               "A model of --objective evidence keeps its steps instead, and has its other\n"
               "edges redrawn. Every vertex keeps its degrees, as under 'bugge null swap'.",
    .options = "seed threads",
    .flags = FLAGS,
    .output = "GRAPH",
    .traits = CLI_VERTEX_TABLE,
    .run = run,
};
