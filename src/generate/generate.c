#include "generate/generator.h"

#include "base/status.h"
#include "generate/redraw.h"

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

static bugge_status grow_graph(const bugge_model *model, const bugge_options *options,
                               bugge_graph **graph, bugge_error *error) {
    generator g;
    bugge_status status = generator_start(&g, model, options->seed)
                              ? grow(&g, options->vertices, error)
                              : FAIL_NO_MEMORY(error);
    if (status == BUGGE_OK) {
        status = growth_finish(&g.graph, &model->labels, options, graph, error);
    }
    generator_free(&g);
    return status;
}

/* Says so if the grammar has had little part in the graph, or chance has. `kept` is how many of the
 * input's edges a redrawn graph has. False when memory runs out. */
static bool add_note(const bugge_model *model, bool sampled, uint64_t kept, bugge_graph *graph) {
    char note[256];
    int length = 0;
    bool redrawn = !sampled && model_seeks_evidence(model);
    if (model->info.rules == 0) {
        length = snprintf(note, sizeof note, "the model has no rules, so the graph %s\n",
                          sampled   ? "has no edges"
                          : redrawn ? "keeps only the input's degrees"
                                    : "is the input, renumbered");
    } else if (redrawn) {
        length = snprintf(note, sizeof note,
                          "the steps were kept and the loose edges redrawn; %" PRIu64
                          " of the input's %" PRIu64 " edges are in this graph too\n",
                          kept, model->info.edges);
    } else if (2 * model->remainder.count <= model->info.edges ||
               (sampled && !model_seeks_evidence(model))) {
        return true;
    } else {
        length = snprintf(
            note, sizeof note,
            "the model's remainder holds %zu of the input's %" PRIu64 " edges, so this graph %s\n",
            model->remainder.count, model->info.edges,
            sampled ? "has none of their like; leave out --vertices to redraw them"
                    : "nearly copies the input; use a model that ran to the end, or --vertices");
    }
    graph->info.notes = graph->notes = array_copy(note, (size_t)length + 1, 1);
    return graph->notes;
}

bugge_status bugge_model_generate(const bugge_model *model, const bugge_options *options,
                                  bugge_graph **graph, bugge_error *error) {
    *graph = NULL;
    bugge_options resolved;
    bugge_status status = options_resolve(options, &resolved, error);
    if (status != BUGGE_OK) {
        return status;
    }
    bool sampled = resolved.vertices != OPTION_UNSET;
    uint64_t kept = 0;
    status = !sampled && model_seeks_evidence(model)
                 ? generate_by_redrawing(model, &resolved, graph, &kept, error)
                 : grow_graph(model, &resolved, graph, error);
    if (status == BUGGE_OK && !add_note(model, sampled, kept, *graph)) {
        status = FAIL_NO_MEMORY(error);
    }
    if (status != BUGGE_OK) {
        bugge_graph_free(*graph);
        *graph = NULL;
    }
    return status;
}
