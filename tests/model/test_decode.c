#include "model/decode.h"
#include "support/derivations.h"
#include "support/support.h"

static rule_key pair(uint8_t in, uint8_t out) {
    return (rule_key){.edges = rule_edge_bit(0, 1), .size = 2, .in = in, .out = out};
}

static bugge_graph *decoded(const bugge_model *model) {
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_ok(bugge_model_decode(model, &graph, &error), &error);
    return graph;
}

static void random_derivations_decode_to_their_graphs(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 600; seed++) {
        bugge_graph *input = NULL;
        bugge_model *model = random_derivation(seed, seed % (DERIVATION_MAX_VERTICES + 1), &input);
        bugge_graph *output = decoded(model);
        assert_same_graph(input, output);
        bugge_graph_free(input);
        bugge_graph_free(output);
        bugge_model_free(model);
    }
}

/* Moving the hub's edges at each step would take 5e10 operations, and never end. */
static void check_star(bool hub_survives) {
    enum { LEAVES = 300000 };
    bugge_model *model = blank_model(LEAVES + 1);
    model->edge_count = LEAVES;
    for (uint32_t leaf = 1; leaf <= LEAVES; leaf++) {
        uint32_t members[] = {hub_survives ? 0 : leaf - 1, leaf};
        add_step(model, pair(0, 1), members, !hub_survives, 0, 1);
    }
    bugge_graph *graph = decoded(model);
    size_t degree = 0;
    bugge_graph_successors(graph, 0, &degree);
    assert_int_equal(degree, LEAVES);
    bugge_graph_free(graph);
    bugge_model_free(model);
}

static void a_hub_may_survive_or_change_its_number_at_every_step(void **state) {
    (void)state;
    check_star(true);
    check_star(false);
}

/* 0>1, 1>2, 0>3: the first step drops 0>3 and leaves 1>2. */
static bugge_model *small_model(void) {
    bugge_model *model = blank_model(5);
    model->edge_count = 3;
    assert_true(ARRAY_PUSH(model->edits, (bugge_edge){0, 3}));
    add_step(model, pair(0, 2), (uint32_t[]){0, 1}, 1, 1, 2);
    assert_true(ARRAY_PUSH(model->remainder, (bugge_edge){1, 2}));
    bugge_graph_free(decoded(model));
    return model;
}

static void assert_refused(bugge_model *model, const char *fault) {
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_int_equal(bugge_model_decode(model, &graph, &error), BUGGE_BAD_DATA);
    assert_null(graph);
    assert_contains(error.message, fault);
    bugge_model_free(model);
}

static void illegal_steps_are_refused(void **state) {
    (void)state;
    static const struct {
        uint32_t members[2];
        const char *fault;
    } SECOND_STEPS[] = {
        {{4, 0}, "step 0 contracts a vertex that is contracted again"},
        {{0, 4}, "step 1 keeps a vertex that is already contracted"},
        {{4, 4}, "step 1 keeps a vertex that is already contracted"},
        {{4, 2}, "the remainder uses a contracted vertex"},
        {{2, 4}, "step 1 has a boundary that does not fit"},
    };
    for (size_t i = 0; i < COUNT_OF(SECOND_STEPS); i++) {
        bugge_model *model = small_model();
        model->edge_count++;
        add_step(model, pair(0, 0), SECOND_STEPS[i].members, 0, 0, 1);
        assert_refused(model, SECOND_STEPS[i].fault);
    }
}

static void illegal_edits_are_refused(void **state) {
    (void)state;
    static const bugge_edge OFF_THE_BOUNDARY[] = {{1, 0}, {0, 0}, {2, 3}};
    for (size_t i = 0; i < COUNT_OF(OFF_THE_BOUNDARY); i++) {
        bugge_model *model = small_model();
        model->edits.items[0] = OFF_THE_BOUNDARY[i];
        assert_refused(model, "not on its boundary");
    }
    bugge_model *model = small_model();
    assert_true(ARRAY_PUSH(model->edits, (bugge_edge){4, 0}));
    add_step(model, pair(0, 0), (uint32_t[]){3, 4}, 0, 1, 2);
    assert_refused(model, "step 1 edits an edge that is not on its boundary");

    static const bugge_edge ABSENT_AND_PRESENT[] = {{0, 3}, {1, 2}};
    for (size_t i = 0; i < COUNT_OF(ABSENT_AND_PRESENT); i++) {
        model = small_model();
        model->edits.items[0] = ABSENT_AND_PRESENT[i];
        assert_true(ARRAY_PUSH(model->edits, ABSENT_AND_PRESENT[i]));
        model->steps.items[0].edit_count++;
        assert_refused(model, "twice");
    }
}

static void wrong_counts_are_refused(void **state) {
    (void)state;
    bugge_model *model = small_model();
    model->steps.items[0].edges_removed++;
    assert_refused(model, "miscounts");
    for (uint64_t declared = 2; declared <= 4; declared += 2) {
        model = small_model();
        model->edge_count = declared;
        assert_refused(model, "expands to 3 edges");
    }
}

/* Undoing every step would make a tournament of five billion edges. */
static void expansion_ends_at_the_declared_size(void **state) {
    (void)state;
    enum { VERTICES = 100000 };
    bugge_model *model = blank_model(VERTICES);
    model->edge_count = VERTICES;
    for (uint32_t v = 1; v < VERTICES; v++) {
        add_step(model, pair(3, 3), (uint32_t[]){0, v}, 0, 0, (int32_t)(VERTICES - v));
    }
    assert_refused(model, "expands past the declared number of edges");
}

static bugge_status decode_and_free(void *model, bugge_error *error) {
    bugge_graph *graph = NULL;
    bugge_status status = bugge_model_decode(model, &graph, error);
    assert_int_equal(graph != NULL, status == BUGGE_OK);
    bugge_graph_free(graph);
    return status;
}

static void any_allocation_may_fail(void **state) {
    (void)state;
    enum { VERTICES = 40 };
    bugge_model *model = blank_model(VERTICES);
    model->edge_count = VERTICES * (VERTICES - 1) / 2;
    for (uint32_t v = 1; v < VERTICES; v++) {
        add_step(model, pair(3, 3), (uint32_t[]){0, v}, 0, 0, (int32_t)(VERTICES - v));
    }
    assert_true(fail_each_allocation(decode_and_free, model) > 20);
    bugge_model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_derivations_decode_to_their_graphs),
        cmocka_unit_test(a_hub_may_survive_or_change_its_number_at_every_step),
        cmocka_unit_test(illegal_steps_are_refused),
        cmocka_unit_test(illegal_edits_are_refused),
        cmocka_unit_test(wrong_counts_are_refused),
        cmocka_unit_test(expansion_ends_at_the_declared_size),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
