#include "support/derivations.h"

#include "base/random.h"
#include "support/support.h"

enum { MOST = DERIVATION_MAX_VERTICES };

typedef struct {
    bugge_model *model;
    random_source random;
    uint32_t count;
    bool edge[MOST][MOST];
    uint32_t members[RULE_MAX_SIZE], size;
} matrix;

bugge_model *blank_model(uint32_t vertices) {
    bugge_model *model = array_zeroed(1, sizeof *model);
    assert_true(model && names_numbered(&model->names, vertices));
    model->settings = (model_settings){2, RULE_MAX_SIZE, 1, .batch = OPTION_UNSET};
    model->complete = true;
    return model;
}

void add_step(bugge_model *model, rule_key rule, const uint32_t *members, uint32_t into,
              uint32_t edit_count, int32_t edges_removed) {
    uint8_t order[RULE_MAX_SIZE];
    rule_key normal = rule_normal_form(rule, order);
    model_step step = {.edit_count = edit_count,
                       .edges_removed = edges_removed,
                       .first_member = model->members.count,
                       .first_edit = model->edits.count - edit_count};
    while (step.rule < model->keys.count && !rule_equal(model->keys.items[step.rule], normal)) {
        step.rule++;
    }
    assert_true(step.rule < model->keys.count || ARRAY_PUSH(model->keys, normal));
    for (uint32_t i = 0; i < rule.size; i++) {
        assert_true(ARRAY_PUSH(model->members, members[order[i]]));
        step.into = order[i] == into ? i : step.into;
    }
    assert_true(ARRAY_PUSH(model->steps, step));
}

static bool is_member(const matrix *graph, uint32_t v) {
    bool found = false;
    for (uint32_t i = 0; i < graph->size; i++) {
        found |= graph->members[i] == v;
    }
    return found;
}

static void list_edges(const matrix *graph, edge_array *edges) {
    for (uint32_t at = 0; at < MOST * MOST; at++) {
        if (graph->edge[at / MOST][at % MOST]) {
            assert_true(ARRAY_PUSH(*edges, (bugge_edge){at / MOST, at % MOST}));
        }
    }
}

static void draw_set(matrix *graph) {
    uint64_t wanted = 2 + random_below(&graph->random, 1 + random_below(&graph->random, 7));
    graph->members[0] = (uint32_t)random_below(&graph->random, graph->count);
    graph->size = 1;
    for (int tries = 0; graph->size < wanted && tries < 4 * MOST; tries++) {
        uint32_t u = graph->members[random_below(&graph->random, graph->size)];
        uint32_t v = (uint32_t)random_below(&graph->random, graph->count);
        if (!is_member(graph, v) && (graph->edge[u][v] || graph->edge[v][u])) {
            graph->members[graph->size++] = v;
        }
    }
}

/* Edits x's edges in one direction to all of the mask's or none, and merges them into one. Returns
 * the fall in the number of edges. */
static int32_t merge_boundary(matrix *graph, uint32_t x, bool inward, unsigned mask,
                              uint32_t into) {
    int32_t had = 0;
    for (uint32_t i = 0; i < graph->size; i++) {
        had += inward ? graph->edge[x][graph->members[i]] : graph->edge[graph->members[i]][x];
    }
    bool keep = had && mask && random_below(&graph->random, 4);
    for (uint32_t i = 0; i < graph->size; i++) {
        bugge_edge edge = {inward ? x : graph->members[i], inward ? graph->members[i] : x};
        bool *present = &graph->edge[edge.source][edge.target];
        if (*present != (keep && (mask >> i & 1))) {
            assert_true(ARRAY_PUSH(graph->model->edits, edge));
        }
        *present = keep && i == into;
    }
    return had - keep;
}

static void contract_set(matrix *graph) {
    uint32_t size = graph->size;
    rule_key rule = {.size = (uint8_t)size,
                     .in = (uint8_t)random_below(&graph->random, 1U << size),
                     .out = (uint8_t)random_below(&graph->random, 1U << size)};
    uint32_t into = (uint32_t)random_below(&graph->random, size);
    size_t first_edit = graph->model->edits.count;
    for (uint32_t at = 0; at < size * size; at++) {
        bool *present = &graph->edge[graph->members[at / size]][graph->members[at % size]];
        rule.edges |= *present ? rule_edge_bit(at / size, at % size) : 0;
        *present = false;
    }
    int32_t removed = __builtin_popcountll(rule.edges);
    for (uint32_t x = 0; x < graph->count; x++) {
        if (!is_member(graph, x)) {
            removed += merge_boundary(graph, x, true, rule.in, into);
            removed += merge_boundary(graph, x, false, rule.out, into);
        }
    }
    add_step(graph->model, rule, graph->members, into,
             (uint32_t)(graph->model->edits.count - first_edit), removed);
}

bugge_model *random_derivation(uint64_t seed, uint32_t vertices, bugge_graph **graph) {
    assert_in_range(vertices, 0, MOST);
    bugge_model *model = blank_model(vertices);
    matrix now = {.model = model, .random = random_seeded(seed), .count = vertices};
    double density = 0.5 * random_unit(&now.random) * random_unit(&now.random);
    for (uint32_t at = 0; at < vertices * vertices; at++) {
        now.edge[at / vertices][at % vertices] = random_unit(&now.random) < density;
    }
    edge_array edges = {0};
    list_edges(&now, &edges);
    bugge_error error;
    assert_ok(bugge_graph_from_edges(vertices, edges.items, edges.count, NULL, graph, &error),
              &error);
    free(edges.items);
    model->edge_count = (*graph)->info.edges;
    for (uint32_t v = 0; v < vertices; v++) {
        assert_true(!now.edge[v][v] || ARRAY_PUSH(model->self_loops, v));
        now.edge[v][v] = false;
    }
    for (uint64_t tries = random_below(&now.random, 2 * vertices + 1); tries > 0; tries--) {
        draw_set(&now);
        if (now.size > 1) {
            contract_set(&now);
        }
    }
    list_edges(&now, &model->remainder);
    assert_ok(model_finish(model, &error), &error);
    return model;
}
