/* Shapes on which a plain search does far more work than their size calls for. The work is counted
 * in sets, occurrences and rounds, which do not depend on the machine. */
#include "support/shapes.h"
#include "support/support.h"

#include <stdlib.h>

typedef struct {
    bugge_model_info info;
    bugge_run_info run;
} outcome;

static bugge_graph *drawn(const char *shape, uint32_t edges) {
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_ok(shape_draw(shape, edges, 1, &graph, &error), &error);
    return graph;
}

static outcome outcome_of(const char *shape, uint32_t edges) {
    bugge_graph *graph = drawn(shape, edges);
    bugge_model *model = extracted(graph, "kmax=8 threads=2");
    outcome found = {*bugge_model_describe(model), *bugge_model_run(model)};
    bugge_model_free(model);
    bugge_graph_free(graph);
    return found;
}

/* An entity's eight labelled leaves have 255 subsets, and each would be several rules. */
static void labelled_leaves_are_not_combined_in_every_way(void **state) {
    (void)state;
    outcome records = outcome_of("records", 4000);
    assert_in_range(records.run.occurrences, 1, 14 * records.info.edges);
    assert_in_range(records.info.rules, 1, 2);
}

/* A popular tag is a member of some step in nearly every round. */
static void hubs_are_not_scanned_whole_in_every_round(void **state) {
    (void)state;
    outcome small = outcome_of("tags", 6000);
    outcome large = outcome_of("tags", 60000);
    assert_in_range(large.run.sets, 1, 16 * small.run.sets);
}

/* In small trees with six labels, no set that takes an edit recurs often enough to win. */
static void rare_rules_do_not_raise_the_level(void **state) {
    (void)state;
    outcome forest = outcome_of("forest", 20000);
    assert_in_range(forest.run.occurrences, 1, 30 * forest.info.edges);
}

/* One chain would take a round for every two steps. A start costs one edit more than a step. */
static void a_long_chain_gets_company(void **state) {
    (void)state;
    outcome lattice = outcome_of("lattice", 100000);
    assert_in_range(lattice.run.rounds, 1, lattice.info.steps / 4);
    assert_in_range(lattice.run.sets, 1, 150 * lattice.info.edges);
    assert_in_range(lattice.info.best_bits, 1, lattice.info.original_bits * 17 / 100);
}

static char *saved_with(const bugge_graph *graph, const char *settings, size_t *size) {
    bugge_model *model = extracted(graph, settings);
    bugge_graph *decoded = NULL;
    bugge_error error;
    assert_ok(bugge_model_decode(model, &decoded, &error), &error);
    assert_same_graph(decoded, graph);
    assert_same_labels(decoded, graph);
    char *bytes = NULL;
    FILE *stream = open_memstream(&bytes, size);
    assert_ok(bugge_model_write(model, stream, &error), &error);
    assert_int_equal(fclose(stream), 0);
    bugge_graph_free(decoded);
    bugge_model_free(model);
    return bytes;
}

/* These are large enough for scouts, skimmed hubs, sampled buckets, crowded shards and slices. */
static void every_saving_is_exact_and_the_same_on_any_threads(void **state) {
    (void)state;
    static const char *const SHAPES[] = {"molecules", "forest", "tags"};
    for (size_t i = 0; i < sizeof SHAPES / sizeof *SHAPES; i++) {
        bugge_graph *graph = drawn(SHAPES[i], 16000);
        size_t sizes[2];
        char *alone = saved_with(graph, "kmax=8 threads=1", &sizes[0]);
        char *shared = saved_with(graph, "kmax=8 threads=3", &sizes[1]);
        assert_int_equal(sizes[0], sizes[1]);
        assert_memory_equal(alone, shared, sizes[0]);
        free(alone);
        free(shared);
        bugge_graph_free(graph);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(labelled_leaves_are_not_combined_in_every_way),
        cmocka_unit_test(hubs_are_not_scanned_whole_in_every_round),
        cmocka_unit_test(rare_rules_do_not_raise_the_level),
        cmocka_unit_test(a_long_chain_gets_company),
        cmocka_unit_test(every_saving_is_exact_and_the_same_on_any_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
