#include "contract/contract.h"

#include "base/prefetch.h"
#include "contract/relabel.h"

#include <string.h>

enum { GROUPS = 192, LIGHTEST_GROUP = 64, HEAVIEST_GROUP = 1 << 14, LOOK_AHEAD = 4 };

static const double PLAN_TIME = 3e-8; /* for each vertex or edge removed */

bool contract_init(contractor *maker, change_list *changes, bugge_model *model, run_plan *runs) {
    team *team = changes->mail.team;
    *maker = (contractor){
        .team = team,
        .claims = {changes, model, array_zeroed(network_blocks(changes->net), sizeof(uint64_t)),
                   array_alloc(changes->net->vertex_count, sizeof(uint32_t)), runs != NULL},
        .planners = team_array(team_threads(team), sizeof(planner)),
        .runs = runs};
    for (unsigned thread = 0; maker->planners && thread < team_threads(team); thread++) {
        maker->planners[thread].claims = &maker->claims;
        maker->planners[thread].thread = thread;
    }
    return maker->claims.taken && maker->claims.steps && maker->planners;
}

void contract_free(contractor *maker) {
    for (unsigned thread = 0; maker->planners && thread < team_threads(maker->team); thread++) {
        planner_free(&maker->planners[thread]);
    }
    free(maker->planners);
    free(maker->claims.taken);
    free(maker->claims.steps);
    free(maker->groups.items);
    *maker = (contractor){0};
}

void contract_open(contractor *maker, size_t first_step, uint64_t weight) {
    for (size_t i = 0; i < maker->groups.count; i++) {
        planner *used = &maker->planners[maker->groups.items[i].thread];
        used->edits.count = used->outside.count = 0;
    }
    maker->groups.count = 0;
    maker->first_step = first_step;
    maker->weight = 0;
    maker->group_weight = maker->group_limit =
        MAX(LIGHTEST_GROUP, MIN(weight / GROUPS, HEAVIEST_GROUP));
}

bool contract_claim(contractor *maker, size_t step, uint32_t weight) {
    batch_claims *claims = &maker->claims;
    network *net = claims->changes->net;
    const model_step *taken = &claims->model->steps.items[step];
    const uint32_t *members = claims->model->members.items + taken->first_member;
    unsigned size = claims->model->keys.items[taken->rule].size;
    if (maker->group_weight >= maker->group_limit) {
        if (!ARRAY_PUSH(maker->groups, (step_group){.first_step = step})) {
            return false;
        }
        maker->group_weight = 0;
    }
    maker->groups.items[maker->groups.count - 1].end_step = step + 1;
    maker->group_weight += weight;
    maker->weight += weight;
    for (unsigned i = 0; i < size; i++) {
        uint64_t bit = UINT64_C(1) << members[i] % 64;
        if (i != taken->into || !taken->keeps) {
            claims->taken[members[i] / 64] |= bit;
            claims->steps[members[i]] = (uint32_t)step;
            net->living[members[i] / 64] &= i == taken->into ? UINT64_MAX : ~bit;
        }
    }
    net->alive -= size - 1;
    return true;
}

/* First the members, and when those have come, their lists. */
static void prefetch_step(const batch_claims *claims, size_t index, bool lists) {
    const model_step *step = &claims->model->steps.items[index];
    const uint32_t *members = claims->model->members.items + step->first_member;
    for (unsigned i = 0; i < claims->model->keys.items[step->rule].size; i++) {
        const network_vertex *member = &claims->changes->net->vertices[members[i]];
        if (i != step->into || !step->keeps) {
            prefetch(lists ? (const void *)member->links : member);
        }
    }
}

