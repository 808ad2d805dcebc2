#include "cli/cli.h"

#include <string.h>

/* What a model has settled already, and what only drawing null graphs needs. */
#define SHAPING "kmin kmax shortcut batch objective encoding stop " CLI_READING
#define SAMPLING "null samples seed each-graph "

static const bugge_option_info FLAGS[] = {
    {"format", "text|json|csv|svg", NULL,
     "how to write the result (default: by the extension of -o, else text)"},
    {"against", "MODEL...", NULL, "compare a saved model with these, instead of with null graphs"},
    {"samples", "N", "1", "graphs to draw from each null model; p is at least 1/(N+1)"},
    {"seed", "N", "1", "seed of the first sample; the others take the next numbers"},
    {"top", "N", NULL, "show only the first N rules (default: 10, or all as JSON and CSV)"},
    {0},
};

static bugge_status refuse_options(cli_call *call, const char *names, const char *where) {
    char name[32];
    for (int used = 0; sscanf(names, "%31s%n", name, &used) == 1; names += used) {
        if (cli_given(call, name)) {
            return CLI_FAIL(call, BUGGE_BAD_ARGUMENT, "--%s does not apply %s", name, where);
        }
    }
    return BUGGE_OK;
}

static bool is_undirected(const cli_call *call, const bugge_graph *graph,
                          const bugge_model *model) {
    const char *grammar = cli_given(call, "grammar");
    return model ? bugge_model_describe(model)->undirected
                 : bugge_graph_describe(graph)->undirected ||
                       (grammar && strcmp(grammar, "undirected") == 0);
}

/* Draws the first null graphs ahead, so that their warning comes before the long wait. It is about
 * mutual pairs, which only a directed graph can lose. */
static bugge_status warn_of_nulls(cli_call *call, const bugge_graph *like,
                                  const bugge_model *model) {
    static const char *const KINDS[] = {"cl", "er"};
    const char *wanted = cli_given(call, "null");
    bugge_graph *decoded = NULL;
    bugge_status status = BUGGE_OK;
    bool warned = call->quiet;
    for (size_t i = 0; i < 2 && status == BUGGE_OK && !warned; i++) {
        if (wanted && !strstr(wanted, KINDS[i])) {
            continue;
        }
        if (!like) {
            status = cli_decode_input(call, model, &decoded);
            like = decoded;
        }
        bugge_graph *drawn = NULL;
        if (status == BUGGE_OK) {
            status = bugge_graph_null(like, KINDS[i], call->options, &drawn, &call->error);
        }
        const char *note = drawn ? bugge_graph_describe(drawn)->notes : "";
        warned = *note;
        if (warned) {
            cli_note(call, "%.*s", (int)strcspn(note, "\n"), note);
        }
        bugge_graph_free(drawn);
        cli_charge_time(call);
    }
    bugge_graph_free(decoded);
    /* The ranking is written even after a stop, so that is left to the call that writes it. */
    return status == BUGGE_STOPPED ? BUGGE_OK : status;
}

static bugge_status rank_against_nulls(cli_call *call, const bugge_graph *graph,
                                       const bugge_model *model) {
    bugge_status status =
        model ? refuse_options(call, SHAPING, "to a model, which brings its own options")
              : BUGGE_OK;
    if (status == BUGGE_OK && !is_undirected(call, graph, model)) {
        status = warn_of_nulls(call, graph, model);
    }
    if (status != BUGGE_OK) {
        return status;
    }
    const bugge_collection *all =
        model ? bugge_model_collection(model) : bugge_graph_collection(graph);
    if (all->graphs > 1 && !cli_given(call, "each-graph") && !cli_given(call, "graph")) {
        cli_note(call, "the null graphs join this collection's graphs, so any cycle stands out; "
                       "--each-graph keeps them apart");
    }
    if (!cli_given(call, "samples")) {
        cli_note(call, "one sample tests nothing; for p-values, use --null swap --samples 99");
    }
    return model ? bugge_model_significance(model, call->options, call->out, &call->error)
                 : bugge_graph_interesting(graph, call->options, call->out, &call->error);
}

static bugge_status run(cli_call *call) {
    bool against = call->list_count > 0;
    bugge_graph *graph = NULL;
    bugge_model *model = NULL;
    bugge_status status = against ? refuse_options(call, SAMPLING SHAPING,
                                                   "with --against, which compares saved models")
                                  : refuse_options(call, "reorderings", "without --against");
    if (status == BUGGE_OK) {
        status = cli_read(call, call->operands[0], against ? NULL : &graph, &model);
    }
    if (status == BUGGE_OK) {
        status = against ? bugge_model_interesting(model, call->list, call->list_count,
                                                   call->options, call->out, &call->error)
                         : rank_against_nulls(call, graph, model);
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
               "null'), and ranks rules by their contribution to the KL divergence. A MODEL\n"
               "brings its graph, its options and its rule ids. For p- and q-values, use\n"
               "--null swap --samples 99 or more. The defaults are the paper's.\n"
               "\n"
               "Samples run in parallel. A limit or a signal gives the ranking from those that\n"
               "are finished. With MODEL --against MODEL..., ranks from grammars that were\n"
               "extracted already. Row order alone moves uses between rules, so a graph of up to\n"
               "100,000 edges is also extracted in four other orders, to show that noise.",
    .options = SAMPLING "reorderings no-evidence " CLI_RESOURCES "vector " SHAPING,
    .flags = FLAGS,
    .traits = CLI_JSON | CLI_STOPPABLE,
    .run = run,
};
