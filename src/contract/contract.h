/* Step 4 of the paper: making a batch of steps, in parallel, with the result of making them in
 * order. The serial loop only adds each step to the model and claims its members. One job then
 * plans the steps, and the next applies their mail to the network and files their edits.
 *
 * All but contract_file are for the team's body. */
#ifndef BUGGE_CONTRACT_CONTRACT_H
#define BUGGE_CONTRACT_CONTRACT_H

#include "contract/plan.h"
#include "contract/runs.h"

/* Consecutive steps that one task plans. */
typedef struct {
    size_t first_step, end_step;
    unsigned thread; /* whose planner holds their edits and outside vertices */
    size_t first_edit, edit_count, place_in_model;
    size_t first_outside;
    int64_t edges_removed;
} step_group;

typedef struct {
    team *team;
    batch_claims claims;
    planner *planners; /* by thread */
    run_plan *runs;    /* NULL unless the steps are to be reordered */
    ARRAY(step_group) groups;
    size_t first_step;
    uint64_t weight, group_weight, group_limit;
} contractor;

/* False when memory runs out; it must be freed either way. All three are borrowed. */
bool contract_init(contractor *maker, change_list *changes, bugge_model *model, run_plan *runs);
void contract_free(contractor *maker);

/* Begins a batch at this step of the model, which will remove about `weight` vertices and edges. */
void contract_open(contractor *maker, size_t first_step, uint64_t weight);

/* Whether the batch can take a step with these members. */
static inline bool contract_allows(const contractor *maker, const uint32_t *members,
                                   unsigned size) {
    bool taken = false;
    for (unsigned i = 0; i < size; i++) {
        taken |= claims_taken(&maker->claims, members[i]);
    }
    return !taken;
}

/* Takes the model's step after the last one taken, which is complete but for its edits. False when
 * memory runs out. */
bool contract_claim(contractor *maker, size_t step, uint32_t weight);

/* Plans the batch, after which the changes' mail waits to be applied. Unless the model already has
 * the edits, it gains room for them. Fails the team if memory runs out. */
void contract_plan(contractor *maker, bool replaying, bugge_phase *phase);

/* Copies one group's edits to the model. Different groups may be filed at once. */
void contract_file(const contractor *maker, size_t group);

#endif
