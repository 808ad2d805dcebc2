/* Replaying a model's history, and growing graphs from it. */
#include "support/derivations.h"
#include "support/support.h"

#include "generate/generator.h"

enum { MOST = DERIVATION_MAX_VERTICES };

/* The slow twin of history_recover: a matrix, contracted forward from the input. */
typedef struct {
    bool edge[MOST][MOST];
    uint32_t made_by[MOST], size[MOST];
} matrix;

static uint32_t matrix_degree(const matrix *now, edge_way way, uint32_t v) {
    uint32_t degree = 0;
    for (uint32_t x = 0; x < MOST; x++) {
        degree += way == WAY_IN ? now->edge[x][v] : now->edge[v][x];
    }
    return degree;
}

static void check_edit(matrix *now, bugge_edge edge, const edit_history *edit,
                       const uint32_t *members) {
    now->edge[edge.source][edge.target] ^= true;
    assert_int_equal(edit->added, now->edge[edge.source][edge.target]);
    assert_int_equal(members[edit->position], edit->way == WAY_OUT ? edge.source : edge.target);
    assert_int_equal(edit->outside, edit->way == WAY_OUT ? edge.target : edge.source);
    assert_int_equal(edit->outside_step, now->made_by[edit->outside]);
    assert_int_equal(edit->degree[WAY_IN], matrix_degree(now, WAY_IN, edit->outside));
    assert_int_equal(edit->degree[WAY_OUT], matrix_degree(now, WAY_OUT, edit->outside));
}

static void merge(matrix *now, uint32_t from, uint32_t into) {
    for (uint32_t x = 0; x < MOST; x++) {
        now->edge[into][x] |= now->edge[from][x];
        now->edge[x][into] |= now->edge[x][from];
        now->edge[from][x] = now->edge[x][from] = false;
    }
    now->edge[into][into] = now->edge[into][from] = now->edge[from][into] = false;
    now->size[into] += now->size[from];
}

static void check_step(matrix *now, const bugge_model *model, const model_history *history,
                       uint32_t s) {
    const model_step *step = &model->steps.items[s];
    const uint32_t *members = model->members.items + step->first_member;
    uint32_t into = members[step->into];
    for (uint64_t e = step->first_edit; e < step->first_edit + step->edit_count; e++) {
        check_edit(now, model->edits.items[e], &history->edits[e], members);
    }
    for (unsigned i = 0; i < model->keys.items[step->rule].size; i++) {
        assert_int_equal(history->member_steps[step->first_member + i], now->made_by[members[i]]);
        if (members[i] != into) {
            merge(now, members[i], into);
        }
    }
    now->made_by[into] = s;
    assert_int_equal(history->steps[s].group_size, now->size[into]);
    assert_int_equal(history->steps[s].degree[WAY_IN], matrix_degree(now, WAY_IN, into));
    assert_int_equal(history->steps[s].degree[WAY_OUT], matrix_degree(now, WAY_OUT, into));
}

static void history_matches_a_matrix(void **state) {
    (void)state;
    for (uint32_t seed = 0; seed < 200; seed++) {
        bugge_graph *graph = NULL;
        bugge_model *model = random_derivation(seed, seed % MOST, &graph);
        matrix now = {0};
        for (uint32_t v = 0; v < graph->info.vertices; v++) {
            now.made_by[v] = NO_STEP;
            now.size[v] = 1;
            for (uint64_t e = graph->offsets[v]; e < graph->offsets[v + 1]; e++) {
                now.edge[v][graph->targets[e]] = true;
            }
        }
        model_history history;
        assert_true(history_recover(model, &history));
        for (uint32_t s = 0; s < model->steps.count; s++) {
            check_step(&now, model, &history, s);
        }
        history_free(&history);
        bugge_model_free(model);
        bugge_graph_free(graph);
    }
}

static uint32_t gap_to(const growth *graph, uint32_t v, const uint32_t *degree,
                       const uint32_t *weight) {
    return weight[0] * (uint32_t)abs((int)growth_degree(graph, WAY_IN, v) - (int)degree[0]) +
           weight[1] * (uint32_t)abs((int)growth_degree(graph, WAY_OUT, v) - (int)degree[1]);
}

