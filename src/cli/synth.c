#include "cli/cli.h"

#include <string.h>

static const bugge_option_info FLAGS[] = {
    {"degree", "N", "4", "in- plus out-edges of a vertex: in a lattice, or on average in skewed"},
    {0},
};

/* Each of these flags shapes only some kinds, and would silently do nothing to the others. */
static const struct {
    const char *flag, *kinds;
} SHAPES[] = {
    {"children", "tree rings"}, {"ring", "rings"},        {"degree", "lattice skewed"},
    {"rule", "planted"},        {"rule-size", "planted"}, {"rule-edges", "planted"},
};

static bugge_status run(cli_call *call) {
    const char *kind = call->operands[0];
    for (size_t i = 0; i < sizeof SHAPES / sizeof *SHAPES; i++) {
        if (cli_given(call, SHAPES[i].flag) && !strstr(SHAPES[i].kinds, kind)) {
            return CLI_FAIL(call, BUGGE_BAD_ARGUMENT, "--%s does not apply to %s", SHAPES[i].flag,
                            kind);
        }
    }
    bugge_graph *graph = NULL;
    bugge_status status = bugge_graph_synth(kind, call->options, &graph, &call->error);
    return status == BUGGE_OK ? cli_emit_graph(call, graph) : status;
}

const cli_command cli_synth = {
    .name = "synth",
    .operands = "tree|rings|lattice|skewed|planted",
    .summary = "write a synthetic graph",
    .details = "  tree     a complete tree, with edges from parent to child\n"
               "  rings    as many whole directed rings as fit, joined as a complete tree\n"
               "  lattice  a circle of vertices, each with edges to the next --degree / 2\n"
               "  skewed   random edges, with power-law tails of in- and out-degrees\n"
               "  planted  one rule, applied to random vertices as often as fits; it is printed\n"
               "\n"
               "--vertices is required. The seed shuffles the vertex ids and makes every other\n"
               "random choice, and gives the same graph on every platform.",
    .options = "vertices rewire strays seed children ring rule rule-size rule-edges threads",
    .flags = FLAGS,
    .output = "GRAPH",
    .run = run,
};
