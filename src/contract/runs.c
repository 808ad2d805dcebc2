#include "contract/runs.h"

#include <string.h>

bool runs_init(run_plan *plan, uint32_t vertices, bit_costs costs) {
    *plan = (run_plan){.costs = costs, .vertices = array_zeroed(vertices, sizeof *plan->vertices)};
    return plan->vertices;
}

void runs_free(run_plan *plan) {
    for (size_t rule = 0; rule < plan->by_rule.count; rule++) {
        free(plan->by_rule.items[rule].items);
    }
    free(plan->by_rule.items);
    free(plan->by_step.items);
    free(plan->vertices);
}

typedef struct {
    rule_key key;
    unsigned into;
    const uint32_t *members, *outside;
} placed_step;

static bool writes(const placed_step *step, unsigned position) {
    return position != step->into || step->key.in != 1U << position ||
           step->key.out != 1U << position;
}

static uint32_t earliest_run(const run_plan *plan, const placed_step *step) {
    uint32_t earliest = 0;
    for (unsigned i = 0; i < step->key.size; i++) {
        last_runs last = plan->vertices[step->members[i]];
        earliest = MAX(earliest, MAX(last.written, writes(step, i) ? last.read : 0));
    }
    for (size_t i = 0; step->outside[i] != NO_VERTEX; i++) {
        earliest = MAX(earliest, plan->vertices[step->outside[i]].written);
    }
    return earliest;
}

static void note_run(run_plan *plan, const placed_step *step, uint32_t run) {
    for (unsigned i = 0; i < step->key.size; i++) {
        last_runs *last = &plan->vertices[step->members[i]];
        last->read = MAX(last->read, run);
        last->written = writes(step, i) ? run : last->written;
    }
    for (size_t i = 0; step->outside[i] != NO_VERTEX; i++) {
        last_runs *last = &plan->vertices[step->outside[i]];
        last->read = MAX(last->read, run);
    }
}

bool runs_add(run_plan *plan, const bugge_model *model, size_t index, const uint32_t *outside) {
    const model_step *taken = &model->steps.items[index];
    const placed_step *step = &(placed_step){model->keys.items[taken->rule], taken->into,
                                             model->members.items + taken->first_member, outside};
    if (taken->rule == plan->by_rule.count && !ARRAY_PUSH(plan->by_rule, (run_list){0})) {
        return false;
    }
    bit_costs costs = plan->costs;
    bool saves = bits_of_lists(costs, step->key.size - 1, taken->edges_removed) >
                 bits_of_step(costs, step->key.size, taken->edit_count);
    /* A loss stays behind every saving before it, where a prefix can leave it out. */
    uint32_t earliest = MAX(earliest_run(plan, step), saves ? 0 : plan->last_saving);
    run_list *runs = &plan->by_rule.items[taken->rule];
    size_t low = 0;
    for (size_t high = runs->count; low < high;) {
        size_t middle = (low + high) / 2;
        low = runs->items[middle] < earliest ? middle + 1 : low;
        high = runs->items[middle] < earliest ? high : middle;
    }
    if (low == runs->count && !ARRAY_PUSH(*runs, ++plan->runs)) {
        return false;
    }
    uint32_t run = runs->items[low];
    plan->last_saving = saves ? MAX(plan->last_saving, run) : plan->last_saving;
    note_run(plan, step, run);
    return ARRAY_PUSH(plan->by_step, run);
}

static void sort_steps(const run_plan *plan, bugge_model *model, const model_step *old,
                       size_t *starts) {
    for (size_t i = 0; i < model->steps.count; i++) {
        starts[plan->by_step.items[i] + 1]++;
    }
    for (uint32_t run = 1; run < plan->runs; run++) {
        starts[run + 1] += starts[run];
    }
    for (size_t i = 0; i < model->steps.count; i++) {
        model->steps.items[starts[plan->by_step.items[i]]++] = old[i];
    }
}

static void pack_steps(bugge_model *model, const uint32_t *members, const bugge_edge *edits,
                       const edit_labels *labels) {
    model->members.count = model->edits.count = 0;
    for (size_t i = 0; i < model->steps.count; i++) {
        model_step *step = &model->steps.items[i];
        model_step old = *step;
        step->first_member = model->members.count;
        step->first_edit = model->edits.count;
        for (unsigned j = 0; j < model->keys.items[old.rule].size; j++) {
            model->members.items[model->members.count++] = members[old.first_member + j];
        }
        for (uint32_t j = 0; j < old.edit_count; j++) {
            if (model->edit_labels.count) {
                model->edit_labels.items[model->edits.count] = labels[old.first_edit + j];
            }
            model->edits.items[model->edits.count++] = edits[old.first_edit + j];
        }
    }
}

bool runs_reorder(const run_plan *plan, bugge_model *model) {
    size_t *starts = array_zeroed((size_t)plan->runs + 2, sizeof *starts);
    model_step *steps = array_copy(model->steps.items, model->steps.count, sizeof *steps);
    uint32_t *members = array_copy(model->members.items, model->members.count, sizeof *members);
    bugge_edge *edits = array_copy(model->edits.items, model->edits.count, sizeof *edits);
    edit_labels *labels =
        array_copy(model->edit_labels.items, model->edit_labels.count, sizeof *labels);
    bool room = starts && steps && members && edits && labels;
    if (room) {
        sort_steps(plan, model, steps, starts);
        pack_steps(model, members, edits, labels);
    }
    free(starts);
    free(steps);
    free(members);
    free(edits);
    free(labels);
    return room;
}