/* With eight vertices, every degree is its own class. */
static void the_pool_draws_the_nearest_degree(void **state) {
    (void)state;
    enum { COUNT = 8 };
    random_source random = random_seeded(1);
    growth graph;
    degree_pool pool;
    assert_true(growth_start(&graph, COUNT, false));
    assert_true(pool_start(&pool, COUNT, 1));
    for (int round = 0; round < 5000; round++) {
        uint32_t u = (uint32_t)random_below(&random, COUNT);
        uint32_t v = (u + 1 + (uint32_t)random_below(&random, COUNT - 1)) % COUNT;
        assert_true(growth_remove(&graph, WAY_OUT, u, v) || growth_add(&graph, WAY_IN, v, u, 0));
        uint32_t degree[WAYS] = {v, (uint32_t)round % COUNT};
        uint32_t weight[WAYS] = {1 + u % 3, 1 + (uint32_t)round % 5};
        edge_way way = round % 2;
        uint32_t least = UINT32_MAX;
        bool any_without = false;
        for (uint32_t x = 0; x < COUNT; x++) {
            assert_true(pool_file(&pool, &graph, x));
            least = MIN(least, gap_to(&graph, x, degree, weight));
            any_without |= growth_degree(&graph, way, x) == 0;
        }
        uint32_t drawn = pool_similar(pool.shelves[0], degree, weight, &random);
        assert_int_equal(gap_to(&graph, drawn, degree, weight), least);
        drawn = pool_without(pool.shelves[0], way, &random);
        assert_true(any_without ? growth_degree(&graph, way, drawn) == 0 : drawn == NO_VERTEX);
    }
    pool_free(&pool);
    growth_free(&graph);
}

static bugge_graph *generate(const bugge_model *model, const char *format, unsigned number) {
    char settings[64];
    (void)snprintf(settings, sizeof settings, format, number);
    bugge_options *options = options_from(settings);
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_ok(bugge_model_generate(model, options, &graph, &error), &error);
    bugge_options_free(options);
    assert_int_equal(graph->info.self_loops + graph->info.repeated, 0);
    return graph;
}

static void any_model_gives_the_size_asked_for(void **state) {
    (void)state;
    uint64_t input_edges = 0;
    uint64_t generated_edges = 0;
    for (uint32_t seed = 0; seed < 300; seed++) {
        bugge_graph *input = NULL;
        bugge_model *model = random_derivation(seed, seed % MOST, &input);
        bugge_graph *graphs[] = {input, generate(model, "seed=%u", seed),
                                 generate(model, "seed=%u", seed),
                                 generate(model, "vertices=%u", seed / 2)};
        assert_int_equal(graphs[1]->info.vertices, input->info.vertices);
        assert_same_graph(graphs[1], graphs[2]);
        assert_int_equal(graphs[3]->info.vertices, seed / 2);
        input_edges += input->info.edges;
        generated_edges += graphs[1]->info.edges;
        for (size_t i = 0; i < 4; i++) {
            bugge_graph_free(graphs[i]);
        }
        bugge_model_free(model);
    }
    assert_in_range(generated_edges, input_edges * 95 / 100, input_edges * 105 / 100);
}

static bugge_model *finished(bugge_model *model) {
    for (size_t s = 0; s < model->steps.count; s++) {
        model->edge_count += (uint64_t)model->steps.items[s].edges_removed;
    }
    assert_int_equal(model_finish(model, NULL), BUGGE_OK);
    return model;
}

static void check_size(bugge_graph *graph, uint32_t vertices, uint64_t least, uint64_t most) {
    assert_int_equal(graph->info.vertices, vertices);
    assert_in_range(graph->info.edges, least, most);
    bugge_graph_free(graph);
}

static const uint64_t FORWARD = 0x2;
static const uint64_t MUTUAL = 0x102;

