#include "cli/cli.h"

#include <string.h>

/* An edge list joins the graphs, and only the vertices' names may still tell them apart. */
static void note_unwritten(const cli_call *call, const bugge_graph *graph) {
    const bugge_collection *all = bugge_graph_collection(graph);
    const char *format = cli_given(call, "output-format");
    bool table = !format || strcmp(format, "tsv") == 0 || strcmp(format, "csv") == 0;
    if (all->graphs > 1 && !cli_given(call, "graph")) {
        cli_note(call, "the collection is written as one graph; --graph COL%s its graphs%s",
                 all->classes && table ? " and --classes FILE keep" : " keeps",
                 all->classes ? " and their classes" : "");
    } else if (all->classes && table && !cli_given(call, "classes")) {
        cli_note(call, "an edge list has no place for the graphs' classes; add --classes FILE");
    }
}

static bugge_status run(cli_call *call) {
    bugge_model *model = NULL;
    bugge_graph *graph = NULL;
    bugge_status status = cli_read(call, call->operands[0], NULL, &model);
    if (status == BUGGE_OK) {
        status = bugge_model_decode_with(model, call->options, &graph, &call->error);
    }
    bugge_model_free(model);
    if (status != BUGGE_OK) {
        return status;
    }
    note_unwritten(call, graph);
    return cli_emit_graph(call, graph);
}

static const bugge_option_info FLAGS[] = {
    {"graph", "COL", NULL, "add a column of this name, with each row's graph in the collection"},
    {"classes", "FILE", NULL, "also write the graphs there, with their classes"},
    {0},
};

const cli_command cli_decode = {
    .name = "decode",
    .operands = "MODEL",
    .summary = "rebuild the input graph exactly, or the graph of its groups",
    .details = "TSV has one edge a line as SOURCE<TAB>TARGET, then any label, and a vertex\n"
               "without edges as its name alone. An undirected edge is written once. Vertices'\n"
               "labels need --vertex-table, GraphML or GML.\n"
               "\n"
               "What --graph, --classes and --vertex-table write, the same flags read again.\n"
               "\n"
               "With --at, writes the graph that those steps leave. Each vertex is then a group,\n"
               "with its size; 'bugge groups' lists the members.",
    .options = "at threads",
    .flags = FLAGS,
    .traits = CLI_VERTEX_TABLE | CLI_CLASS_TABLE,
    .output = "GRAPH",
    .run = run,
};
