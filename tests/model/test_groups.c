#include "support/derivations.h"
#include "support/support.h"

static bugge_groups *groups_at(const bugge_model *model, const char *settings) {
    bugge_options *options = options_from(settings);
    bugge_groups *groups = NULL;
    bugge_error error;
    assert_ok(bugge_model_groups(model, options, &groups, &error), &error);
    bugge_options_free(options);
    return groups;
}

typedef struct {
    uint32_t group, step, rule, position;
} slow_row;

/* Renames every input vertex of each member's group. */
static void take_step(const bugge_model *model, uint32_t index, slow_row *rows) {
    const model_step *step = &model->steps.items[index];
    const uint32_t *members = model->members.items + step->first_member;
    for (uint32_t position = 0; position < model->keys.items[step->rule].size; position++) {
        slow_row *row = &rows[members[position]];
        if (row->step == UINT32_MAX) {
            *row = (slow_row){row->group, index, step->rule, position};
        }
        for (uint32_t vertex = 0; vertex < model->info.vertices; vertex++) {
            if (rows[vertex].group == members[position]) {
                rows[vertex].group = members[step->into];
            }
        }
    }
}

static void compare(const bugge_groups_info *info, const slow_row *rows) {
    uint32_t groups = 0;
    for (uint32_t vertex = 0; vertex < info->vertices; vertex++) {
        uint32_t size = 0;
        for (uint32_t other = 0; other < info->vertices; other++) {
            size += rows[other].group == rows[vertex].group;
        }
        groups += rows[vertex].group == vertex;
        assert_int_equal(info->group[vertex], rows[vertex].group);
        assert_int_equal(info->size[vertex], size);
        assert_int_equal(info->step[vertex], rows[vertex].step);
        assert_int_equal(info->rule[vertex], rows[vertex].rule);
        assert_int_equal(info->position[vertex], rows[vertex].position);
    }
    assert_int_equal(info->groups, groups);
}

static void every_prefix_matches_a_slow_replay(void **state) {
    (void)state;
    for (uint32_t seed = 0; seed < 60; seed++) {
        bugge_graph *graph = NULL;
        uint32_t vertices = 1 + seed % DERIVATION_MAX_VERTICES;
        bugge_model *model = random_derivation(seed, vertices, &graph);
        slow_row rows[DERIVATION_MAX_VERTICES];
        for (uint32_t vertex = 0; vertex < DERIVATION_MAX_VERTICES; vertex++) {
            rows[vertex] = (slow_row){vertex, UINT32_MAX, UINT32_MAX, UINT32_MAX};
        }
        for (uint32_t steps = 0; steps <= model->info.steps; steps++) {
            char settings[32];
            (void)snprintf(settings, sizeof settings, "at=%u", steps);
            bugge_groups *groups = groups_at(model, settings);
            assert_int_equal(bugge_groups_describe(groups)->vertices, vertices);
            assert_int_equal(bugge_groups_describe(groups)->steps, steps);
            compare(bugge_groups_describe(groups), rows);
            bugge_groups_free(groups);
            if (steps < model->info.steps) {
                take_step(model, steps, rows);
            }
        }
        bugge_model_free(model);
        bugge_graph_free(graph);
    }
}

static bugge_status find_groups(void *model, bugge_error *error) {
    bugge_groups *groups = NULL;
    bugge_status status = bugge_model_groups(model, NULL, &groups, error);
    bugge_groups_free(groups);
    return status;
}

static void at_names_a_prefix_that_exists(void **state) {
    (void)state;
    bugge_graph *graph = NULL;
    bugge_model *model = random_derivation(5, 40, &graph);
    assert_true(model->info.best_steps < model->info.steps);
    const char *settings[] = {"", "at=best", "at=end"};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        bugge_groups *groups = groups_at(model, settings[i]);
        assert_int_equal(bugge_groups_describe(groups)->steps,
                         i == 2 ? model->info.steps : model->info.best_steps);
        bugge_groups_free(groups);
    }
    char past[32];
    (void)snprintf(past, sizeof past, "at=%u", (unsigned)model->info.steps + 1);
    bugge_options *options = options_from(past);
    bugge_groups *groups = NULL;
    bugge_error error;
    assert_int_equal(bugge_model_groups(model, options, &groups, &error), BUGGE_BAD_ARGUMENT);
    assert_null(groups);
    assert_contains(error.message, "past the end");
    assert_true(fail_each_allocation(find_groups, model) > 0);
    bugge_options_free(options);
    bugge_model_free(model);
    bugge_graph_free(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_prefix_matches_a_slow_replay),
        cmocka_unit_test(at_names_a_prefix_that_exists),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
