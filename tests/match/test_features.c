/* The public calls on copies: their test, their stops and their failures. The commands' tests check
 * their counts. */
#include "base/random.h"
#include "features/fisher.h"
#include "support/shapes.h"
#include "support/support.h"

#include <math.h>
#include <stdlib.h>

static double choose(unsigned from, unsigned count) {
    double ways = count <= from;
    for (unsigned i = 0; i < count && count <= from; i++) {
        ways = ways * (from - i) / (i + 1);
    }
    return ways;
}

static double slow_fisher(presence group, presence rest) {
    const unsigned holders = group.holders + rest.holders;
    const double seen = choose(group.graphs, group.holders) * choose(rest.graphs, rest.holders);
    double sum = 0;
    for (unsigned held = 0; held <= holders; held++) {
        const double ways = choose(group.graphs, held) * choose(rest.graphs, holders - held);
        sum += ways <= seen * (1 + 1e-9) ? ways : 0;
    }
    return sum / choose(group.graphs + rest.graphs, holders);
}

static presence draw_presence(random_source *random, uint32_t most) {
    const uint32_t graphs = 1 + (uint32_t)random_below(random, most);
    return (presence){graphs, (uint32_t)random_below(random, graphs + 1), 0};
}

static void the_test_sums_the_tables_that_are_no_likelier(void **state) {
    (void)state;
    random_source random = random_seeded(1);
    for (unsigned i = 0; i < 4000; i++) {
        const uint32_t most = i % 10 ? 12 : 200;
        const presence group = draw_presence(&random, most), rest = draw_presence(&random, most);
        assert_true(fabs(fisher_log_p(group, rest) - log(slow_fisher(group, rest))) < 1e-8);
    }
    /* Two tables of the C(2n, n) are this extreme, which is far too few for a double. */
    const double n = 100000, expected = log(2) - n * log(4) + log(M_PI * n) / 2;
    assert_true(fabs(fisher_log_p((presence){100000, 100000, 0}, (presence){100000, 0, 0}) -
                     expected) < 1e-4);
}

static void unknown_graphs_never_help_a_finding(void **state) {
    (void)state;
    random_source random = random_seeded(2);
    for (unsigned i = 0; i < 2000; i++) {
        const presence group = draw_presence(&random, 40), rest = draw_presence(&random, 40);
        presence hidden[2] = {group, rest};
        for (presence *part = hidden; part < hidden + 2; part++) {
            const uint32_t lost = (uint32_t)random_below(&random, 1 + part->holders / 3);
            part->unknown =
                lost + (uint32_t)random_below(&random, 1 + (part->graphs - part->holders) / 3);
            part->holders -= lost;
        }
        assert_true(fisher_log_p(hidden[0], hidden[1]) >= fisher_log_p(group, rest) - 1e-9);
    }
}

enum { RINGS = 30, RING = 6 };

/* Rings with a chord in one class and without it in the other. */
static bugge_graph *classed_rings(void) {
    bugge_edge edges[RINGS * (RING + 1)];
    uint32_t graph_of[RINGS * RING], class_of[RINGS];
    size_t count = 0;
    for (uint32_t v = 0; v < RINGS * RING; v++) {
        graph_of[v] = v / RING;
        class_of[v / RING] = v / RING % 2;
        edges[count++] = (bugge_edge){v, v / RING * RING + (v + 1) % RING};
        if (v % (2 * RING) == 0) {
            edges[count++] = (bugge_edge){v, v + 2};
        }
    }
    const bugge_label_column graphs = {NULL, RINGS, NULL, graph_of};
    const bugge_label_column classes = {NULL, 2, (const char *[]){"chord", "plain"}, class_of};
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_ok(bugge_graph_from_collection(RINGS * RING, edges, count, NULL, NULL, NULL, &graphs,
                                          &classes, NULL, &graph, &error),
              &error);
    return graph;
}

typedef struct {
    const bugge_model *model;
    const bugge_graph *graph;
    const bugge_options *options;
} inputs;

static bugge_status match_and_contrast(void *context, bugge_error *error) {
    const inputs *in = context;
    const bugge_matches *matches = NULL;
    const bugge_contrast *contrast = NULL;
    FILE *stream = fopen(scratch_path("counts.txt"), "w");
    bugge_status status = bugge_model_match(in->model, in->graph, in->options, &matches, error);
    if (status == BUGGE_OK) {
        status = bugge_matches_write(matches, in->model, in->graph, in->options, stream, error);
    }
    if (status == BUGGE_OK) {
        status = bugge_model_contrast(in->model, in->graph, in->options, &contrast, error);
    }
    if (status == BUGGE_OK) {
        assert_true(contrast->q_values[contrast->ranking[0]] < 1e-6);
    }
    fclose(stream);
    bugge_matches_free(matches);
    bugge_contrast_free(contrast);
    return status;
}

