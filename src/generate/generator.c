#include "generate/generator.h"

/* How much more a difference in degree counts where it decides the edges or whether a rule fits. */
enum { COPY_WEIGHT = 4, CLOSED_WEIGHT = 4096 };

bool generator_start(generator *g, const bugge_model *model, uint64_t seed) {
    *g = (generator){.model = model,
                     .open_ways = array_zeroed(model->keys.count, sizeof *g->open_ways),
                     .random = random_seeded(seed)};
    if (!g->open_ways || !history_recover(model, &g->history)) {
        return false;
    }
    for (size_t s = 0; s < model->steps.count; s++) {
        for (edge_way way = WAY_IN; way <= WAY_OUT; way++) {
            g->open_ways[model->steps.items[s].rule] |= (g->history.steps[s].degree[way] > 0)
                                                        << way;
        }
    }
    return true;
}

bool generator_reserve(generator *g, uint32_t vertices) {
    return growth_start(&g->graph, vertices, model_is_undirected(g->model)) &&
           pool_start(&g->pool, vertices, MAX(g->model->labels.vertex_texts.starts.count, 1));
}

void generator_free(generator *g) {
    free(g->open_ways);
    history_free(&g->history);
    growth_free(&g->graph);
    pool_free(&g->pool);
}

bool generator_add_vertex(generator *g, uint32_t label) {
    g->graph.labels[g->vertices] = label;
    return pool_file(&g->pool, &g->graph, g->vertices++);
}

static bool is_open(const generator *g, uint32_t rule, edge_way way) {
    return g->open_ways[rule] >> way & 1;
}

bool generator_fits(const generator *g, uint32_t rule, uint32_t vertex) {
    return (is_open(g, rule, WAY_IN) || !growth_degree(&g->graph, WAY_IN, vertex)) &&
           (is_open(g, rule, WAY_OUT) || !growth_degree(&g->graph, WAY_OUT, vertex));
}

uint32_t generator_pick(generator *g, uint32_t rule, const uint32_t *degree) {
    const pool_shelf *shelf = g->pool.shelves[history_head_label(g->model, rule)];
    if (!shelf) {
        return NO_VERTEX;
    }
    if (!degree && g->open_ways[rule]) {
        if (is_open(g, rule, WAY_IN) && is_open(g, rule, WAY_OUT)) {
            return pool_draw(&shelf->all, &g->random);
        }
        uint32_t vertex =
            pool_without(shelf, is_open(g, rule, WAY_IN) ? WAY_OUT : WAY_IN, &g->random);
        if (vertex != NO_VERTEX) {
            return vertex;
        }
    }
    static const uint32_t ISOLATED[WAYS] = {0, 0};
    uint32_t weight[WAYS];
    for (edge_way way = WAY_IN; way <= WAY_OUT; way++) {
        weight[way] = is_open(g, rule, way)
                          ? 1 + COPY_WEIGHT * rule_copies(g->model->keys.items[rule], way)
                          : CLOSED_WEIGHT;
    }
    return pool_similar(shelf, degree ? degree : ISOLATED, weight, &g->random);
}

static bool file_neighbours(generator *g, edge_way way, uint32_t vertex) {
    bool ok = true;
    for (uint32_t i = 0; ok && i < growth_degree(&g->graph, way, vertex); i++) {
        ok = pool_file(&g->pool, &g->graph, growth_neighbour(&g->graph, way, vertex, i));
    }
    return ok;
}

bool generator_apply(generator *g, uint32_t rule, uint32_t vertex, uint32_t *members) {
    rule_key key = g->model->keys.items[rule];
    /* On a vertex that does not fit, one member keeps the edges: they are neither lost nor copied.
     */
    key.in = is_open(g, rule, WAY_IN) ? key.in : key.in & -key.in;
    key.out = is_open(g, rule, WAY_OUT) ? key.out : key.out & -key.out;
    unsigned old = g->model->vertex_labels.count ? g->model->rules[rule].head : 0;
    for (unsigned i = 0; i < key.size; i++) {
        members[i] = i == old ? vertex : g->vertices++;
    }
    bool ok = growth_expand(&g->graph, key, history_rule_labels(g->model, rule), members, old);
    for (unsigned i = 0; ok && i < key.size; i++) {
        ok = pool_file(&g->pool, &g->graph, members[i]);
    }
    for (edge_way way = WAY_IN; ok && way <= WAY_OUT; way++) {
        ok = !rule_copies(key, way) ||
             file_neighbours(g, way, members[__builtin_ctz(rule_mask(key, way))]);
    }
    return ok;
}
