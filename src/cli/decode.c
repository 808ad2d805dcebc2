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
    .summary = "rebuild the input graph exactly, or the graph of its groups",
    .details = "TSV has one edge a line as SOURCE<TAB>TARGET, then any label, and a vertex\n"
               "without edges as its name alone. An undirected edge is written once. Vertices'\n"
               "labels need --vertex-table, GraphML or GML.\n"
               "\n"
               "With --at, writes the graph that those steps leave. Each vertex is then a group,\n"
               "with its size; 'bugge groups' lists the members.",
    .options = "at threads",
    .traits = CLI_VERTEX_TABLE,
    .output = "GRAPH",
    .run = run,
};
