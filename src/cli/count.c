#include "cli/summary.h"

#include <inttypes.h>
#include <stdlib.h>

enum { SIZES = 9 };

static unsigned size_option(const cli_call *call, const char *name) {
    const char *given = cli_given(call, name);
    return (unsigned)strtoul(given ? given : bugge_option_describe(name)->fallback, NULL, 10);
}

static void print_counts(const cli_call *call, const uint64_t *sets, bool complete) {
    unsigned kmin = size_option(call, "kmin");
    unsigned kmax = size_option(call, "kmax");
    fputs(call->json ? "{\"sets\": {" : "Size  Connected sets\n", call->out);
    for (unsigned k = kmin; k <= kmax; k++) {
        if (call->json) {
            fprintf(call->out, "%s\"%u\": %" PRIu64, k > kmin ? ", " : "", k, sets[k]);
        } else {
            fprintf(call->out, "%4u  %14s%s\n", k, NUMBER(sets[k]), complete ? "" : " or more");
        }
    }
    if (call->json) {
        fprintf(call->out, "}, \"complete\": %s}\n", complete ? "true" : "false");
    }
}

static bugge_status run(cli_call *call) {
    if (!cli_given(call, "kmax")) {
        return CLI_FAIL(call, BUGGE_BAD_ARGUMENT, "count needs --kmax N; try --kmax 3 first");
    }
    bugge_graph *graph = NULL;
    uint64_t sets[SIZES] = {0};
    bugge_status status = cli_read(call, call->operands[0], &graph, NULL);
    if (status == BUGGE_OK) {
        status = bugge_count_sets(graph, call->options, sets, SIZES, &call->error);
    }
    bugge_graph_free(graph);
    if (status == BUGGE_OK || status == BUGGE_STOPPED) {
        print_counts(call, sets, status == BUGGE_OK);
    }
    return status;
}

const cli_command cli_count = {
    .name = "count",
    .operands = "GRAPH",
    .summary = "count the connected sets of each size",
    .details = "Sets are weakly connected: the edges' directions are ignored. After a signal or\n"
               "a limit, the counts are lower bounds and the exit status is 3.",
    .options = CLI_RESOURCES CLI_READING,
    .flags = (const bugge_option_info[]){{"kmax", "N", NULL, "largest size, from 2 to 8; required"},
                                         {"kmin", "N", "2", "smallest size"},
                                         {0}},
    .traits = CLI_JSON | CLI_STOPPABLE,
    .run = run,
};
