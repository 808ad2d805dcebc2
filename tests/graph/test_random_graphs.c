/* Synthetic graphs and null models. */
#include "graph/scatter.h"
#include "support/support.h"

#include <string.h>

static bugge_graph *null_of(const bugge_graph *like, const char *kind, const char *settings) {
    bugge_options *options = options_from(settings);
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_ok(bugge_graph_null(like, kind, options, &graph, &error), &error);
    bugge_options_free(options);
    return graph;
}

static void assert_simple(const bugge_graph *graph, uint32_t vertices, uint64_t edges) {
    assert_int_equal(graph->info.vertices, vertices);
    assert_int_equal(graph->info.edges, edges);
    assert_int_equal(graph->info.self_loops + graph->info.repeated, 0);
}

static uint32_t out_degree(const bugge_graph *graph, uint32_t vertex) {
    return graph->offsets[vertex + 1] - graph->offsets[vertex];
}

static uint32_t *in_degrees(const bugge_graph *graph) {
    uint32_t *degrees = array_zeroed(graph->info.vertices, sizeof *degrees);
    for (uint64_t i = 0; i < graph->info.edges; i++) {
        degrees[graph->targets[i]]++;
    }
    return degrees;
}

static void sizes_hold_at_any_density_and_rewiring(void **state) {
    (void)state;
    static const struct {
        const char *kind, *settings;
        uint32_t vertices, edges;
    } CASES[] = {
        {"tree", "vertices=0", 0, 0},
        {"tree", "vertices=1 rewire=1", 1, 0},
        {"tree", "vertices=2 rewire=1", 2, 1},
        {"tree", "vertices=3000 rewire=0.16", 3000, 2999},
        {"rings", "vertices=1000", 990, 1055},
        {"rings", "vertices=3000 rewire=1", 3000, 3199},
        {"rings", "vertices=2 ring=2 rewire=0.5", 2, 2},
        {"lattice", "vertices=3000 rewire=0.64", 3000, 6000},
        {"lattice", "vertices=300 degree=596 rewire=0.5", 300, 300 * 298},
        {"lattice", "vertices=300 degree=598 rewire=0.5", 300, 300 * 299},
        {"tree", "vertices=10 strays=81 rewire=0.5", 10, 90},
        {"planted", "vertices=3000 strays=30", 2996, 599 * 6 + 30},
        {"planted", "vertices=2 rule-size=2", 2, 2},
        {"skewed", "vertices=1001 degree=5", 1001, 2502},
        {"skewed", "vertices=201 degree=200", 201, 201 * 100},
        {"skewed", "vertices=201 degree=400", 201, 201 * 200},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        bugge_graph *graph = synthetic(CASES[i].kind, CASES[i].settings);
        bugge_graph *uniform = null_of(graph, "er", "");
        assert_simple(graph, CASES[i].vertices, CASES[i].edges);
        assert_simple(uniform, CASES[i].vertices, CASES[i].edges);
        bugge_graph_free(graph);
        bugge_graph_free(uniform);
    }
}

typedef struct {
    bugge_edge edges[12];
    unsigned total;
    random_source *source;
} scattering;

static bool scatter_after_one(chore *chore, void *context) {
    scattering *job = context;
    return scatter_edges(chore, job->edges, 1, job->total, 4, SCATTER_UNIFORM, job->source);
}

/* On 4 vertices, with one edge in place, each of the other 11 pairs is as likely as the next. The
 * totals lie on both sides of the switch from rejection to selection. */
static void scattered_edges_are_uniform(void **state) {
    (void)state;
    enum { TRIALS = 11000 };
    random_source source = random_seeded(7);
    for (unsigned total = 2; total <= 12; total++) {
        unsigned seen[4][4] = {{0}};
        for (unsigned trial = 0; trial < TRIALS; trial++) {
            scattering job = {{{2, 1}}, total, &source};
            assert_true(chore_run(NULL, (chore_plan){.task = "test"}, scatter_after_one, &job));
            for (unsigned i = 1; i < total; i++) {
                seen[job.edges[i].source][job.edges[i].target]++;
            }
        }
        for (unsigned pair = 0; pair < 16; pair++) {
            unsigned count = seen[pair / 4][pair % 4];
            unsigned expected = TRIALS / 11 * (total - 1);
            if (pair / 4 == pair % 4 || pair == 2 * 4 + 1) {
                assert_int_equal(count, 0);
            } else {
                assert_in_range(count, expected - 250, expected + 250);
            }
        }
    }
}

static void skewed_graphs_have_hubs_in_both_directions(void **state) {
    (void)state;
    bugge_graph *graph = synthetic("skewed", "vertices=10000 degree=10");
    uint32_t *in = in_degrees(graph);
    uint32_t most_in = 0;
    uint32_t most_out = 0;
    for (uint32_t vertex = 0; vertex < 10000; vertex++) {
        most_in = MAX(most_in, in[vertex]);
        most_out = MAX(most_out, out_degree(graph, vertex));
    }
    /* m / n^(1/3) and m / n^(1/2), less the repeats. Uniform edges would give about 17. */
    assert_in_range(most_in, 1500, 2500);
    assert_in_range(most_out, 350, 550);
    free(in);
    bugge_graph_free(graph);
}

