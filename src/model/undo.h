/* Replaying a derivation backwards, in time linear in its edges, steps and edits. One thread per
 * replay. */
#ifndef BUGGE_MODEL_UNDO_H
#define BUGGE_MODEL_UNDO_H

#include "base/chore.h"
#include "model/edge_set.h"
#include "model/model.h"

/* With GRAPH_MAX_EDGES, this keeps every edge that a replay ever holds within 32-bit indices. An
 * undirected edge counts twice towards both. */
#define MODEL_MAX_EDITS 2000000000U

typedef struct {
    uint32_t port[2]; /* by side; on each side a permutation of the vertices */
    bool absorbed;    /* its ports are then empty */
} vertex_ports;

/* Zero is ready but for the first four fields. */
typedef struct {
    const bugge_model *model;
    size_t kept_steps; /* the prefix that is not undone */
    /* The same model, to gain each step's edges_removed and each edit's label `after`. If NULL, the
     * steps' counts are checked. */
    bugge_model *measured;
    bugge_error *error;

    edge_set set; /* with an undirected edge in both directions */
    vertex_ports *vertices;
    bool undirected;
    uint64_t edits_left;
    size_t step; /* the one being undone */
} replay;

/* What undoing every step adds to a chore. */
static inline uint64_t replay_work(const bugge_model *model) {
    return model->remainder.count + model->steps.count + model->edits.count;
}

/* The model's indices must be in range and its rules valid; it need not be finished. BUGGE_BAD_DATA
 * comes with the fault alone as its message. The replay must be freed either way. */
bugge_status replay_undo(replay *state, chore *chore);
void replay_free(replay *state);

#endif
