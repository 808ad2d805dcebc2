/* Builds a graph from arrays, extracts its grammar and prints the rules.
 *
 *     cc rules.c $(pkg-config --cflags --libs bugge) -o rules
 *     ./rules [VERTICES [STEPS]]
 *
 * The graph is a binary tree. With STEPS, the extraction is cancelled once it has made as many. */
#include <bugge.h>

#include <inttypes.h>
#include <stdlib.h>

static bool keep_going(const bugge_progress *progress, void *context) {
    const uint64_t *most_steps = context;
    return progress->steps < *most_steps;
}

static bugge_status make_tree(uint32_t vertices, bugge_graph **graph, bugge_error *error) {
    bugge_edge *edges = calloc((size_t)vertices + 1, sizeof *edges);
    if (!edges) {
        *error = (bugge_error){"out of memory"};
        return BUGGE_NO_MEMORY;
    }
    size_t count = 0;
    for (uint32_t child = 1; child < vertices; child++) {
        edges[count++] = (bugge_edge){.source = (child - 1) / 2, .target = child};
    }
    bugge_status status = bugge_graph_from_edges(vertices, edges, count, NULL, graph, error);
    free(edges);
    return status;
}

static void print_rules(const bugge_model *model) {
    const bugge_model_info *info = bugge_model_describe(model);
    printf("%s: %" PRIu64 " bits become %" PRIu64 " in %" PRIu64 " steps\n",
           info->complete ? "complete" : "cancelled", info->original_bits, info->final_bits,
           info->steps);
    for (uint32_t id = 0; id < info->rules; id++) {
        const bugge_rule *rule = bugge_model_rule(model, id);
        printf("rule %" PRIu32 ", frequency %" PRIu64 ":", id, rule->frequency);
        for (uint32_t e = 0; e < rule->edge_count; e++) {
            printf(" %" PRIu32 ">%" PRIu32, rule->edges[e].source, rule->edges[e].target);
        }
        printf("; in mask %#" PRIx32 ", out mask %#" PRIx32 "\n", rule->in_mask, rule->out_mask);
    }
}

int main(int argc, char **argv) {
    uint32_t vertices = argc > 1 ? (uint32_t)strtoul(argv[1], NULL, 10) : 1000;
    uint64_t most_steps = argc > 2 ? strtoull(argv[2], NULL, 10) : UINT64_MAX;
    bugge_error error;
    bugge_graph *graph = NULL;
    bugge_options *options = NULL;
    bugge_model *model = NULL;

    bugge_status status = make_tree(vertices, &graph, &error);
    if (status == BUGGE_OK) {
        status = bugge_options_new(&options, &error);
    }
    if (status == BUGGE_OK) {
        bugge_options_on_progress(options, keep_going, &most_steps);
        status = bugge_options_set(options, "kmax", "7", &error);
    }
    if (status == BUGGE_OK) {
        status = bugge_extract(graph, options, &model, &error);
    }
    bool has_model = status == BUGGE_OK || status == BUGGE_STOPPED;
    if (has_model) {
        print_rules(model);
    } else {
        fprintf(stderr, "%s\n", error.message);
    }
    bugge_model_free(model);
    bugge_options_free(options);
    bugge_graph_free(graph);
    return has_model ? EXIT_SUCCESS : EXIT_FAILURE;
}