/* The only rule needs a vertex with no edges, and leaves none. */
static void a_rule_that_fits_nowhere_starts_a_component(void **state) {
    (void)state;
    bugge_model *model = blank_model(2);
    add_step(model, (rule_key){.size = 2, .edges = MUTUAL}, (uint32_t[]){0, 1}, 0, 0, 2);
    bugge_graph *graph = generate(finished(model), "vertices=%u", 10001);
    for (uint32_t v = 0; v < graph->info.vertices; v++) {
        assert_in_range(graph->offsets[v + 1] - graph->offsets[v], 0, 1);
    }
    check_size(graph, 10001, 10000, 10000);
    bugge_model_free(model);
}

static bugge_model *clique_model(uint32_t size) {
    bugge_model *model = blank_model(size);
    for (uint32_t v = size - 1; v > 0; v--) {
        add_step(model, (rule_key){.size = 2, .edges = MUTUAL, .in = 3, .out = 3},
                 (uint32_t[]){0, v}, 0, 0, 2 * (int32_t)v);
    }
    return finished(model);
}

static void copying_rules_keep_the_edges_linear(void **state) {
    (void)state;
    bugge_model *model = clique_model(10);
    check_size(generate(model, "seed=%u", 1), 10, 90, 90);
    check_size(generate(model, "vertices=%u", 20000), 20000, 2 * 20000, 20 * 20000);
    bugge_options *options = options_from("vertices=1000000000");
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_int_equal(bugge_model_generate(model, options, &graph, &error), BUGGE_BAD_ARGUMENT);
    assert_contains(error.message, "limit");
    assert_null(graph);
    bugge_options_free(options);
    bugge_model_free(model);
}

/* Two hubs share every leaf. Leaves hung at random would leave no hub for the last rule to copy. */
static void a_hub_is_built_before_it_is_copied(void **state) {
    (void)state;
    enum { LEAVES = 2000 };
    bugge_model *model = blank_model(LEAVES + 2);
    add_step(model, (rule_key){.size = 2, .edges = FORWARD, .in = 1, .out = 3}, (uint32_t[]){0, 1},
             0, 0, LEAVES + 1);
    for (uint32_t leaf = 2; leaf < LEAVES + 2; leaf++) {
        add_step(model, (rule_key){.size = 2, .edges = FORWARD, .in = 1, .out = 1},
                 (uint32_t[]){0, leaf}, 0, 0, 1);
    }
    finished(model);
    for (unsigned seed = 0; seed < 10; seed++) {
        check_size(generate(model, "seed=%u", seed), LEAVES + 2, 2 * LEAVES * 9 / 10,
                   2 * LEAVES + 1);
    }
    bugge_model_free(model);
}

typedef struct {
    bugge_model *model;
    bugge_options *options;
} job;

static bugge_status generate_and_free(void *context, bugge_error *error) {
    const job *work = context;
    bugge_graph *graph = NULL;
    bugge_status status = bugge_model_generate(work->model, work->options, &graph, error);
    assert_true((status == BUGGE_OK) == (graph != NULL));
    bugge_graph_free(graph);
    return status;
}

static void survives_each_failed_allocation(void **state) {
    (void)state;
    for (uint32_t seed = 0; seed < 6; seed++) {
        bugge_graph *input = NULL;
        job work = {random_derivation(seed, 20, &input),
                    options_from(seed % 2 ? "vertices=30" : "")};
        assert_true(fail_each_allocation(generate_and_free, &work) > 15);
        bugge_options_free(work.options);
        bugge_model_free(work.model);
        bugge_graph_free(input);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(history_matches_a_matrix),
        cmocka_unit_test(the_pool_draws_the_nearest_degree),
        cmocka_unit_test(any_model_gives_the_size_asked_for),
        cmocka_unit_test(a_rule_that_fits_nowhere_starts_a_component),
        cmocka_unit_test(copying_rules_keep_the_edges_linear),
        cmocka_unit_test(a_hub_is_built_before_it_is_copied),
        cmocka_unit_test(survives_each_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
