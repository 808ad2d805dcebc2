/* The input vertices that a prefix of the steps has contracted into one. */
#include "model/groups.h"

#include "base/status.h"
#include "model/model.h"

#include <inttypes.h>

enum { GROUP, SIZE, STEP, RULE, POSITION, COLUMN_COUNT };

struct bugge_groups {
    bugge_groups_info info;
    uint32_t *columns[COLUMN_COUNT];
};

bugge_status model_steps_at(const bugge_model *model, uint64_t at, uint64_t *steps,
                            bugge_error *error) {
    if (at == OPTION_UNSET || at == AT_BEST) {
        *steps = model_best_prefix(model);
    } else {
        *steps = at == AT_END ? model->info.steps : at;
    }
    if (*steps > model->info.steps) {
        return FAIL(error, BUGGE_BAD_ARGUMENT,
                    "--at %" PRIu64 " is past the end: the model has %" PRIu64 " step%s", at,
                    model->info.steps, model->info.steps == 1 ? "" : "s");
    }
    return BUGGE_OK;
}

/* From the last step back, a survivor's final group is known before those of the members that it
 * absorbed, and the step that is seen last for a vertex is the first that held it. */
static void assign(const bugge_model *model, bugge_groups *groups) {
    uint32_t *const *column = groups->columns;
    uint32_t vertices = groups->info.vertices;
    for (uint32_t vertex = 0; vertex < vertices; vertex++) {
        column[GROUP][vertex] = vertex;
        column[SIZE][vertex] = 0;
        column[STEP][vertex] = column[RULE][vertex] = column[POSITION][vertex] = UINT32_MAX;
    }
    groups->info.groups = vertices;
    for (uint32_t index = (uint32_t)groups->info.steps; index-- > 0;) {
        const model_step *step = &model->steps.items[index];
        const uint32_t *members = model->members.items + step->first_member;
        uint32_t size = model->keys.items[step->rule].size;
        uint32_t group = column[GROUP][members[step->into]];
        for (uint32_t position = 0; position < size; position++) {
            uint32_t member = members[position];
            column[GROUP][member] = group;
            column[STEP][member] = index;
            column[RULE][member] = step->rule;
            column[POSITION][member] = position;
        }
        groups->info.groups -= size - 1;
    }
    for (uint32_t vertex = 0; vertex < vertices; vertex++) {
        column[SIZE][column[GROUP][vertex]]++;
    }
    for (uint32_t vertex = 0; vertex < vertices; vertex++) {
        column[SIZE][vertex] = column[SIZE][column[GROUP][vertex]];
    }
}

bugge_status bugge_model_groups(const bugge_model *model, const bugge_options *options,
                                bugge_groups **groups, bugge_error *error) {
    *groups = NULL;
    uint64_t steps = 0;
    bugge_status status = bugge_options_check(options, error);
    if (status == BUGGE_OK) {
        status = model_steps_at(model, options ? options->at : OPTION_UNSET, &steps, error);
    }
    if (status != BUGGE_OK) {
        return status;
    }
    bugge_groups *made = array_zeroed(1, sizeof *made);
    bool allocated = made;
    for (size_t i = 0; allocated && i < COLUMN_COUNT; i++) {
        made->columns[i] = array_alloc(model->info.vertices, sizeof **made->columns);
        allocated = made->columns[i];
    }
    if (!allocated) {
        bugge_groups_free(made);
        return FAIL_NO_MEMORY(error);
    }
    made->info = (bugge_groups_info){.vertices = model->info.vertices,
                                     .steps = steps,
                                     .group = made->columns[GROUP],
                                     .size = made->columns[SIZE],
                                     .step = made->columns[STEP],
                                     .rule = made->columns[RULE],
                                     .position = made->columns[POSITION]};
    assign(model, made);
    *groups = made;
    return BUGGE_OK;
}

const bugge_groups_info *bugge_groups_describe(const bugge_groups *groups) {
    return &groups->info;
}

void bugge_groups_free(bugge_groups *groups) {
    for (size_t i = 0; groups && i < COLUMN_COUNT; i++) {
        free(groups->columns[i]);
    }
    free(groups);
}
