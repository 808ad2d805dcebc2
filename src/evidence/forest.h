/* A derivation as the strict count sees it: a forest of nodes, and the loose edges between them.
 * docs/evidence.md defines the words. */
#ifndef BUGGE_EVIDENCE_FOREST_H
#define BUGGE_EVIDENCE_FOREST_H

#include "base/team.h"
#include "evidence/symmetry.h"
#include "model/model.h"

/* Rule ids are held plus one, so that zero is none. */
enum { NO_RULE = 0 };

/* The far end of a loose edge is one number: the node in the top half, over a bit for a negative
 * edge, over the edge's label. */
enum { LABEL_BITS = 24, END_NEGATIVE = 1 << LABEL_BITS, LABEL_MASK = END_NEGATIVE - 1 };
_Static_assert(LABELS_MAX <= END_NEGATIVE, "a label fits under the sign");

/* For each node, the far ends of the edges that leave it, ascending and with repeats. An undirected
 * edge leaves both its nodes. */
typedef struct {
    uint32_t nodes;
    uint64_t *offsets;
    uint64_t *ends;
    const bugge_graph *graph; /* if its edges stand for `ends` */
} loose_lists;

static inline uint64_t loose_end(const loose_lists *lists, uint64_t at) {
    const bugge_graph *graph = lists->graph;
    if (lists->ends) {
        return lists->ends[at];
    }
    return (uint64_t)graph->targets[at] << 32 | (graph->edge_labels ? graph->edge_labels[at] : 0);
}

/* The nodes are the input's vertices, and then the group of each step. */
typedef struct {
    const bugge_model *model;
    uint32_t vertices, nodes, components;
    rule_symmetry *symmetries; /* by rule */
    /* By node. */
    uint32_t *component;
    uint32_t *holder;  /* the rule of the step that holds it */
    uint8_t *orbit;    /* of its position there */
    uint32_t *label;   /* NULL if vertices have none */
    loose_lists loose; /* not yet sorted */
} forest;

/* `graph` is the model's. For the team's body. False if the team has halted, as it does when memory
 * runs out. The forest starts as zero, and must be freed either way. */
bool forest_build(forest *forest, const bugge_model *model, const bugge_graph *graph, team *team);
/* Leaves all but the loose edges. */
void forest_free_loose(forest *forest);
void forest_free(forest *forest);

static inline uint32_t forest_label(const forest *forest, uint32_t node) {
    return forest->label ? forest->label[node] : 0;
}

/* The rule that made a node, plus one. */
static inline uint32_t forest_maker(const forest *forest, uint32_t node) {
    return node < forest->vertices ? NO_RULE
                                   : forest->model->steps.items[node - forest->vertices].rule + 1;
}

/* As team_out_of_memory, but static analysis sees that it is false. */
static inline bool out_of_memory(team *team) {
    (void)team_out_of_memory(team);
    return false;
}

/* Long loops call this for each item, and it looks at the limits now and then. */
static inline bool goes_on(team *team, unsigned thread, size_t item) {
    return item % 4096 || team_poll(team, thread);
}

#endif
