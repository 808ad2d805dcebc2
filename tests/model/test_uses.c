#include "support/derivations.h"
#include "support/support.h"

/* The size of the vertex's group just before the step, from the groups of that prefix. */
static uint32_t size_before(const bugge_model *model, uint32_t step, uint32_t vertex) {
    char settings[32];
    (void)snprintf(settings, sizeof settings, "at=%u", step);
    bugge_options *options = options_from(settings);
    bugge_groups *groups = NULL;
    assert_int_equal(bugge_model_groups(model, options, &groups, NULL), BUGGE_OK);
    uint32_t size = bugge_groups_describe(groups)->size[vertex];
    bugge_groups_free(groups);
    bugge_options_free(options);
    return size;
}

static void check_rule(const bugge_model *model, uint64_t steps, const bugge_uses *uses,
                       uint32_t id) {
    uint64_t use = uses->first_use[id];
    uint64_t member = uses->first_member[id];
    for (uint32_t step = 0; step < steps; step++) {
        uint32_t rule = 0;
        uint32_t survivor = 0;
        const uint32_t *members = bugge_model_step(model, step, &rule, &survivor);
        if (rule != id) {
            continue;
        }
        assert_int_equal(uses->step[use], step);
        assert_int_equal(uses->survivor[use++], survivor);
        for (uint32_t position = 0; position < bugge_model_rule(model, id)->size; position++) {
            assert_int_equal(uses->member[member], members[position]);
            assert_int_equal(uses->member_size[member++],
                             size_before(model, step, members[position]));
        }
    }
    assert_int_equal(use, uses->first_use[id + 1]);
    assert_int_equal(member, uses->first_member[id + 1]);
}

static bugge_status find_uses(void *model, bugge_error *error) {
    const bugge_uses *uses = NULL;
    bugge_status status = bugge_model_uses(model, NULL, &uses, error);
    bugge_uses_free(uses);
    return status;
}

static void uses_match_a_walk_for_each_rule(void **state) {
    (void)state;
    for (uint32_t seed = 0; seed < 40; seed++) {
        bugge_graph *graph = NULL;
        bugge_model *model = random_derivation(seed, 1 + seed % DERIVATION_MAX_VERTICES, &graph);
        bugge_options *options = seed % 2 ? options_from("at=best") : NULL;
        const bugge_uses *uses = NULL;
        bugge_error error;
        assert_ok(bugge_model_uses(model, options, &uses, &error), &error);
        for (uint32_t id = 0; id < model->info.rules; id++) {
            check_rule(model, options ? model_best_prefix(model) : model->info.steps, uses, id);
        }
        assert_true(fail_each_allocation(find_uses, model) > 0);
        bugge_uses_free(uses);
        bugge_options_free(options);
        bugge_model_free(model);
        bugge_graph_free(graph);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(uses_match_a_walk_for_each_rule)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
