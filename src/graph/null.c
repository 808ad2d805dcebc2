/* Null models: random graphs on the vertices of a given one, with their names and no self-loops. */
#include "base/options.h"
#include "base/status.h"
#include "graph/scatter.h"

#include <string.h>

typedef struct {
    const bugge_graph *like;
    random_source source;
    bugge_edge *edges;
    size_t count;
} drawing;

static bool place_uniformly(chore *chore, void *context) {
    drawing *draw = context;
    draw->count = draw->like->info.edges;
    return scatter_edges(chore, draw->edges, 0, draw->count, draw->like->info.vertices,
                         SCATTER_UNIFORM, &draw->source);
}

/* The directed configuration model. Every edge keeps its source and takes the target of a random
 * one; the self-loops that result are left out here, and graph_build merges the repeats. */
static bool match_stubs(chore *chore, void *context) {
    drawing *draw = context;
    const bugge_graph *like = draw->like;
    uint32_t *targets = array_copy(like->targets, like->info.edges, sizeof *targets);
    if (!targets) {
        return false;
    }
    scatter_shuffle(chore, targets, like->info.edges, &draw->source);
    for (uint32_t vertex = 0; vertex < like->info.vertices; vertex++) {
        for (uint64_t stub = like->offsets[vertex]; stub < like->offsets[vertex + 1]; stub++) {
            if (targets[stub] != vertex) {
                draw->edges[draw->count++] = (bugge_edge){vertex, targets[stub]};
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
    drawing draw = {like, random_seeded(resolved.seed),
                    .edges = array_alloc(like->info.edges, sizeof *draw.edges)};
    name_list names = {0};
    bool made = draw.edges && names_copy(&names, &like->names) &&
                chore_run(&resolved, (chore_plan){"draw", NULL, like->info.edges},
                          uniform ? place_uniformly : match_stubs, &draw);
    status = made ? graph_build_with(&resolved, &names, draw.edges, draw.count, graph, error)
                  : FAIL_NO_MEMORY(error);
    names_free(&names);
    free(draw.edges);
    return status;
}
