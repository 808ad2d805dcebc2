#include "cli/cli.h"

#include <inttypes.h>
#include <string.h>

static bugge_status run(cli_call *call) {
    const char *kind = call->operands[0];
    /* The library would say so too, but only after a large graph had been read. */
    if (strcmp(kind, "er") != 0 && strcmp(kind, "cl") != 0 && strcmp(kind, "swap") != 0) {
        return CLI_FAIL(call, BUGGE_BAD_ARGUMENT, "the null models are er, cl and swap, not '%s'",
                        kind);
    }
    bugge_graph *like = NULL;
    bugge_graph *graph = NULL;
    bugge_status status = cli_read(call, call->operands[1], &like, NULL);
    if (status == BUGGE_OK) {
        status = bugge_graph_null(like, kind, call->options, &graph, &call->error);
    }
    if (status == BUGGE_OK) {
        unsigned ways = bugge_graph_describe(like)->undirected ? 2 : 1;
        uint64_t edges = bugge_graph_describe(like)->edges / ways;
        uint64_t lost = edges - bugge_graph_describe(graph)->edges / ways;
        if (lost) {
            cli_note(call, "dropped %" PRIu64 " of %" PRIu64 " edges as self-loops or repeats",
                     lost, edges);
        }
        status = cli_emit_graph(call, graph);
    }
    bugge_graph_free(like);
    return status;
}

const cli_command cli_null = {
    .name = "null",
    .operands = "er|cl|swap GRAPH",
    .summary = "write a random graph of the same size or degrees",
    .details = "  er    as many edges as GRAPH has, placed uniformly\n"
               "  cl    the configuration model: GRAPH's edges take each other's targets at\n"
               "        random, and the self-loops and repeats that result are dropped\n"
               "  swap  edges exchange ends, so that every vertex keeps its in-, out- and\n"
               "        mutual degree exactly\n"
               "\n"
               "Vertices keep their names and labels, and GRAPH's own self-loops take no part.\n"
               "A collection is drawn as one graph, unless --each-graph or --graph is given.\n"
               "A seed gives the same graph on every platform.",
    .options = "seed each-graph threads " CLI_READING,
    .output = "GRAPH",
    .run = run,
};
