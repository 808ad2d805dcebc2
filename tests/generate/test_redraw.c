/* Generating from a model that sought evidence. Any derivation can be redrawn, so these take theirs
 * from every objective and from random steps. */
#include "support/clumps.h"
#include "support/derivations.h"
#include "support/support.h"

#include "base/random.h"

static bugge_graph *redrawn(bugge_model *model, const char *settings) {
    bugge_options *options = options_from(settings);
    bugge_graph *graph = NULL;
    bugge_error error;
    model->settings.objective = OBJECTIVE_EVIDENCE;
    assert_ok(bugge_model_generate(model, options, &graph, &error), &error);
    bugge_options_free(options);
    return graph;
}

static uint64_t label_between(const bugge_graph *graph, uint32_t source, uint32_t target) {
    uint64_t edge = graph_find_edge(graph, (bugge_edge){source, target});
    return edge == UINT64_MAX ? 0 : 1 + (graph->edge_labels ? graph->edge_labels[edge] : 0);
}

/* A hash of its label, and for each neighbour of that one's and of the edges each way. */
static uint64_t degree_of(const bugge_graph *graph, uint32_t vertex) {
    uint64_t hash = graph->vertex_labels ? graph->vertex_labels[vertex] : 0;
    for (uint32_t other = 0; other < graph->info.vertices; other++) {
        uint64_t edges =
            label_between(graph, vertex, other) << 8 | label_between(graph, other, vertex);
        if (edges && other != vertex) {
            hash += mix64(edges << 8 | (graph->vertex_labels ? graph->vertex_labels[other] : 0));
        }
    }
    return hash;
}

static uint64_t edges_in_both(const bugge_graph *a, const bugge_graph *b) {
    uint64_t shared = 0;
    for (uint32_t v = 0; v < a->info.vertices; v++) {
        for (uint64_t e = a->offsets[v]; e < a->offsets[v + 1]; e++) {
            shared += label_between(b, v, a->targets[e]) > 0;
        }
    }
    return shared;
}

/* Of each use whose members are input vertices, and that no earlier edit has touched. */
static void check_fragments(const bugge_model *model, const bugge_graph *input,
                            const bugge_graph *graph) {
    bool *grouped = array_zeroed(model->info.vertices, sizeof *grouped);
    assert_non_null(grouped);
    for (size_t s = 0; s < model->steps.count; s++) {
        const model_step *step = &model->steps.items[s];
        const uint32_t *members = model->members.items + step->first_member;
        const bugge_rule *rule = &model->rules[step->rule];
        for (const bugge_edge *edge = rule->edges; edge < rule->edges + rule->edge_count; edge++) {
            uint32_t u = members[edge->source];
            uint32_t v = members[edge->target];
            if (!grouped[u] && !grouped[v]) {
                assert_int_equal(label_between(graph, u, v), label_between(input, u, v));
                assert_true(label_between(graph, u, v));
            }
        }
        grouped[members[step->into]] = true;
    }
    free(grouped);
}

/* Returns the share of the edges that stayed. */
static double check_and_free(bugge_model *model, bugge_graph *input) {
    bugge_graph *graph = redrawn(model, "seed=5");
    assert_int_equal(graph->info.edges, input->info.edges);
    assert_int_equal(graph->info.self_loops + graph->info.repeated, 0);
    assert_int_equal(graph->info.undirected, input->info.undirected);
    for (uint32_t v = 0; v < input->info.vertices; v++) {
        assert_int_equal(degree_of(graph, v), degree_of(input, v));
    }
    check_fragments(model, input, graph);
    double stayed = (double)edges_in_both(graph, input) / (double)MAX(input->info.edges, 1);
    bugge_graph_free(graph);
    bugge_graph_free(input);
    bugge_model_free(model);
    return stayed;
}

static void test_degrees_and_fragments_stay(void **state) {
    (void)state;
    for (uint32_t seed = 0; seed < 200; seed++) {
        bugge_graph *graph = NULL;
        bugge_model *model = random_derivation(seed, seed % (DERIVATION_MAX_VERTICES + 1), &graph);
        (void)check_and_free(model, graph);
    }
    for (uint32_t seed = 0; seed < 16; seed++) {
        bugge_graph *graph =
            clumpy_graph((clump_recipe){seed, 400, seed & 1 ? 2 : 0, seed & 2 ? 2 : 0, seed & 4});
        const char *settings = seed & 8 ? "kmax=4 objective=evidence" : "kmax=2 objective=bits";
        assert_true(check_and_free(extracted(graph, settings), graph) < 0.8);
    }
}

/* Pairs of twins, each of which points to three of some other vertices. */
enum { PAIRS = 40, OTHERS = 40, TARGETS = 3 };

static bugge_model *model_of_twins(void) {
    bugge_model *model = blank_model(2 * PAIRS + OTHERS);
    for (uint32_t pair = 0; pair < PAIRS; pair++) {
        add_step(model, (rule_key){rule_edge_bit(0, 1), 2, 1, 3},
                 (uint32_t[]){2 * pair, 2 * pair + 1}, 0, 0, 1 + TARGETS);
        for (uint32_t i = 0; i < TARGETS; i++) {
            uint32_t target = 2 * PAIRS + pair % (OTHERS - TARGETS) + i;
            assert_true(ARRAY_PUSH(model->remainder, (bugge_edge){2 * pair, target}));
        }
    }
    model->edge_count = (uint64_t)PAIRS * (1 + 2 * TARGETS);
    assert_int_equal(model_finish(model, NULL), BUGGE_OK);
    return model;
}

static void test_twins_move_together(void **state) {
    (void)state;
    bugge_model *model = model_of_twins();
    bugge_graph *input = NULL;
    assert_int_equal(bugge_model_decode(model, &input, NULL), BUGGE_OK);
    bugge_graph *graph = redrawn(model, "seed=1");
    for (uint32_t first = 0; first < 2 * PAIRS; first += 2) {
        for (uint32_t other = 2 * PAIRS; other < 2 * PAIRS + OTHERS; other++) {
            assert_int_equal(label_between(graph, first, other),
                             label_between(graph, first + 1, other));
        }
    }
    assert_contains(graph->info.notes, "the loose edges redrawn");
    bugge_graph *same = redrawn(model, "seed=1 threads=3");
    bugge_graph *another = redrawn(model, "seed=2");
    assert_same_graph(graph, same);
    assert_true(2 * edges_in_both(graph, another) < graph->info.edges);
    bugge_graph_free(graph);
    bugge_graph_free(same);
    bugge_graph_free(another);
    assert_true(check_and_free(model, input) < 0.3);
}

static bugge_status redraw_once(void *context, bugge_error *error) {
    bugge_graph *graph = NULL;
    bugge_status status = bugge_model_generate(context, NULL, &graph, error);
    bugge_graph_free(graph);
    return status;
}

static void test_each_allocation_may_fail(void **state) {
    (void)state;
    bugge_graph *graph = clumpy_graph((clump_recipe){1, 60, 2, 2, false});
    bugge_model *model = extracted(graph, "kmax=3 objective=evidence");
    assert_true(fail_each_allocation(redraw_once, model) > 20);
    bugge_model_free(model);
    bugge_graph_free(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_degrees_and_fragments_stay),
        cmocka_unit_test(test_twins_move_together),
        cmocka_unit_test(test_each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