static void plan_group(void *context, size_t index, unsigned thread) {
    contractor *maker = context;
    step_group *group = &maker->groups.items[index];
    planner *own = &maker->planners[thread];
    step_group planned = {group->first_step, group->end_step, thread, own->edits.count,
                          .first_outside = own->outside.count};
    for (size_t step = planned.first_step; step < planned.end_step + 2 * LOOK_AHEAD; step++) {
        if (step < planned.end_step) {
            prefetch_step(&maker->claims, step, false);
        }
        if (step >= planned.first_step + LOOK_AHEAD && step < planned.end_step + LOOK_AHEAD) {
            prefetch_step(&maker->claims, step - LOOK_AHEAD, true);
        }
        if (step < planned.first_step + 2 * LOOK_AHEAD) {
            continue;
        }
        if (!plan_step(own, step - 2 * LOOK_AHEAD) ||
            (maker->runs && !ARRAY_PUSH(own->outside, NO_VERTEX))) {
            (void)team_out_of_memory(maker->team);
            break;
        }
        planned.edges_removed +=
            maker->claims.model->steps.items[step - 2 * LOOK_AHEAD].edges_removed;
    }
    planned.edit_count = own->edits.count - planned.first_edit;
    *group = planned;
}

static bool place_in_runs(const contractor *maker, const step_group *group) {
    const uint32_t *outside = maker->planners[group->thread].outside.items + group->first_outside;
    for (size_t step = group->first_step; step < group->end_step; step++) {
        if (!runs_add(maker->runs, maker->claims.model, step, outside)) {
            return false;
        }
        while (*outside++ != NO_VERTEX) {
        }
    }
    return true;
}

static bool relabel_group(const contractor *maker, const step_group *group) {
    size_t first_edit = group->first_edit;
    for (size_t step = group->first_step; step < group->end_step; step++) {
        if (!relabel_step(&maker->planners[group->thread], step, first_edit)) {
            return false;
        }
        first_edit += maker->claims.model->steps.items[step].edit_count;
    }
    return true;
}

static void release_claims(contractor *maker) {
    const bugge_model *model = maker->claims.model;
    const network *net = maker->claims.changes->net;
    const model_step *last =
        &model->steps.items[maker->groups.items[maker->groups.count - 1].end_step - 1];
    size_t first = model->steps.items[maker->first_step].first_member;
    size_t end = last->first_member + model->keys.items[last->rule].size;
    if (end - first > network_blocks(net) / 4) {
        memset(maker->claims.taken, 0, network_blocks(net) * sizeof(uint64_t));
        return;
    }
    for (size_t i = first; i < end; i++) {
        maker->claims.taken[model->members.items[i] / 64] = 0;
    }
}

void contract_plan(contractor *maker, bool replaying, bugge_phase *phase) {
    bugge_model *model = maker->claims.model;
    network *net = maker->claims.changes->net;
    if (!maker->groups.count) {
        return;
    }
    team_for(maker->team, (team_job){plan_group, maker, maker->groups.count,
                                     PLAN_TIME * (double)maker->weight, phase, "contract"});
    release_claims(maker);
    for (size_t i = 0; i < maker->groups.count && !team_failed(maker->team); i++) {
        step_group *group = &maker->groups.items[i];
        net->edges -= (uint64_t)group->edges_removed << net->undirected;
        group->place_in_model = model->edits.count;
        model->edits.count += replaying ? 0 : group->edit_count;
        model->edit_labels.count = net->labels.ports ? model->edits.count : 0;
        if ((maker->runs && !place_in_runs(maker, group)) ||
            (net->labels.graph && !relabel_group(maker, group))) {
            (void)team_out_of_memory(maker->team);
        }
    }
}

void contract_file(const contractor *maker, size_t index) {
    const step_group *group = &maker->groups.items[index];
    bugge_model *model = maker->claims.model;
    size_t place = group->place_in_model;
    const planner *own = &maker->planners[group->thread];
    if (group->edit_count) {
        memcpy(model->edits.items + place, own->edits.items + group->first_edit,
               group->edit_count * sizeof(bugge_edge));
    }
    if (group->edit_count && model->edit_labels.items) {
        memcpy(model->edit_labels.items + place, own->edit_labels.items + group->first_edit,
               group->edit_count * sizeof(edit_labels));
    }
    for (size_t step = group->first_step; step < group->end_step; step++) {
        model->steps.items[step].first_edit = place;
        place += model->steps.items[step].edit_count;
    }
}
