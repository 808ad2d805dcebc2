#include "cli/match.h"

#include <string.h>

static bool wants_structures(const cli_call *call) {
    const char *given = cli_given(call, "structures");
    return given && strcmp(given, "true") == 0;
}

static bugge_status refuse_reading_options(cli_call *call) {
    char name[32];
    int used = 0;
    for (const char *names = CLI_READING; sscanf(names, "%31s%n", name, &used) == 1;
         names += used) {
        if (cli_given(call, name)) {
            return CLI_FAIL(call, BUGGE_BAD_ARGUMENT,
                            "--%s is for reading a GRAPH, and none follows the model", name);
        }
    }
    return BUGGE_OK;
}

static bugge_status read_graph(cli_call *call, const bugge_model *model, bugge_graph **graph) {
    bugge_status status = BUGGE_OK;
    /* The library would make an undirected copy, so this only saves the time and memory of that. */
    if (bugge_model_describe(model)->undirected && !cli_given(call, "directed")) {
        status = bugge_options_set(call->options, "grammar", "undirected", &call->error);
    }
    return status == BUGGE_OK ? cli_read(call, call->operands[1], graph, NULL) : status;
}

bugge_status match_operands(cli_call *call, match_work work) {
    if (cli_given(call, "most-vertices") && !wants_structures(call)) {
        return CLI_FAIL(call, BUGGE_BAD_ARGUMENT, "--most-vertices applies only with --structures");
    }
    const bool own = call->operand_count < 2;
    bugge_model *model = NULL;
    bugge_graph *graph = NULL;
    bugge_status status = own ? refuse_reading_options(call) : BUGGE_OK;
    if (status == BUGGE_OK) {
        status = cli_read(call, call->operands[0], NULL, &model);
    }
    if (status == BUGGE_OK) {
        status = own ? cli_decode_input(call, model, &graph) : read_graph(call, model, &graph);
    }
    if (status == BUGGE_OK) {
        status = work(call, model, graph);
    } else if (status == BUGGE_STOPPED) {
        /* There is nothing to write, so an older output must be left as it is. */
        status = CLI_FAIL(call, BUGGE_IO_ERROR, "%s; nothing was saved", call->error.message);
    }
    bugge_graph_free(graph);
    bugge_model_free(model);
    return status;
}

static bugge_status match(cli_call *call, const bugge_model *model, const bugge_graph *graph) {
    const bugge_matches *matches = NULL;
    bugge_status status = bugge_model_match(model, graph, call->options, &matches, &call->error);
    if (matches) {
        cli_notes(call, matches->notes);
        const bugge_status written =
            bugge_matches_write(matches, model, graph, call->options, call->out, &call->error);
        status = written == BUGGE_OK ? status : written;
    }
    bugge_matches_free(matches);
    return status;
}

static bugge_status run(cli_call *call) {
    if (cli_given(call, "top") && !wants_structures(call)) {
        return CLI_FAIL(call, BUGGE_BAD_ARGUMENT, "--top applies only with --structures");
    }
    return match_operands(call, match);
}

static const bugge_option_info FLAGS[] = {
    {"format", "text|csv|json|mtx", NULL,
     "how to write the counts (default: by the extension of -o, else text)"},
    {"top", "N", NULL, "with --structures, how many to count (default: 10)"},
    {0},
};

const cli_command cli_match = {
    .name = "match",
    .operands = "MODEL [GRAPH]",
    .summary = "count the copies of each rule in each graph, or at each vertex",
    .details = "A copy is a set of vertices whose induced subgraph, with its labels, is a rule's\n"
               "fragment. Copies may overlap, and do not depend on the order of the input. GRAPH\n"
               "is by default the model's own. Read it as the model's graph was read, since\n"
               "labels are compared by their text. A count that stopped at --most or --effort is\n"
               "marked as a lower bound, in text with a +. After a signal or a limit, the rows\n"
               "so far are written and the exit status is 3.",
    .options = "per most effort structures most-vertices " CLI_RESOURCES CLI_READING,
    .flags = FLAGS,
    .traits = CLI_JSON | CLI_STOPPABLE,
    .run = run,
};
