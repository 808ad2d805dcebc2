/* The strict count against its slow twin, and the shares against graphs whose answer is known. */
#include "evidence/symmetry.h"
#include "support/clumps.h"
#include "support/derivations.h"
#include "support/strict_twin.h"
#include "support/support.h"

#include <math.h>
#include <string.h>

/* Counts afresh. The result lasts until the next count of this model. */
static const bugge_evidence *counted(bugge_model *model, const bugge_graph *graph,
                                     const char *settings) {
    bugge_options *options = options_from(settings);
    const bugge_evidence *evidence = NULL;
    bugge_error error;
    forget_evidence(model);
    assert_ok(bugge_model_evidence(model, graph, options, &evidence, &error), &error);
    bugge_options_free(options);
    return evidence;
}

static void assert_near(double found, double wanted) {
    if (!(fabs(found - wanted) < 0.01)) {
        fail_msg("%f bits, not %f", found, wanted);
    }
}

static void check_and_free(bugge_model *model, bugge_graph *graph) {
    double degrees = strict_twin_bits(model, graph, 0);
    double grammar = strict_twin_bits(model, graph, model->steps.count);
    for (int decodes = 0; decodes < 2; decodes++) {
        const bugge_evidence *evidence = counted(model, decodes ? NULL : graph, "");
        assert_near(evidence->degrees, degrees);
        assert_near(evidence->grammar, grammar);
        assert_near(evidence->bits, degrees - grammar);
        double sum = 0;
        for (uint32_t id = 0; id < model->info.rules; id++) {
            sum += evidence->shares[id];
        }
        assert_near(sum, evidence->bits);
    }
    bugge_model_free(model);
    bugge_graph_free(graph);
}

/* These have empty and wide masks, and edits that add an edge or undo an earlier edit. */
static void test_any_legal_derivation(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 300; seed++) {
        bugge_graph *graph = NULL;
        bugge_model *model = random_derivation(seed, seed % (DERIVATION_MAX_VERTICES + 1), &graph);
        check_and_free(model, graph);
    }
}

static void test_extracted_models(void **state) {
    static const char *const SETTINGS[] = {"kmax=5", "kmax=4 objective=bits", "kmax=3 stop=best",
                                           "kmax=6 objective=evidence"};
    (void)state;
    for (uint32_t seed = 0; seed < 96; seed++) {
        bugge_graph *graph = clumpy_graph(
            (clump_recipe){seed, 30 + 2 * seed, seed & 1 ? 3 : 0, seed & 2 ? 3 : 0, seed & 4});
        check_and_free(extracted(graph, SETTINGS[seed / 8 % COUNT_OF(SETTINGS)]), graph);
    }
}

static void test_graphs_of_several_tasks(void **state) {
    (void)state;
    for (uint32_t seed = 0; seed < 3; seed++) {
        bugge_graph *graph = clumpy_graph((clump_recipe){seed, 2200, seed, seed, seed == 1});
        check_and_free(extracted(graph, "kmax=3 objective=bits"), graph);
    }
}

static void test_symmetries(void **state) {
    (void)state;
    rule_key clique = {~UINT64_C(0x8040201008040201), 8, 0xFF, 0xFF};
    assert_int_equal(symmetry_of(clique, NULL).automorphisms, 40320);
    rule_key ring = {.size = 6, .in = 1, .out = 1};
    for (unsigned i = 0; i < 6; i++) {
        ring.edges |= rule_edge_bit(i, (i + 1) % 6) | rule_edge_bit((i + 1) % 6, i);
    }
    rule_symmetry mirror = symmetry_of(ring, NULL);
    assert_int_equal(mirror.automorphisms, 2);
    assert_memory_equal(mirror.orbit, ((uint8_t[]){0, 1, 2, 3, 2, 1}), 6);
    assert_int_equal(symmetry_of(ring, &(rule_labels){.vertex = {0, 1}}).automorphisms, 1);
}

static void test_threads_change_nothing(void **state) {
    (void)state;
    for (uint32_t seed = 0; seed < 2; seed++) {
        bugge_graph *graph = clumpy_graph((clump_recipe){seed, 30000, 2 * seed, 2 * seed, false});
        bugge_model *model = extracted(graph, "kmax=2");
        bugge_evidence alone = *counted(model, graph, "threads=1");
        double *shares = array_copy(alone.shares, model->info.rules, sizeof *shares);
        const bugge_evidence *shared = counted(model, graph, "threads=5");
        assert_true(shared->degrees == alone.degrees && shared->grammar == alone.grammar);
        assert_memory_equal(shared->shares, shares, model->info.rules * sizeof *shares);
        free(shares);
        bugge_model_free(model);
        bugge_graph_free(graph);
    }
}

