#include "cli/cli.h"

#include <string.h>

/* Saved models have these settled already. */
#define GRAPH_OPTIONS "null samples seed " CLI_EXTRACTION CLI_READING

static const bugge_option_info FLAGS[] = {
    {"against", "MODEL...", NULL, "compare a saved model with these, instead of with null graphs"},
    {"samples", "N", "1", "graphs to draw from each null model; 2 or more give z-scores"},
    {"seed", "N", "1", "seed of the first sample; the others take the next numbers"},
    {"top", "N", NULL, "show only the first N rules (default: 10 as text, all as JSON)"},
    {0},
};

static bugge_status refuse_graph_options(cli_call *call) {
    char names[] = GRAPH_OPTIONS;
    char *rest = NULL;
    for (char *name = strtok_r(names, " ", &rest); name; name = strtok_r(NULL, " ", &rest)) {
        if (cli_given(call, name)) {
            return CLI_FAIL(call, BUGGE_BAD_ARGUMENT,
                            "--%s does not apply with --against, which compares saved models",
                            name);
        }
    }
    return BUGGE_OK;
}

static bugge_status run(cli_call *call) {
    const char *path = call->operands[0];
    bool against = call->list_count > 0;
    bugge_graph *graph = NULL;
    bugge_model *model = NULL;
    bugge_status status = against ? refuse_graph_options(call) : BUGGE_OK;
    if (status == BUGGE_OK) {
        status = cli_read(call, path, against ? NULL : &graph, &model);
    }
    if (status != BUGGE_OK) {
        return status;
    }
    if (graph) {
        status = bugge_graph_interesting(graph, call->options, call->out, &call->error);
    } else if (against) {
        status = bugge_model_interesting(model, call->list, call->list_count, call->options,
                                         call->out, &call->error);
    } else {
        status = CLI_FAIL(call, BUGGE_BAD_ARGUMENT,
                          "%s is a model; add --against MODEL..., or give its graph", path);
    }
    bugge_graph_free(graph);
    bugge_model_free(model);
    return status;
}

const cli_command cli_interesting = {
    .name = "interesting",
    .operands = "GRAPH|MODEL",
    .summary = "rank rules by how much more a graph uses them than chance would",
    .details = "Extracts with the same options from GRAPH and from its null graphs (see 'bugge\n"
               "null'), and ranks rules by their contribution to the KL divergence. Samples run\n"
               "in parallel. A limit or a signal gives the ranking from those that are finished.\n"
               "\n"
               "With MODEL --against MODEL..., ranks from grammars that were extracted already.",
    .options = "top " GRAPH_OPTIONS,
    .flags = FLAGS,
    .traits = CLI_JSON | CLI_STOPPABLE,
    .run = run,
};
