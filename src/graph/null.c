/* Null models: random graphs on the vertices of a given one, with their names and no self-loops. */
#include "base/options.h"
#include "base/status.h"
#include "graph/scatter.h"

#include <string.h>

/* The directed configuration model. Every edge keeps its source and takes the target of a random
 * one; the self-loops that result are left out here, and graph_build merges the repeats. */
static bool match_stubs(const bugge_graph *like, bugge_edge *edges, size_t *count,
                        random_source *source) {
    uint32_t *targets = array_copy(like->targets, like->info.edges, sizeof *targets);
    if (!targets) {
        return false;
    }
    random_shuffle(source, targets, like->info.edges);
    *count = 0;
    for (uint32_t vertex = 0; vertex < like->info.vertices; vertex++) {
        for (uint64_t stub = like->offsets[vertex]; stub < like->offsets[vertex + 1]; stub++) {
            if (targets[stub] != vertex) {
                edges[(*count)++] = (bugge_edge){vertex, targets[stub]};
            }
        }
    }
    free(targets);
    return true;
}

bugge_status bugge_graph_null(const bugge_graph *like, const char *kind,
                              const bugge_options *options, bugge_graph **graph,
                              bugge_error *error) {
    *graph = NULL;
    bool uniform = kind && strcmp(kind, "er") == 0;
    if (!uniform && !(kind && strcmp(kind, "cl") == 0)) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "the null models are er and cl, not '%s'",
                    kind ? kind : "");
    }
    bugge_options resolved;
    bugge_status status = options_resolve(options, &resolved, error);
    if (status != BUGGE_OK) {
        return status;
    }
    random_source source = random_seeded(resolved.seed);
    size_t count = like->info.edges;
    name_list names = {0};
    bugge_edge *edges = array_alloc(count, sizeof *edges);
    bool made =
        edges && names_copy(&names, &like->names) &&
        (uniform ? scatter_edges(edges, 0, count, like->info.vertices, SCATTER_UNIFORM, &source)
                 : match_stubs(like, edges, &count, &source));
    status = made ? graph_build(&names, edges, count, graph, error) : FAIL_NO_MEMORY(error);
    names_free(&names);
    free(edges);
    return status;
}
