#include "generate/generator.h"

#include "base/status.h"

#include <inttypes.h>

/* What the rules would give if each made as many edges as it did in the input. */
static double expected_edges(const generator *g, uint64_t vertices) {
    double edges = 0;
    double made = 1;
    for (size_t s = 0; s < g->model->steps.count; s++) {
        rule_key key = g->model->keys.items[g->model->steps.items[s].rule];
        const uint32_t *degree = g->history.steps[s].degree;
        edges += __builtin_popcountll(key.edges) +
                 (double)copied_edges(key, degree[WAY_IN], degree[WAY_OUT]);
        made += key.size - 1;
    }
    return edges / made * (double)vertices;
}

static bugge_status grow(generator *g, uint64_t vertices, bugge_error *error) {
    bool sampled = vertices != OPTION_UNSET;
    if (sampled && expected_edges(g, vertices) > GRAPH_MAX_EDGES) {
        return FAIL(error, BUGGE_BAD_ARGUMENT,
                    "at --vertices %" PRIu64 " this grammar would pass the limit of %u edges",
                    vertices, GRAPH_MAX_EDGES);
    }
    bool ok = generator_reserve(g, sampled ? (uint32_t)vertices : g->model->info.vertices) &&
              (sampled ? generate_by_sampling : generate_by_replay)(g);
    return ok ? BUGGE_OK : FAIL_NO_MEMORY(error);
}

bugge_status bugge_model_generate(const bugge_model *model, const bugge_options *options,
                                  bugge_graph **graph, bugge_error *error) {
    *graph = NULL;
    bugge_options resolved;
    bugge_status status = options_resolve(options, &resolved, error);
    if (status != BUGGE_OK) {
        return status;
    }
    generator g;
    status = generator_start(&g, model, resolved.seed) ? grow(&g, resolved.vertices, error)
                                                       : FAIL_NO_MEMORY(error);
    if (status == BUGGE_OK) {
        status = growth_finish(&g.graph, &resolved, graph, error);
    }
    generator_free(&g);
    return status;
}