static void test_a_planted_rule_has_the_evidence_and_a_random_graph_none(void **state) {
    (void)state;
    bugge_graph *graph = synthetic("planted", "vertices=1000 rule-size=4 rule-edges=7 strays=20");
    bugge_model *model = extracted(graph, "kmax=4");
    const bugge_evidence *evidence = counted(model, graph, "");
    assert_true(evidence->bits > 2000 && !*evidence->verdict);
    for (uint32_t id = 0; id < model->info.rules; id++) {
        assert_int_equal(evidence->shares[id] > 0.75 * evidence->bits,
                         model->rules[id].frequency > 200);
    }
    bugge_model_free(model);
    bugge_graph_free(graph);

    graph = synthetic("skewed", "vertices=1000 degree=2");
    model = extracted(graph, "");
    evidence = counted(model, graph, "");
    assert_true(evidence->bits < 0 && model->info.best_bits < model->info.original_bits);
    assert_contains(evidence->verdict, "no better than its degrees do. Try --objective evidence");
    bugge_model_free(model);
    bugge_graph_free(graph);
}

static bool refuse(const bugge_progress *progress, void *context) {
    *(bool *)context = strcmp(progress->task, "evidence") == 0;
    return false;
}

static void test_a_large_count_stops_and_keeps_nothing(void **state) {
    static const char *const LIMITS[] = {"time-limit=1e-9", "memory-limit=1K", ""};
    (void)state;
    bugge_graph *graph = synthetic("tree", "vertices=140000");
    bugge_model *model = extracted(graph, "kmax=2");
    const bugge_evidence *evidence = NULL;
    bool asked = false;
    for (size_t i = 0; i < COUNT_OF(LIMITS); i++) {
        bugge_options *options = options_from(LIMITS[i]);
        bugge_options_on_progress(options, *LIMITS[i] ? NULL : refuse, &asked);
        assert_int_equal(bugge_model_evidence(model, graph, options, &evidence, NULL),
                         BUGGE_STOPPED);
        assert_true(!evidence && !model->evidence);
        bugge_options_free(options);
    }
    assert_true(asked);
    assert_int_equal(bugge_model_evidence(model, graph, NULL, &evidence, NULL), BUGGE_OK);
    const bugge_evidence *again = NULL;
    assert_int_equal(bugge_model_evidence(model, NULL, NULL, &again, NULL), BUGGE_OK);
    assert_ptr_equal(again, evidence);
    bugge_model_free(model);
    bugge_graph_free(graph);
}

static void test_which_graph_may_be_given(void **state) {
    (void)state;
    bugge_graph *graph = clumpy_graph((clump_recipe){.seed = 1, .vertices = 50});
    bugge_graph *other = clumpy_graph((clump_recipe){.seed = 1, .vertices = 51});
    bugge_model *model = extracted(graph, "kmax=3");
    const bugge_evidence *evidence = NULL;
    bugge_error error;
    assert_int_equal(bugge_model_evidence(model, other, NULL, &evidence, &error),
                     BUGGE_BAD_ARGUMENT);
    assert_contains(error.message, "not extracted from this graph");
    bugge_model_free(model);
    model = extracted(graph, "kmax=3 grammar=undirected");
    double bits = counted(model, graph, "")->bits;
    assert_true(counted(model, NULL, "")->bits == bits);
    bugge_model_free(model);
    bugge_graph_free(graph);
    bugge_graph_free(other);
}

static bugge_status count_anew(void *context, bugge_error *error) {
    const bugge_evidence *evidence = NULL;
    bugge_status status = bugge_model_evidence(context, NULL, NULL, &evidence, error);
    forget_evidence(context);
    return status;
}

static void test_each_allocation_may_fail(void **state) {
    (void)state;
    for (uint32_t labels = 0; labels <= 2; labels += 2) {
        bugge_graph *graph = clumpy_graph((clump_recipe){3, 150, labels, labels, false});
        bugge_model *model = extracted(graph, "kmax=4 objective=bits");
        assert_true(fail_each_allocation(count_anew, model) > 50);
        bugge_model_free(model);
        bugge_graph_free(graph);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_any_legal_derivation),
        cmocka_unit_test(test_extracted_models),
        cmocka_unit_test(test_graphs_of_several_tasks),
        cmocka_unit_test(test_symmetries),
        cmocka_unit_test(test_threads_change_nothing),
        cmocka_unit_test(test_a_planted_rule_has_the_evidence_and_a_random_graph_none),
        cmocka_unit_test(test_a_large_count_stops_and_keeps_nothing),
        cmocka_unit_test(test_which_graph_may_be_given),
        cmocka_unit_test(test_each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