static void every_failed_allocation_is_reported(void **state) {
    (void)state;
    bugge_graph *graph = classed_rings();
    bugge_model *model = extracted(graph, "grammar=undirected kmax=6");
    bugge_options *plain = options_from("threads=1");
    bugge_options *more = options_from("threads=1 per=vertex structures=true");
    assert_true(fail_each_allocation(match_and_contrast, &(inputs){model, graph, plain}) > 100);
    assert_true(fail_each_allocation(match_and_contrast, &(inputs){model, NULL, more}) > 100);
    bugge_options_free(plain);
    bugge_options_free(more);
    bugge_model_free(model);
    bugge_graph_free(graph);
}

static void a_stopped_contrast_knows_nothing_and_finds_nothing(void **state) {
    (void)state;
    bugge_graph *graph = classed_rings();
    bugge_model *model = extracted(graph, "kmax=6");
    bugge_options *options = options_from("time-limit=1e-9");
    const bugge_contrast *contrast = NULL;
    bugge_error error;
    assert_int_equal(bugge_model_contrast(model, graph, options, &contrast, &error), BUGGE_STOPPED);
    assert_int_equal(bugge_error_stop(&error), BUGGE_STOP_TIME_LIMIT);
    assert_false(contrast->complete);
    for (uint32_t column = 0; column < contrast->columns; column++) {
        assert_int_equal(contrast->unknown[(size_t)2 * column], RINGS / 2);
        assert_true(contrast->q_values[column] == 1);
    }
    bugge_contrast_free(contrast);
    bugge_options_free(options);
    bugge_model_free(model);
    bugge_graph_free(graph);
}

static const bugge_matches *matched(const bugge_model *model, const bugge_graph *graph,
                                    const char *settings) {
    bugge_options *options = options_from(settings);
    const bugge_matches *matches = NULL;
    const bugge_status status = bugge_model_match(model, graph, options, &matches, NULL);
    assert_int_equal(status, matches->complete ? BUGGE_OK : BUGGE_STOPPED);
    bugge_options_free(options);
    return matches;
}

/* `whole` has only exact counts. */
static void assert_exact_or_marked(const bugge_matches *part, const bugge_matches *whole) {
    for (uint32_t row = 0; row < part->rows; row++) {
        uint64_t i = part->starts[row], j = whole->starts[row];
        for (uint32_t column = 0; column < part->columns; column++) {
            const bool listed = i < part->starts[row + 1] && part->column[i] == column;
            const bool held = j < whole->starts[row + 1] && whole->column[j] == column;
            const uint64_t found = listed ? part->copies[i] : 0, all = held ? whole->copies[j] : 0;
            assert_false(held && whole->lower_bound[j]);
            assert_true(listed && part->lower_bound[i] ? found <= all : found == all);
            i += listed;
            j += held;
        }
    }
}

/* Where a time limit falls is a matter of chance, and any place must give a true result. */
static void cut_and_stopped_counts_are_exact_or_marked(void **state) {
    (void)state;
    static const char *const CUTS[] = {"effort=1",        "effort=30 threads=3",
                                       "most=2",          "time-limit=0.002",
                                       "time-limit=0.01", "time-limit=0.04"};
    bugge_graph *graph = NULL;
    assert_int_equal(shape_draw("molecules", 12000, 1, &graph, NULL), BUGGE_OK);
    bugge_model *model = extracted(graph, "kmax=7");
    for (int per_vertex = 0; per_vertex < 2; per_vertex++) {
        const bugge_matches *whole =
            matched(model, graph, per_vertex ? "per=vertex most=none" : "most=none");
        for (size_t i = 0; i < sizeof CUTS / sizeof *CUTS; i++) {
            char settings[64];
            (void)snprintf(settings, sizeof settings, "per=%s %s", per_vertex ? "vertex" : "graph",
                           CUTS[i]);
            const bugge_matches *part = matched(model, graph, settings);
            assert_true(!part->complete || part->rows == whole->rows);
            assert_exact_or_marked(part, whole);
            bugge_matches_free(part);
        }
        bugge_matches_free(whole);
    }
    bugge_model_free(model);
    bugge_graph_free(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_test_sums_the_tables_that_are_no_likelier),
        cmocka_unit_test(unknown_graphs_never_help_a_finding),
        cmocka_unit_test(every_failed_allocation_is_reported),
        cmocka_unit_test(a_stopped_contrast_knows_nothing_and_finds_nothing),
        cmocka_unit_test(cut_and_stopped_counts_are_exact_or_marked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
