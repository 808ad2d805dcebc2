/* The steps of a model, sorted by rule: one pass counts each rule's uses, and one places them. */
#include "base/status.h"
#include "model/groups.h"
#include "model/model.h"

/* What bugge_uses points to, while it may still be written. */
typedef struct {
    uint64_t *first_use, *first_member;
    uint32_t *step, *survivor, *member, *member_size;
} use_columns;

static void count_uses(const bugge_model *model, uint64_t steps, use_columns out) {
    for (uint64_t index = 0; index < steps; index++) {
        out.first_use[model->steps.items[index].rule + 1]++;
    }
    for (size_t id = 0; id < model->keys.count; id++) {
        uint64_t uses = out.first_use[id + 1];
        out.first_use[id + 1] = out.first_use[id] + uses;
        out.first_member[id + 1] = out.first_member[id] + uses * model->keys.items[id].size;
    }
}

static bool place_uses(const bugge_model *model, uint64_t steps, use_columns out) {
    uint32_t *placed = array_zeroed(model->keys.count, sizeof *placed);
    /* By vertex, the other input vertices that have been contracted into it. */
    uint32_t *absorbed = array_zeroed(model->info.vertices, sizeof *absorbed);
    bool allocated = placed && absorbed;
    for (uint32_t index = 0; allocated && index < steps; index++) {
        const model_step *step = &model->steps.items[index];
        const uint32_t *members = model->members.items + step->first_member;
        uint32_t size = model->keys.items[step->rule].size;
        uint64_t earlier = placed[step->rule]++;
        uint64_t first = out.first_member[step->rule] + earlier * size;
        uint32_t total = 0;
        for (uint32_t position = 0; position < size; position++) {
            out.member[first + position] = members[position];
            out.member_size[first + position] = absorbed[members[position]] + 1;
            total += out.member_size[first + position];
        }
        absorbed[members[step->into]] = total - 1;
        out.step[out.first_use[step->rule] + earlier] = index;
        out.survivor[out.first_use[step->rule] + earlier] = members[step->into];
    }
    free(placed);
    free(absorbed);
    return allocated;
}

static bool fill(const bugge_model *model, uint64_t steps, bugge_uses *uses) {
    use_columns out;
    uses->first_use = out.first_use = array_zeroed(model->keys.count + 1, sizeof(uint64_t));
    uses->first_member = out.first_member = array_zeroed(model->keys.count + 1, sizeof(uint64_t));
    uses->step = out.step = array_alloc(steps, sizeof(uint32_t));
    uses->survivor = out.survivor = array_alloc(steps, sizeof(uint32_t));
    uses->member = out.member = array_alloc(model->members.count, sizeof(uint32_t));
    uses->member_size = out.member_size = array_alloc(model->members.count, sizeof(uint32_t));
    if (!out.first_use || !out.first_member || !out.step || !out.survivor || !out.member ||
        !out.member_size) {
        return false;
    }
    count_uses(model, steps, out);
    return place_uses(model, steps, out);
}

bugge_status bugge_model_uses(const bugge_model *model, const bugge_options *options,
                              const bugge_uses **uses, bugge_error *error) {
    *uses = NULL;
    uint64_t at = options && options->at != OPTION_UNSET ? options->at : AT_END;
    uint64_t steps = 0;
    bugge_status status = bugge_options_check(options, error);
    if (status == BUGGE_OK) {
        status = model_steps_at(model, at, &steps, error);
    }
    if (status != BUGGE_OK) {
        return status;
    }
    bugge_uses *made = array_zeroed(1, sizeof *made);
    if (!made || !fill(model, steps, made)) {
        bugge_uses_free(made);
        return FAIL_NO_MEMORY(error);
    }
    *uses = made;
    return BUGGE_OK;
}

void bugge_uses_free(const bugge_uses *uses) {
    if (uses) {
        free((void *)uses->first_use);
        free((void *)uses->first_member);
        free((void *)uses->step);
        free((void *)uses->survivor);
        free((void *)uses->member);
        free((void *)uses->member_size);
        free((void *)uses);
    }
}