static void the_configuration_model_only_loses_a_few_stubs(void **state) {
    (void)state;
    bugge_graph *like = synthetic("skewed", "vertices=5000 degree=4");
    bugge_graph *graph = null_of(like, "cl", "");
    uint32_t *in_before = in_degrees(like);
    uint32_t *in_after = in_degrees(graph);
    for (uint32_t vertex = 0; vertex < 5000; vertex++) {
        assert_true(in_after[vertex] <= in_before[vertex]);
        assert_true(out_degree(graph, vertex) <= out_degree(like, vertex));
    }
    assert_in_range(graph->info.edges, 9800, 9999);
    assert_int_equal(graph->info.self_loops, 0);
    free(in_before);
    free(in_after);
    bugge_graph_free(like);
    bugge_graph_free(graph);
}

static void null_graphs_keep_names_and_drop_self_loops(void **state) {
    (void)state;
    const char *names[] = {"x", "y", "alone"};
    const bugge_edge edges[] = {{0, 0}, {0, 1}};
    bugge_graph *like = NULL;
    bugge_error error;
    assert_ok(bugge_graph_from_edges(3, edges, 2, names, &like, &error), &error);
    for (int uniform = 0; uniform < 2; uniform++) {
        bugge_graph *graph = null_of(like, uniform ? "er" : "cl", "");
        assert_simple(graph, 3, 1);
        assert_string_equal(bugge_graph_name(graph, 2), "alone");
        bugge_graph_free(graph);
    }
    bugge_graph *graph = like;
    assert_int_equal(bugge_graph_null(like, "ws", NULL, &graph, &error), BUGGE_BAD_ARGUMENT);
    assert_null(graph);
    bugge_graph_free(like);
}

/* Frees the graph. */
static uint64_t fingerprint(bugge_graph *graph) {
    uint64_t hash = 0;
    for (uint32_t vertex = 0; vertex < graph->info.vertices; vertex++) {
        for (uint64_t i = graph->offsets[vertex]; i < graph->offsets[vertex + 1]; i++) {
            hash = mix64(hash + ((uint64_t)vertex << 32) + graph->targets[i]);
        }
    }
    bugge_graph_free(graph);
    return hash;
}

/* Published seeds must give the same graphs on other platforms and in later releases. */
static void seeds_keep_their_graphs(void **state) {
    (void)state;
    bugge_graph *sparse = synthetic("rings", "vertices=100 rewire=0.3 seed=5");
    bugge_graph *dense = synthetic("lattice", "vertices=20 degree=30 rewire=0.3 seed=5");
    const uint64_t found[] = {
        fingerprint(null_of(sparse, "er", "seed=9")),
        fingerprint(null_of(sparse, "er", "seed=10")),
        fingerprint(null_of(sparse, "cl", "seed=9")),
        fingerprint(null_of(dense, "er", "seed=9")),
        fingerprint(synthetic("skewed", "vertices=100 seed=5")),
        fingerprint(synthetic("tree", "vertices=100 seed=5")),
    };
    const uint64_t expected[] = {0x3E27C80DC77ACCFFU, 0x17D1DDE6D7D83470U, 0xA0CDED6645F960F8U,
                                 0x12504339A2F4C193U, 0xE1622A4D85FC6D25U, 0xC6596502B415A1A0U};
    for (size_t i = 0; i < COUNT_OF(found); i++) {
        assert_int_equal(found[i], expected[i]);
    }
    assert_int_equal(fingerprint(dense), 0xBBE290EF7EACA535U);
    bugge_graph_free(sparse);
}

static bugge_status make_everything(void *context, bugge_error *error) {
    bugge_graph *graphs[3] = {NULL};
    bugge_status status = bugge_graph_synth("skewed", context, &graphs[0], error);
    for (int i = 1; i < 3 && status == BUGGE_OK; i++) {
        status = bugge_graph_null(graphs[0], i == 1 ? "er" : "cl", context, &graphs[i], error);
    }
    for (int i = 0; i < 3; i++) {
        bugge_graph_free(graphs[i]);
    }
    return status;
}

static void any_allocation_may_fail(void **state) {
    (void)state;
    bugge_options *options = options_from("vertices=30 rewire=0.5");
    assert_true(fail_each_allocation(make_everything, options) > 10);
    bugge_options_free(options);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sizes_hold_at_any_density_and_rewiring),
        cmocka_unit_test(scattered_edges_are_uniform),
        cmocka_unit_test(skewed_graphs_have_hubs_in_both_directions),
        cmocka_unit_test(the_configuration_model_only_loses_a_few_stubs),
        cmocka_unit_test(null_graphs_keep_names_and_drop_self_loops),
        cmocka_unit_test(seeds_keep_their_graphs),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
