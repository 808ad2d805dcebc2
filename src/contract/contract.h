/* Step 4 of the paper: make an occurrence's edits and contract it. Serial.
 *
 * The work is in proportion to the edges of the members that disappear. The member that survives is
 * the one that keeps the most edges, and its list is not read unless some of them go. */
#ifndef BUGGE_CONTRACT_CONTRACT_H
#define BUGGE_CONTRACT_CONTRACT_H

#include "model/model.h"
#include "network/policy.h"
#include "search/vertex_set.h"

/* What a step does to an outside vertex, on one side of the members. */
typedef struct {
    uint32_t vertex;
    uint8_t side;
    uint8_t edited;  /* the positions whose edge to it is toggled first */
    bool toggled;    /* the survivor's edge to it comes or goes */
    bool only_moved; /* one edge passes to the survivor, so no price of its own sets changes */
} boundary_change;

typedef struct {
    network *net;
    const policy *policy;
    vertex_set set;

    /* The step that was planned last. */
    rule_key key;
    uint32_t members[RULE_MAX_SIZE];
    unsigned into;
    uint32_t edits;
    int64_t dropped; /* the boundary edges before it, less those after */
    ARRAY(boundary_change) changes;
} contractor;

typedef enum { PLAN_READY, PLAN_STALE, PLAN_NO_MEMORY } plan_result;

/* Works out the step for live members in the positions of `key`, on the graph as it is now. It is
 * stale if they no longer induce the fragment. */
plan_result contract_plan(contractor *step, rule_key key, const uint32_t *members);

/* The price of the planned step. */
int32_t contract_price(const contractor *step);

/* Makes the planned step and appends it to the model, with position i of the model's rule at
 * position order[i] of the key. False when memory runs out. */
bool contract_apply(contractor *step, bugge_model *model, uint32_t rule, const uint8_t *order);

void contract_free(contractor *step);

#endif
