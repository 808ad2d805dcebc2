/* Working out one step of a batch, beside all the others, as if those before it had been made.
 *
 * The steps of a batch have no member in common, except one that they only keep. So an earlier step
 * can have done just two things to an edge of a member: removed it, or passed it to its survivor.
 * Which, and with what label, follows from that step's mask and from the member's own list.
 * Planning only reads the network, and sends its changes by mail. */
#ifndef BUGGE_CONTRACT_PLAN_H
#define BUGGE_CONTRACT_PLAN_H

#include "contract/patterns.h"
#include "model/model.h"
#include "network/changes.h"

/* What all threads share. The steps' members have left net->living unless they survive. */
typedef struct {
    change_list *changes;
    bugge_model *model;
    uint64_t *taken; /* a bit for each member of the batch that is not merely kept */
    uint32_t *steps; /* by vertex: which step has taken it */
    bool lists_outside;
} batch_claims;

static inline bool claims_taken(const batch_claims *claims, uint32_t vertex) {
    return claims->taken[vertex / 64] >> vertex % 64 & 1;
}

/* One thread's. Zero is ready but for the first two fields. */
typedef struct {
    _Alignas(TEAM_SPACING) const batch_claims *claims;
    unsigned thread;
    edge_array edits;     /* of its steps; the caller empties it */
    number_array outside; /* likewise: the vertices whose edges they change, if those are listed */
    number_array links;
    /* Beside `edits` and `links`, if edges have labels. */
    ARRAY(edit_labels) edit_labels;
    ARRAY(link_labels) link_labels;
    pattern_map merged, boundary;
} planner;

/* Sets the step's edit_count and edges_removed. False when memory runs out. */
bool plan_step(planner *own, size_t step);

void planner_free(planner *own);

#endif
